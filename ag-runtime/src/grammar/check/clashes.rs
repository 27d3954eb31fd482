//! Pairs of equations, refinements or translations that surely apply to one node with one rank.

use super::reach::Reach;
use super::shapes::{Extent, Shape};
use crate::error::Error;
use crate::grammar::choice::{Candidate, clash};
use crate::grammar::declaration::Site;
use crate::grammar::forward::two_forwards;
use crate::grammar::outline::Kind;
use rustc_hash::FxHashSet;

pub(super) fn faults(reach: &Reach) -> Vec<Error> {
    let mut clashes = Clashes::default();
    for node_type in reach.types() {
        for attribute in &reach.grammar.attributes {
            match attribute.kind {
                Kind::Open { equations, .. } => {
                    for shape in Shape::all_of(node_type) {
                        clashes.among(shape, shape.candidates(equations), || shape.to_string());
                    }
                }
                Kind::Inherited {
                    equations: Ok(coverage),
                } => {
                    for (place, _) in reach.children(node_type) {
                        let candidates = place.candidates(coverage);
                        clashes.among(place.parent, candidates, || place.to_string());
                    }
                }
                _ => {}
            }
        }
        let forwards = reach.grammar.forwards.iter().map(|it| it.site);
        let forwards = Vec::from_iter(forwards.filter(|it| it.belongs_to(node_type)));
        for shape in Shape::all_of(node_type) {
            for (first, second) in pairs(&forwards) {
                clashes.note(shape, first, second, || {
                    two_forwards(first, second, &shape.to_string())
                });
            }
        }
    }
    clashes.faults
}

#[derive(Default)]
struct Clashes {
    faults: Vec<Error>,
    /// A pair is reported once, wherever else it meets.
    seen: FxHashSet<(*const Site, *const Site)>,
}

impl Clashes {
    fn among(&mut self, shape: Shape, candidates: &[Candidate], nodes: impl Fn() -> String) {
        let ranks = (shape.contenders(candidates)).chunk_by(|left, right| left.rank == right.rank);
        let is_decided = |&(first, second): &(&Candidate, &Candidate)| {
            let beats_both = |it: &Candidate| {
                shape.extent_of(it.site) == Extent::All && it.beats(first) && it.beats(second)
            };
            first.beats(second) || candidates.iter().any(beats_both)
        };
        for (first, second) in ranks.flat_map(pairs).filter(|pair| !is_decided(pair)) {
            self.note(shape, first.site, second.site, || {
                clash(first, second, &nodes())
            });
        }
    }

    fn note(&mut self, shape: Shape, first: &Site, second: &Site, fault: impl FnOnce() -> Error) {
        // A guard may never hold where the other applies.
        if !(first.is_guarded() || second.is_guarded())
            && shape.extent_of(first).overlaps(shape.extent_of(second))
            && self.seen.insert((first, second))
        {
            self.faults.push(fault());
        }
    }
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    (0..items.len()).flat_map(move |at| items[..at].iter().map(move |first| (first, &items[at])))
}
