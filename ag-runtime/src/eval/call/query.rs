//! A question that no cell has answered, and its answer.

use super::context::{AnyRef, Context};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::RecordId;
use crate::eval::world::{Address, MemoTable};
use crate::memo::Published;
use std::cell::Cell;
use std::sync::Arc;

/// An instance that has no value yet, with all that is needed to compute it.
pub(super) struct Query<'t, 'a, P: Params, V> {
    pub(super) node: AnyRef<'t>,
    pub(super) arguments: P::Ref<'a>,
    pub(super) table: &'t MemoTable<P, V>,
    pub(super) address: Cell<Address<'t>>,
    /// Its record from an earlier revision, whose value may still be right.
    pub(super) prior: Option<RecordId>,
}

impl<'t, 'a, P: Params, V: 'static> Query<'t, 'a, P, V> {
    #[inline]
    pub(super) fn new(
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        table: &'t MemoTable<P, V>,
        address: Address<'t>,
    ) -> Self {
        Self {
            node,
            arguments,
            table,
            address: address.into(),
            prior: None,
        }
    }

    /// This gives the arguments a number, if they have none yet.
    #[inline]
    pub(super) fn instance(&self) -> Instance {
        let index = (self.table).number(self.address.get(), self.node.key, self.arguments);
        if P::KEYED {
            self.address.set(Address::Cell(index));
        }
        Instance::new(self.table.slot, index)
    }
}

pub(super) enum Found<'t, V> {
    Final(&'t V),
    /// Final, but in no cell: another thread is storing an equal value.
    Own(V),
    /// A value within an unfinished fixed point.
    Approximate(V),
    /// The same, shared with the solver's entry of an ordinary attribute.
    Provisional(Arc<V>),
}

impl<'t, V> From<Published<'t, V>> for Found<'t, V> {
    #[inline]
    fn from(published: Published<'t, V>) -> Self {
        match published {
            Published::Won(value) | Published::Lost(value) => Self::Final(value),
            Published::Busy(value) => Self::Own(value),
        }
    }
}

impl<V> Found<'_, V> {
    #[inline]
    pub(super) fn is_final(&self) -> bool {
        matches!(self, Self::Final(_) | Self::Own(_))
    }
}

/// How the caller of an attribute gets its value.
pub(super) trait Delivery<'t, V> {
    type Output;

    fn stored(value: &'t V) -> Self::Output;
    fn found(found: Found<'t, V>, context: &'t Context<'t>) -> Self::Output;
}

pub(super) enum Cloned {}

impl<'t, V: Clone> Delivery<'t, V> for Cloned {
    type Output = V;

    #[inline]
    fn stored(value: &'t V) -> V {
        value.clone()
    }

    #[inline]
    fn found(found: Found<'t, V>, _: &'t Context<'t>) -> V {
        match found {
            Found::Final(value) => value.clone(),
            Found::Own(value) | Found::Approximate(value) => value,
            Found::Provisional(value) => V::clone(&value),
        }
    }
}

pub(super) enum Borrowed {}

impl<'t, V: Send + Sync + 'static> Delivery<'t, V> for Borrowed {
    type Output = &'t V;

    #[inline]
    fn stored(value: &'t V) -> &'t V {
        value
    }

    #[inline]
    fn found(found: Found<'t, V>, context: &'t Context<'t>) -> &'t V {
        match found {
            Found::Final(value) => value,
            Found::Own(value) | Found::Approximate(value) => context.keep(value),
            Found::Provisional(value) => context.keep::<Arc<V>>(value),
        }
    }
}
