//! Filling an empty cell in a tree that tracks nothing.

use super::attribute::Attribute;
use super::context::AnyRef;
use super::frame::Sort;
use super::query::{Delivery, Found, Query};
use super::session::approximations_read;
use super::unwinding::PlainRun;
use crate::eval::params::Params;
use crate::eval::world::{Address, MemoTable};

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Apart from `fill`, so that the window is looked at before the equation's locals take stack.
    #[inline(never)]
    pub(super) fn get_untracked<'t, 'a, D: Delivery<'t, V>>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        table: &'t MemoTable<P, V>,
        address: Option<&Address<'t>>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> D::Output {
        if table.is_plain() && Self::needs_no_frame::<V>(node.context, arguments) {
            Self::fill::<D>(node, arguments, table, address, compute)
        } else {
            self.fill_in_general::<D>(node, arguments, table, address)
        }
    }

    /// The equation is a plain call, which shares its caller's context.
    #[inline(never)]
    fn fill<'t, 'a, D: Delivery<'t, V>>(
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        table: &'t MemoTable<P, V>,
        address: Option<&Address<'t>>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> D::Output {
        let run = PlainRun::begin(node.context);
        let value = compute(node, arguments);
        let found = if run.end() {
            let index = table.number(Self::address_of(node, address), node.key, arguments);
            table.set(index, value).into()
        } else {
            std::hint::cold_path();
            table.note_cycle();
            Found::Approximate(value)
        };
        D::found(found, node.context)
    }

    #[inline(never)]
    pub(super) fn fill_in_general<'t, D: Delivery<'t, V>>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
        table: &'t MemoTable<P, V>,
        address: Option<&Address<'t>>,
    ) -> D::Output {
        let address = Self::address_of(node, address);
        // A loop over the nodes of a tree starts a query at each.
        if table.is_plain() && node.context.is_first_caller() {
            let compute = |node: AnyRef<'_>| self.compute(node, arguments);
            let value = self.call_in(node, arguments, Sort::Ordinary, compute, |call, run| {
                node.context.in_first_frame(call, run);
            });
            let published = table.set(table.number(address, node.key, arguments), value);
            return D::found(published.into(), node.context);
        }
        let query = Query::new(node, arguments, table, address);
        D::found(self.evaluate(&query), node.context)
    }

    /// Without parameters no address is passed, since it is the node's.
    #[inline]
    pub(super) fn address_of<'t>(node: AnyRef<'_>, passed: Option<&Address<'t>>) -> Address<'t> {
        (passed.copied().filter(|_| P::KEYED)).unwrap_or(Address::Cell(node.key.index()))
    }

    /// The stored value, without computing it. Always `None` in a tree that tracks reads.
    #[inline]
    pub(crate) fn peek<'t>(&self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> Option<&'t V> {
        let table = (self.existing_table(node.world(), node.key)).filter(|_| !node.is_tracked())?;
        table.get(table.address(node.key, arguments))
    }

    /// Stores what the equation would give, in a tree that does not track reads.
    #[inline]
    pub(crate) fn offer(&self, node: AnyRef<'_>, arguments: P::Ref<'_>, value: V) {
        debug_assert!(!node.is_tracked());
        let table = self.table(node.world(), node.key);
        let address = table.address(node.key, arguments);
        table.set(table.number(address, node.key, arguments), value);
    }
}

/// Gives the result of `work`, and whether it is final: it read no unfinished fixed point.
#[inline]
pub(crate) fn with_finality<R>(work: impl FnOnce() -> R) -> (R, bool) {
    let approximations = approximations_read();
    (work(), approximations_read() == approximations)
}
