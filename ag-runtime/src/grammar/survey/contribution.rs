//! A contribution, and the two ends at which the user's code meets a collection.

use super::sources::Source;
use crate::eval::AnyRef;
#[cfg(feature = "inspect")]
use crate::eval::observe::Rule;
use crate::grammar::declaration::Site;
use crate::node::{Handle, Use};
use crate::tree::NodeKey;

/// `#[contributes]`
pub struct Contribution<I> {
    pub site: &'static Site,
    pub to: Option<fn(AnyRef<'_>, Sink<'_>)>,
    pub when: Option<fn(AnyRef<'_>) -> bool>,
    pub gives: Gives<I>,
}

/// The body of a contribution.
pub enum Gives<I> {
    One(fn(AnyRef<'_>) -> I),
    /// With the option `each`: it hands over any number of items.
    Each(fn(AnyRef<'_>, &mut dyn FnMut(I))),
}

/// Takes the receivers of one contribution.
pub struct Sink<'s> {
    pub(crate) source: Source,
    pub(crate) found: &'s mut Vec<(NodeKey, Source)>,
}

impl Sink<'_> {
    #[inline]
    fn take(&mut self, contributor: AnyRef<'_>, receiver: AnyRef<'_>) {
        contributor.expect_same_tree(receiver, Use::Contribute);
        self.found.push((receiver.key, self.source));
    }
}

/// What `to = …` may be, for a collection of the node type `O`. `Count` keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not name receivers for a collection of `{O}`",
    label = "expected a handle of `{O}`, or something that iterates over such handles"
)]
pub trait Targets<'t, O, Count> {
    fn send(self, contributor: AnyRef<'_>, sink: Sink<'_>);
}

impl<'t, O, H: Handle<'t, Node = O>> Targets<'t, O, ()> for H {
    #[inline]
    fn send(self, contributor: AnyRef<'_>, mut sink: Sink<'_>) {
        sink.take(contributor, H::__unwrap(self));
    }
}

impl<'t, O, T: IntoIterator<Item: Handle<'t, Node = O>>> Targets<'t, O, [(); 2]> for T {
    #[inline]
    fn send(self, contributor: AnyRef<'_>, mut sink: Sink<'_>) {
        for target in self {
            sink.take(contributor, Handle::__unwrap(target));
        }
    }
}

/// What is contributed to one receiver, evaluated as it is taken.
pub struct Items<'a, I> {
    receiver: AnyRef<'a>,
    sources: &'a [Source],
    contributions: &'a [Contribution<I>],
    /// Whether the conditions are known to hold.
    is_tested: bool,
}

impl<'a, I> Items<'a, I> {
    #[inline]
    pub(crate) fn new(
        receiver: AnyRef<'a>,
        sources: &'a [Source],
        contributions: &'a [Contribution<I>],
        is_tested: bool,
    ) -> Self {
        Self {
            receiver,
            sources,
            contributions,
            is_tested,
        }
    }

    /// How many items there are, or zero if only the user's code can tell.
    #[inline]
    pub fn certain(&self) -> usize {
        let gives_one = |it: &Contribution<I>| matches!(it.gives, Gives::One(_));
        if self.is_tested && self.contributions.iter().all(gives_one) {
            self.sources.len()
        } else {
            0
        }
    }

    #[inline]
    pub fn for_each(self, mut take: impl FnMut(I)) {
        for source in self.sources {
            let node = self.receiver.with(source.node());
            let rule = &self.contributions[usize::from(source.rule)];
            if self.is_tested || rule.when.is_none_or(|when| when(node)) {
                #[cfg(feature = "inspect")]
                node.announce(|| Rule::Contribution(rule.site.name, rule.site.place));
                match rule.gives {
                    Gives::One(item) => take(item(node)),
                    Gives::Each(items) => items(node, &mut take),
                }
            }
        }
    }
}

/// Adds the trees that `over` gives for `root`.
pub fn list_trees<'t, H: Handle<'t>, T: IntoIterator<Item: Handle<'t>>>(
    root: H,
    over: impl FnOnce(H) -> T,
    listed: &mut Vec<NodeKey>,
) {
    for top in over(root).into_iter().map(Handle::__unwrap) {
        H::__unwrap(root).expect_same_tree(top, Use::Contribute);
        listed.push(top.key);
    }
}
