//! How the result of a body becomes the value in a memo cell.

use crate::eval::AnyRef;
use crate::node::Field;
use crate::tree::{Attachment, Graft, Link};
use std::marker::PhantomData;
use std::sync::Arc;

pub trait Form: 'static {
    type Body: 'static;
    type Memo: Send + Sync + 'static;
    /// The type of the nodes that a higher-order attribute makes.
    const MAKES: Option<crate::tree::FieldKind> = None;

    /// `name` and `number` are those of the attribute, and `node` is the one whose cell it is.
    fn memo(body: Self::Body, node: AnyRef<'_>, name: &'static str, number: u16) -> Self::Memo;
    /// The body's result, where the memo still holds it.
    fn body(memo: &Self::Memo) -> Option<&Self::Body>;
}

/// As it is.
pub struct Plain<V>(PhantomData<fn() -> V>);

impl<V: Send + Sync + 'static> Form for Plain<V> {
    type Body = V;
    type Memo = V;

    #[inline]
    fn memo(body: V, _: AnyRef<'_>, _: &'static str, _: u16) -> V {
        body
    }

    fn body(memo: &V) -> Option<&V> {
        Some(memo)
    }
}

/// In an `Arc`, so that the approximations of a circular `by_ref` attribute need no `Clone`.
pub struct Shared<V>(PhantomData<fn() -> V>);

impl<V: Send + Sync + 'static> Form for Shared<V> {
    type Body = V;
    type Memo = Arc<V>;

    #[inline]
    fn memo(body: V, _: AnyRef<'_>, _: &'static str, _: u16) -> Arc<V> {
        Arc::new(body)
    }

    fn body(memo: &Arc<V>) -> Option<&V> {
        Some(memo)
    }
}

/// Loaded into the tree, under the node.
pub struct Grafted<N>(PhantomData<fn() -> N>);

impl<N: Field> Form for Grafted<N> {
    type Body = N;
    type Memo = Graft;
    const MAKES: Option<crate::tree::FieldKind> = Some(N::KIND);

    fn memo(nodes: N, node: AnyRef<'_>, name: &'static str, number: u16) -> Graft {
        let link = Link::new(node.key, Attachment::HigherOrder(number));
        node.graft(name, |loader| Box::new(nodes.store(loader, link)))
    }

    fn body(_: &Graft) -> Option<&N> {
        None
    }
}
