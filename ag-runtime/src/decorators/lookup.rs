//! Name lookup. The equations say which nodes declare a name, and a function says which are scopes.

use super::Decorated;
use super::chains::before;
use crate::{AnyRef, NodeRef};

/// The nearest value at or before the node, as for local variables in C.
///
/// The search goes back in document order. It sees a scope that is already closed, since a
/// function declares its own name, but nothing inside it.
///
/// ```
/// use ag_runtime::{decorators::lookup_ordered, prelude::*};
///
/// #[derive(Node)]
/// enum Stmt {
///     Let(char, i64),
///     Print,
///     Block(Vec<Stmt>),
/// }
///
/// fn is_block(node: AnyRef<'_>) -> bool {
///     node.cast::<Stmt>().is_some_and(|it| matches!(it.view(), StmtView::Block(_)))
/// }
///
/// #[aspect]
/// trait Names<'t> {
///     #[syn_attr]
///     #[decorate(lookup_ordered(is_block))]
///     fn value_of(self, _name: char) -> Option<i64> {
///         None
///     }
/// }
///
/// #[aspect]
/// impl StmtRef<'_> {
///     #[eq(on = StmtView::Let(own, value))]
///     fn value_of(self, name: char) -> Option<i64> {
///         (own == name).then_some(value)
///     }
/// }
///
/// use Stmt::{Block, Let, Print};
/// let tree = Tree::new(Block(vec![Let('x', 1), Block(vec![Let('x', 2)]), Print, Let('y', 3)]));
/// let print = tree.root().children().nth(2).unwrap();
/// assert_eq!((print.value_of('x'), print.value_of('y')), (Some(1), None));
/// ```
#[inline]
pub fn lookup_ordered<'t, V>(
    attribute: Decorated<'_, 't, Option<V>>,
    node: AnyRef<'t>,
    is_scope: impl Fn(AnyRef<'t>) -> bool,
) -> Option<V> {
    (attribute.inner(node)).or_else(|| attribute.at(before(node, |it| !is_scope(it))?))
}

/// The first value in the nearest scope that has one, as for methods in Java.
///
/// The search starts in the node itself if that is a scope, and the root always is one. It sees
/// an inner scope, but nothing inside it. A scope's own value comes after those that it holds.
///
/// ```
/// use ag_runtime::{decorators::lookup_unordered, prelude::*};
///
/// #[derive(Node)]
/// struct Module {
///     name: char,
///     modules: Vec<Module>,
/// }
///
/// #[aspect]
/// impl<'t> ModuleRef<'t> {
///     #[syn_attr]
///     #[decorate(lookup_unordered(|_| true))]
///     fn module(self, name: char) -> Option<ModuleRef<'t>> {
///         (self.name() == name).then_some(self)
///     }
/// }
///
/// let module = |name, modules| Module { name, modules };
/// let second = module('b', vec![module('c', vec![])]);
/// let tree = Tree::new(module('/', vec![module('a', vec![]), second]));
/// let a = tree.root().modules().first().unwrap();
/// assert_eq!(a.module('b'), tree.root().modules().last());
/// assert_eq!(a.module('c'), None);
/// ```
#[inline]
pub fn lookup_unordered<'t, V>(
    attribute: Decorated<'_, 't, Option<V>>,
    node: AnyRef<'t>,
    is_scope: impl Fn(AnyRef<'t>) -> bool,
) -> Option<V> {
    if is_scope(node) || node.parent().is_none() {
        let mut pending = Vec::from_iter(node.children().rev());
        while let Some(member) = pending.pop() {
            if let Some(found) = attribute.inner(member) {
                return Some(found);
            }
            if !is_scope(member) {
                pending.extend(member.children().rev());
            }
        }
        if let Some(own) = attribute.inner(node) {
            return Some(own);
        }
    }
    attribute.at(node.parent()?)
}
