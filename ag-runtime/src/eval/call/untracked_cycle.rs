//! The fast path of a circular attribute, in a tree that tracks nothing.
//!
//! Most calls either read an approximation, or run an equation that nothing reads meanwhile. Those
//! need none of the attribute's `Parts`, and have the equation inlined. `solve` serves all others.

use super::alias::DEEP;
use super::attribute::Attribute;
use super::context::{Activation, AnyRef};
use super::query::{Cloned, Delivery, Query};
use super::session::count_approximation;
use super::unwinding::FirstRun;
use crate::eval::fixed_point::{NO_ENTRY, OnCycle, Solver};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::Reads;
use crate::eval::world::{Address, MemoTable};
use std::cell::RefCell;

impl<P: Params, V: Clone + Send + Sync + 'static> Attribute<P, V> {
    /// The cell is empty.
    #[inline(never)]
    pub(super) fn get_approximation<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        table: &'t MemoTable<P, V>,
        address: Option<&Address<'t>>,
        compute: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> V,
    ) -> V {
        let (context, cell) = (node.context, Self::address_of(node, address));
        if let Some(shared) = context.existing_solver()
            && let mut solver = shared.borrow_mut()
            && !(P::KEYED && (solver.has_unnumbered || context.activation.depth() > DEEP))
        {
            if let Address::Cell(index) = cell
                && let Some((entry, _)) = solver.find(Instance::new(table.slot, index))
            {
                if let Some(value) = solver.read_at_once(context.activation.entry(), entry) {
                    count_approximation();
                    return value.get::<V>().clone();
                }
            } else if Self::needs_no_frame::<V>(context, arguments) {
                drop(solver);
                return self.fill_circular(node, arguments, table, address, shared, compute);
            }
        }
        self.fill_in_general::<Cloned>(node, arguments, table, address)
    }

    /// Gives the instance an entry, and runs its equation for the first time.
    #[inline(never)]
    fn fill_circular<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        table: &'t MemoTable<P, V>,
        address: Option<&Address<'t>>,
        solver: &RefCell<Solver>,
        compute: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> V,
    ) -> V {
        let context = node.context;
        let index = table.number(Self::address_of(node, address), node.key, arguments);
        let instance = Instance::new(table.slot, index);
        let start = solver.borrow_mut().push(instance, table.on_cycle);
        let run = FirstRun::of_entry(context, start, Reads::UNTRACKED);
        let activation = Activation::new(instance, start.entry, context.activation.depth() + 1);
        let value =
            context.in_same_frame(activation, |inner| compute(inner.at(node.key), arguments));

        let (world, iterates) = (context.world(), table.on_cycle == OnCycle::Iterates);
        if let mut solver = solver.borrow_mut()
            && !solver.is_broken
        {
            let entry = solver.at(start.entry);
            if entry.low < start.entry {
                if iterates && entry.is_unread() && !Solver::is_watched(1, &world.limits) {
                    solver.join(start.entry, context.activation.entry(), value.clone());
                    run.end();
                    count_approximation();
                    return value;
                }
            } else if entry.low == NO_ENTRY && (iterates || !world.cycle_members.contains(instance))
            {
                run.end();
                solver.truncate(start);
                drop(solver);
                return Cloned::found(table.set(index, value).into(), context);
            }
        }
        let query = Query::new(node, arguments, table, Address::Cell(index));
        Cloned::found(
            self.end_first_run(context, &query, run, Some(value)),
            context,
        )
    }
}
