//! Running an entry of the solver again, and storing a component's values, for one attribute.

use super::attribute::{Attribute, Cyclic, Parts};
use super::context::{Activation, AnyRef, Context};
use super::evaluator::{Commit, Component};
use super::frame::Sort;
use super::query::{Found, Query};
use super::report;
use super::unwinding::OnUnwind;
use crate::eval::fixed_point::{Divergence, NO_ENTRY, OnCycle, Progress, Solver, Start, Step};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::{Log, Reads};
use crate::eval::world::{Address, MemoTable};
use crate::memo::Published;
use crate::tree::NodeKey;
use std::cell::RefMut;
use std::sync::Arc;

impl<'t> Context<'t> {
    /// The solver, unless an equation has swallowed an unwinding that left it inconsistent.
    #[inline]
    pub(super) fn sound_solver(&self, instance: Instance) -> RefMut<'t, Solver> {
        let solver = self.solver();
        if solver.is_broken {
            drop(solver);
            report::caught_in_cycle(self.world(), instance).raise();
        }
        solver
    }

    /// How this context calls the equation of `entry`.
    #[inline]
    pub(super) fn call_of(
        &self,
        entry: u32,
        instance: Instance,
        on_cycle: OnCycle,
    ) -> (Sort, Activation) {
        let sort = match on_cycle {
            OnCycle::Follows => Sort::Ordinary,
            _ => Sort::Circular,
        };
        (
            sort,
            Activation::new(instance, entry, self.activation.depth() + 1),
        )
    }

    /// Whether the running equation's result will be provisional.
    pub(super) fn has_read_approximations(&self) -> bool {
        let entry = self.activation.entry();
        entry != NO_ENTRY && self.solver().at(entry).low != NO_ENTRY
    }
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// An ordinary entry has no start value, and is read only when it has a value.
    #[inline]
    pub(super) fn cyclic(&self) -> &Cyclic<P, V> {
        self.parts().circular.as_ref().expect("it is circular")
    }

    /// See [`Evaluator::iterate`](super::evaluator::Evaluator::iterate).
    pub(super) fn iterate_slot(
        &'static self,
        context: &Context<'_>,
        component: &mut Component,
        mut step: Step,
    ) -> Step {
        let Step::Run(_, first) = step else {
            return step;
        };
        let ((table, kind), parts) = (self.table_of(context, first), self.parts());
        let root = component.iteration.root;
        while let Step::Run(entry, instance) = step
            && instance.slot() == first.slot()
        {
            let (index, arguments) = table.resolve(instance.index());
            let node = context.at(NodeKey::new(kind, index));
            let unwinding = OnUnwind(move || context.break_off(root.entry, entry));
            let value = self.run_again(parts, node, arguments, entry, instance);
            let solver = context.sound_solver(instance);
            let mut solver = self.take_result(parts, context, solver, entry, root, value);
            unwinding.disarm();
            step = solver.step_after(entry, &mut component.iteration);
            if context.mode.tracked {
                let (reads, limit) = (component.reads, &mut component.reads_limit);
                Log::with(|log| log.drop_repeats_if_over(reads, limit));
            }
        }
        step
    }

    /// Comes after `Solver::start_again`. The context of `node` is the innermost.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_again(
        &'static self,
        parts: &Parts<P, V>,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        entry: u32,
        instance: Instance,
    ) -> V {
        let (sort, activation) = node.context.call_of(entry, instance, parts.on_cycle());
        self.enter(node, arguments, sort, activation, move |node| {
            #[cfg(feature = "inspect")]
            if node.context.is_observed() {
                return self.compute_in_view(node, arguments, instance);
            }
            (parts.compute)(node, arguments)
        })
    }

    /// Hands the result of a run to the solver. `root` is the entry that the run was for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_result<'c>(
        &self,
        parts: &Parts<P, V>,
        context: &Context<'c>,
        mut solver: RefMut<'c, Solver>,
        entry: u32,
        root: Start,
        value: V,
    ) -> RefMut<'c, Solver> {
        let changes = match &parts.circular {
            Some(cyclic) if cyclic.on_cycle == OnCycle::Iterates => {
                solver.approximate(entry, value, &cyclic.lattice)
            }
            Some(cyclic) if Self::makes_nodes() && cyclic.on_cycle == OnCycle::Rewrites => {
                solver.rewrite(entry, root.entry, value, &cyclic.lattice)
            }
            Some(_) => solver.recover(entry, value),
            None => solver.follow(entry, value),
        };
        if changes.is_some_and(|changes| Solver::is_watched(changes, &context.world().limits)) {
            return self.watch(context, solver, entry, root);
        }
        solver
    }

    /// Looks after a value that keeps changing.
    #[inline(never)]
    fn watch<'c>(
        &self,
        context: &Context<'c>,
        mut solver: RefMut<'c, Solver>,
        entry: u32,
        root: Start,
    ) -> RefMut<'c, Solver> {
        let (world, parts, lattice) = (context.world(), self.parts(), &self.cyclic().lattice);
        match solver.watch(entry, lattice, &parts.abilities, &world.limits) {
            // A value from another thread would hide what the skipped rounds read.
            Ok(()) if world.tracked => {}
            Ok(()) => {
                let (table, _) = self.table_of(context, solver.at(entry).instance);
                solver.exchange(entry, lattice, &table.approximations);
            }
            // An older root takes over, and will meet it again.
            Err(_) if solver.at(entry).low < root.entry => {}
            Err(_) if solver.retry_alone(root) => {}
            Err(Divergence { entry, fault }) => {
                let (instance, value) = (solver.at(entry).instance, solver.at(entry).value.take());
                drop(solver);
                let shown = value.as_ref().zip(parts.abilities.show);
                let text = shown.map(|(value, show)| report::brief_debug(show(value.get::<V>())));
                report::no_fixed_point(world, instance, fault, text).raise();
            }
        }
        solver
    }

    /// With the type of the instance's node.
    fn table_of<'c>(
        &self,
        context: &'c Context<'_>,
        instance: Instance,
    ) -> (&'c MemoTable<P, V>, u16) {
        let kind = context.world().catalog.slots[instance.slot() as usize].kind;
        (self.table(context.world(), NodeKey::new(kind, 0)), kind)
    }

    /// Iterates the component of `root`, and makes it final unless it merges with an older one.
    #[inline(never)]
    pub(super) fn finish_component<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        root: Start,
        reads: Reads,
    ) -> Option<Found<'t, V>> {
        // The caller may have no window, and all the runs should share one.
        let (sort, activation) = context.call_of(root.entry, query.instance(), OnCycle::Iterates);
        let node = context.at(query.node.key);
        if !self.enter(node, query.arguments, sort, activation, |it| {
            it.context.iterate(root, reads)
        }) {
            return None;
        }
        let (commit, others_won) = context.begin_publishing(root, reads);
        let value = context.solver().at(root.entry).value.take();
        query.table.approximations.clear(query.instance().index());
        let (found, won) = self.commit(query, value.expect("it has run").into_inner(), commit);
        context.finish_publishing(root, commit, others_won && won);
        context.stop_reading(reads);
        Some(found)
    }

    /// See [`Evaluator::publish`](super::evaluator::Evaluator::publish).
    pub(super) fn publish_slot(
        &self,
        context: &Context<'_>,
        next: &mut u32,
        commit: Commit,
    ) -> bool {
        let (world, circular) = (context.world(), self.parts().circular.is_some());
        let mut solver = context.solver();
        let first = solver.at(*next).instance;
        let ((table, kind), slot) = (self.table_of(context, first), first.slot());
        let mut all_won = true;
        let entries = solver.entries[*next as usize..].iter_mut();
        for entry in entries.take_while(|entry| entry.instance.slot() == slot) {
            *next += 1;
            let Some(value) = entry.value.take_if(|_| entry.progress == Progress::Current) else {
                continue;
            };
            let index = entry.instance.index();
            if entry.ran_long() {
                table.approximations.clear(index);
            }
            let value = match circular {
                true => Some(value.into_inner()),
                false => Arc::into_inner(value.into_inner::<Arc<V>>()),
            };
            all_won &= value.is_some_and(|value| {
                if !context.mode.attentive {
                    return matches!(table.set(index, value), Published::Won(_));
                }
                let (node, arguments) = table.resolve(index);
                let query = Query {
                    node: context.at(NodeKey::new(kind, node)),
                    arguments,
                    table,
                    slot,
                    address: Address::Cell(index).into(),
                    prior: world.graph.find(entry.instance),
                };
                self.commit(&query, value, commit).1
            });
        }
        all_won
    }
}
