//! Lists and sets that gather the items of many nodes.

use super::{Decorated, Receivers, contributors, depth};
use crate::{AnyRef, NodeRef};

/// The items of the node and of all nodes below it, in document order.
///
/// A memo at every level would copy each item once for each of its ancestors. So a node at depth
/// `d` takes memoized values only from the nodes `k` levels below it, where `k` is the largest
/// power of two that divides `d + 1`, and asks the equations of those in between. A decorator of
/// your own that changes the result of this one should be stacked on it, and not call it.
///
/// ```
/// use ag_runtime::{decorators::collect_all, prelude::*};
/// use std::collections::BTreeSet;
///
/// #[derive(Node)]
/// enum Expr {
///     Var(char),
///     Call(Vec<Expr>),
/// }
///
/// #[aspect]
/// trait Uses<'t> {
///     #[syn_attr]
///     #[decorate(collect_all)]
///     fn variables(self) -> BTreeSet<char> {
///         BTreeSet::new()
///     }
/// }
///
/// #[aspect]
/// impl ExprRef<'_> {
///     #[eq(on = ExprView::Var(name))]
///     fn variables(self) -> BTreeSet<char> {
///         [name].into()
///     }
/// }
///
/// use Expr::{Call, Var};
/// let tree = Tree::new(Call(vec![Var('y'), Call(vec![Var('x'), Var('y')])]));
/// assert_eq!(tree.root().variables(), ['x', 'y'].into());
/// ```
pub fn collect_all<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>) -> V
where
    V: IntoIterator + FromIterator<V::Item>,
{
    // As in a Fenwick tree, few ancestors walk over a node, and few copy an item.
    let stride: usize = 1 << (depth(node) + 1).trailing_zeros();
    let mut pending = vec![(node, 0)];
    let values = std::iter::from_fn(|| {
        let (next, level) = pending.pop()?;
        if level == stride {
            return Some(attribute.at(next));
        }
        pending.extend(next.children().rev().map(|child| (child, level + 1)));
        Some(attribute.inner(next))
    });
    values.flatten().collect()
}

/// The items of all nodes whose `receivers` include this one, in document order.
///
/// The equations give a node's items, and are asked only at such nodes. One survey of the tree
/// serves all nodes and all arguments, so `receivers` cannot use the attribute's parameters.
/// Where you need no parameters, `#[coll]` is faster: it visits only the types that contribute.
///
/// ```
/// use ag_runtime::{decorators::contributes_to, prelude::*};
///
/// #[derive(Node)]
/// struct Map {
///     towns: Vec<Town>,
/// }
///
/// #[derive(Node)]
/// struct Town {
///     name: char,
///     road_to: usize,
/// }
///
/// fn roads(node: AnyRef<'_>) -> Vec<AnyRef<'_>> {
///     let end = || node.enclosing::<Map>()?.towns().get(node.cast::<Town>()?.road_to());
///     Vec::from_iter(end().map(NodeRef::any))
/// }
///
/// #[aspect]
/// impl TownRef<'_> {
///     #[syn_attr]
///     #[decorate(contributes_to(roads))]
///     fn reached_from(self) -> Vec<char> {
///         vec![self.name()]
///     }
/// }
///
/// let towns = [('a', 1), ('b', 0), ('c', 0)].map(|(name, road_to)| Town { name, road_to });
/// let tree = Tree::new(Map { towns: towns.into() });
/// assert_eq!(tree.root().towns().first().unwrap().reached_from(), ['b', 'c']);
/// ```
pub fn contributes_to<'t, V>(
    attribute: Decorated<'_, 't, V>,
    node: AnyRef<'t>,
    receivers: Receivers,
) -> V
where
    V: IntoIterator + FromIterator<V::Item>,
{
    (contributors(node, receivers).flat_map(|it| attribute.inner(it))).collect()
}
