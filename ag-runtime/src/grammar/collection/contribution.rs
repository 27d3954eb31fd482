//! A contribution, and the two ends at which the user's code meets a collection.

use super::sources::Source;
use crate::eval::AnyRef;
#[cfg(feature = "inspect")]
use crate::eval::observe::Rule;
use crate::grammar::declaration::Site;
use crate::node::Handle;
use crate::tree::NodeKey;

/// `#[contributes]`
pub struct Contribution<I> {
    pub site: &'static Site,
    pub to: Option<fn(AnyRef<'_>, Sink<'_>)>,
    pub when: Option<fn(AnyRef<'_>) -> bool>,
    pub item: fn(AnyRef<'_>) -> I,
}

/// Takes the receivers of one contribution.
pub struct Sink<'s> {
    pub(super) source: Source,
    pub(super) found: &'s mut Vec<(NodeKey, Source)>,
}

/// What `to = …` may be, for a collection of the node type `O`. `Count` keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not name receivers for a collection of `{O}`",
    label = "expected a handle of `{O}`, or something that iterates over such handles"
)]
pub trait Targets<'t, O, Count> {
    fn send(self, sink: Sink<'_>);
}

impl<'t, O, H: Handle<'t, Node = O>> Targets<'t, O, ()> for H {
    #[inline]
    fn send(self, sink: Sink<'_>) {
        sink.found.push((H::__unwrap(self).key, sink.source));
    }
}

impl<'t, O, T: IntoIterator<Item: Handle<'t, Node = O>>> Targets<'t, O, [(); 2]> for T {
    #[inline]
    fn send(self, sink: Sink<'_>) {
        for target in self {
            sink.found.push((Handle::__unwrap(target).key, sink.source));
        }
    }
}

/// What is contributed to one receiver, evaluated as it is taken.
pub struct Items<'a, I> {
    receiver: AnyRef<'a>,
    sources: std::slice::Iter<'a, Source>,
    contributions: &'a [Contribution<I>],
    /// Whether the conditions are known to hold.
    is_tested: bool,
}

impl<'a, I> Items<'a, I> {
    #[inline]
    pub(super) fn new(
        receiver: AnyRef<'a>,
        sources: &'a [Source],
        contributions: &'a [Contribution<I>],
        is_tested: bool,
    ) -> Self {
        Self {
            receiver,
            sources: sources.iter(),
            contributions,
            is_tested,
        }
    }

    /// How many items there are, or zero if that depends on conditions.
    #[inline]
    pub fn certain(&self) -> usize {
        if self.is_tested {
            self.sources.len()
        } else {
            0
        }
    }
}

impl<I> Iterator for Items<'_, I> {
    type Item = I;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<I> {
        loop {
            let source = self.sources.next()?;
            let node = self.receiver.with(source.node());
            let rule = &self.contributions[usize::from(source.rule)];
            if self.is_tested || rule.when.is_none_or(|when| when(node)) {
                #[cfg(feature = "inspect")]
                node.announce(|| Rule::Contribution(rule.site.name, rule.site.place));
                return Some((rule.item)(node));
            }
        }
    }
}
