//! The way to a value where a cell is not all there is to it: the tree tracks reads, is shared with
//! a writer, or is observed. The first query for an attribute comes here too, to make its table.

use super::attribute::Attribute;
use super::context::AnyRef;
use super::query::{Delivery, Found, Query};
use super::unwinding::PlainRun;
use super::verify::Known;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::world::{Address, MemoTable};
use crate::memo::Published;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    #[inline(never)]
    pub(super) fn get_tracked<'t, D: Delivery<'t, V>>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> D::Output {
        let context = node.context;
        context.unwind_if_cancelled();
        #[cfg(feature = "inspect")]
        if context.is_observed() {
            return D::found(self.find_in_view(node, arguments), context);
        }
        let table = self.table(node.world(), node.key);
        let address = table.address(node.key, arguments);
        let stored = table.get(address);
        if stored.is_none()
            && context.mode.tracked
            && table.is_plain()
            && Self::needs_no_frame::<V>(context, arguments)
            && context.is_innermost()
        {
            return self.fill_tracked::<D>(node, arguments, (table, address));
        }
        if let (Some(stored), Address::Cell(index)) = (stored, address)
            && let instance = Instance::new(table.slot, index)
            && let Some(value) = context.current(instance, stored)
        {
            if context.mode.tracked {
                context.note(instance);
            }
            return D::stored(value);
        }
        D::found(self.find(node, arguments, table, address), context)
    }

    /// What `find` comes to for an empty cell, where the equation may be a plain call. It still
    /// needs a context of its own, by which the reads of its parallel jobs find their way back.
    #[inline]
    fn fill_tracked<'t, D: Delivery<'t, V>>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
        (table, address): (&'t MemoTable<P, V>, Address<'t>),
    ) -> D::Output {
        let context = node.context;
        let (reads, run) = (context.start_reading(), PlainRun::begin(context));
        let value = context.in_same_frame(context.activation, |inner| {
            self.compute(inner.at(node.key), arguments)
        });
        if !run.end() {
            std::hint::cold_path();
            table.note_cycle();
            return D::found(Found::Approximate(value), context);
        }
        let index = table.number(address, node.key, arguments);
        let instance = Instance::new(table.slot, index);
        match table.set(index, value) {
            Published::Won(value) => {
                node.record::<P>(instance, reads);
                D::stored(value)
            }
            lost => {
                context.stop_reading(reads);
                context.note(instance);
                D::found(lost.into(), context)
            }
        }
    }

    /// Verifies or computes the value if need be, and records that it was read.
    #[inline(never)]
    pub(super) fn find<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
        table: &'t MemoTable<P, V>,
        address: Address<'t>,
    ) -> Found<'t, V> {
        let mut query = Query::new(node, arguments, table, address);
        let known = match address {
            Address::Cell(_) => node.context.known(query.instance(), &table.values),
            Address::Unnumbered(_) => Known::Unknown(None),
        };
        let found = match known {
            Known::Value(value) => Found::Final(value),
            Known::Unknown(prior) => {
                query.prior = prior;
                self.evaluate(&query)
            }
        };
        if node.is_tracked() && found.is_final() {
            node.context.note(query.instance());
        }
        found
    }
}
