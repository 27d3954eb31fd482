//! A value of the user's, waiting in an edit to be stored.
//!
//! An edit goes from thread to thread. But rustc proves that a node is `Send` by going through
//! every type below it, and a large grammar would pass its recursion limit. So the schema decides.

use crate::grammar::Grammar;
use crate::node::{FieldValue, Node};
use crate::tree::{Borrowed, Link, Load, Loader, NodeKey, Store, Stored};

pub(super) enum Payload {
    /// As the user gave it.
    Plain(Plain),
    /// In a store of its own, since it borrows or may be bound to its thread.
    Packed(Box<Store>, Box<dyn Stored>),
}

pub(super) struct Plain(Box<LoadOnce<'static>>);

type LoadOnce<'a> = dyn FnOnce(&mut Loader<'_>) -> Box<dyn Stored> + 'a;

// SAFETY: it holds just a node or the value of a field, with no `#[list]` at any depth. That is
// made of standard containers, scalars, text and tokens, and a token must be `Send` to be stored.
#[allow(unsafe_code)]
unsafe impl Send for Plain {}

impl Payload {
    pub(super) fn node<X: Node>(node: X) -> Self {
        Self::new(!X::node_type().leads_to_list(), loading(node))
    }

    pub(super) fn borrowed(node: impl Borrowed) -> Self {
        Self::packed(loading(node))
    }

    /// For the field of `X` with this number.
    pub(super) fn field<X: Load, F: FieldValue>(number: u16, value: F::Value) -> Self {
        let (info, value) = (
            &X::node_type().schema.fields[usize::from(number)],
            Box::new(value),
        );
        let is_send = !info.is_list && !info.kind.node_types().any(|it| it.leads_to_list());
        let load = |loader: &mut Loader<'_>| -> Box<dyn Stored> {
            loader.deeper::<F::Value, _>(|loader| Box::new(F::hold(*value, loader, Link::ROOT)))
        };
        Self::new(is_send, Box::new(load))
    }

    fn new(is_send: bool, load: Box<LoadOnce<'static>>) -> Self {
        match is_send {
            true => Self::Plain(Plain(load)),
            false => Self::packed(load),
        }
    }

    fn packed(load: Box<LoadOnce<'_>>) -> Self {
        let mut store = Box::new(scratch_store());
        let top = load(&mut Loader::new(&mut store));
        Self::Packed(store, top)
    }

    /// Its nodes are in the tables afterwards, but no parent holds them yet.
    pub(super) fn load(self, store: &mut Store) -> Box<dyn Stored> {
        match self {
            Self::Plain(Plain(load)) => load(&mut Loader::new(store)),
            Self::Packed(packed, mut top) => {
                store.take_from(*packed, &mut *top);
                top
            }
        }
    }

    pub(super) fn load_node(self, store: &mut Store) -> NodeKey {
        self.load(store).as_child().expect("the payload is a node")
    }
}

fn loading<'a>(node: impl Borrowed + 'a) -> Box<LoadOnce<'a>> {
    let node = Box::new(node);
    Box::new(|loader| Box::new(loader.top(node, Link::ROOT)))
}

pub(super) fn scratch_store() -> Store {
    Store::empty(&Grammar::get().catalog.types)
}
