//! Values that are threaded through the whole tree.

use super::Decorated;
use crate::{AnyRef, NodeRef};

/// Threads a value through the tree in document order: parents first, from left to right.
///
/// The attribute is the value that reaches a node, and `start` reaches the root. An `#[eq]` gives
/// the value that its node passes on; in it, as in an inherited equation, `self.attr()` is the
/// node's own. Any other node passes on what it got, so the declaration needs no body.
/// A higher-order tree is a side branch, which starts from the value that reaches its parent.
///
/// A second attribute, marked `#[syn_attr(leaving = attr)]`, gives the value that leaves a subtree.
///
/// ```
/// use ag_runtime::{decorators::chain, prelude::*};
///
/// #[derive(Node)]
/// enum Data {
///     Bytes(usize),
///     Record(Vec<Data>),
/// }
///
/// #[aspect]
/// impl DataRef<'_> {
///     #[syn_attr]
///     #[decorate(chain(base))]
///     fn address(self, base: usize) -> usize;
///
///     #[syn_attr(leaving = address)]
///     fn end(self, base: usize) -> usize;
///
///     #[eq(on = DataView::Bytes(size))]
///     fn address(self, base: usize) -> usize {
///         self.address(base) + size
///     }
/// }
///
/// let pair = Data::Record(vec![Data::Bytes(4), Data::Bytes(2)]);
/// let tree = Tree::new(Data::Record(vec![pair, Data::Bytes(1)]));
/// let addresses: Vec<_> = tree.all::<Data>().map(|it| it.address(100)).collect();
/// assert_eq!(addresses, [100, 100, 100, 104, 106]);
/// assert_eq!(tree.root().end(100), 107);
/// ```
#[inline]
pub fn chain<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>, start: V) -> V {
    before(node, |_| true).map_or(start, |previous| passed_on(attribute, previous, node))
}

/// [`chain`] in a mirror: parents first, from right to left.
///
/// ```
/// use ag_runtime::{decorators::chain_backward, prelude::*};
///
/// #[derive(Node)]
/// enum Stmt {
///     Read,
///     Write,
///     Block(Vec<Stmt>),
/// }
///
/// #[aspect]
/// impl StmtRef<'_> {
///     /// Whether the register is read after this statement, before it is written again.
///     #[syn_attr]
///     #[decorate(chain_backward(false))]
///     fn is_live(self) -> bool;
///
///     #[eq(on = StmtView::Read | StmtView::Write)]
///     fn is_live(self) -> bool {
///         matches!(self.view(), StmtView::Read)
///     }
/// }
///
/// let tree = Tree::new(Stmt::Block(vec![Stmt::Write, Stmt::Write, Stmt::Read]));
/// let live: Vec<_> = tree.all::<Stmt>().skip(1).map(StmtRef::is_live).collect();
/// assert_eq!(live, [false, true, false]);
/// ```
#[inline]
pub fn chain_backward<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>, start: V) -> V {
    let previous = match node.next_sibling() {
        Some(sibling) => std::iter::successors(Some(sibling), |it| it.children().next()).last(),
        None => node.parent(),
    };
    previous.map_or(start, |previous| passed_on(attribute, previous, node))
}

/// `#[syn_attr(leaving = …)]` for a [`chain`]. Its `inner` gives what a node passes on.
#[inline]
pub fn leaving<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>) -> V {
    let last = node.children().next_back();
    last.map_or_else(|| attribute.inner(node), |last| attribute.at(last))
}

/// The same for a [`chain_backward`].
#[inline]
pub fn leaving_backward<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>) -> V {
    let first = node.children().next();
    first.map_or_else(|| attribute.inner(node), |first| attribute.at(first))
}

#[inline]
fn passed_on<'t, V>(attribute: Decorated<'_, 't, V>, from: AnyRef<'t>, to: AnyRef<'t>) -> V {
    // The equation of a node that forwards is its translation's, which must not get its own result.
    let is_higher_order = || to.parent() == Some(from) && from.children().all(|it| it != to);
    if attribute.is_defined(from) && !is_higher_order() {
        attribute.inner(from)
    } else {
        attribute.at(from)
    }
}

/// The node before this one in document order, in a tree where only the ancestors and the nodes
/// that pass `is_entered` have children.
///
/// Only a node's next sibling walks down its right edge, so all these walks together are linear.
pub(super) fn before<'t>(
    node: AnyRef<'t>,
    is_entered: impl Fn(AnyRef<'t>) -> bool,
) -> Option<AnyRef<'t>> {
    let Some(mut last) = node.prev_sibling() else {
        return node.parent();
    };
    while is_entered(last)
        && let Some(child) = last.children().next_back()
    {
        last = child;
    }
    Some(last)
}
