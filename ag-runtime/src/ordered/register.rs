//! Tells the registry of a module's visits, so that an incremental tree can memoize them.

use super::visits::{Given, Kind, Outcome, Run, Signature, Visit};
use super::walk::Walk;
use crate::eval::AnyRef;
use crate::grammar::Registry;
use crate::tree::Place;

/// Runs one visit to one node.
type Function = fn(AnyRef<'_>, Walk, &Given<'_>) -> Outcome;

impl Registry {
    /// The visits of the ordered module that has this path and place.
    pub fn visits(
        &mut self,
        (module, place): (&'static str, Place),
        visits: &'static [Visit],
        kinds: Vec<Kind>,
        signatures: &[(Signature, Function)],
    ) {
        let (kinds, mut memos, mut previous) = (&*kinds.leak(), Vec::new(), None);
        for (visit, &(signature, function)) in visits.iter().zip(signatures) {
            let memo = visit.set(signature, kinds, previous);
            previous = Some(memo);
            memos.push((memo, function));
        }
        self.install_later(module, move |catalog| {
            for (memo, function) in memos {
                memo.install(catalog, place, move |node, given| {
                    function(node, Walk::memoized(Run::new(memo, given)), given)
                });
            }
        });
    }
}
