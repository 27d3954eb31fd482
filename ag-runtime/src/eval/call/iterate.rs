//! Running the entries of one circular attribute again, until their component is at rest.

use super::attribute::{Attribute, Cyclic};
use super::context::Context;
use super::evaluator::Component;
use super::query::{Found, Query};
use super::report;
use super::unwinding::Rerun;
use crate::eval::fixed_point::{Divergence, OnCycle, Solver, Start, Step};
use crate::eval::params::Params;
use crate::eval::tracking::{Log, Reads};
use crate::tree::NodeKey;
use std::cell::RefMut;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// See [`Evaluator::iterate`](super::evaluator::Evaluator::iterate).
    pub(super) fn iterate_slot(
        &'static self,
        context: &Context<'_>,
        component: &mut Component,
        step: Step,
    ) -> Step {
        let Step::Run(mut entry, mut instance) = step else {
            return step;
        };
        let (table, kind) = self.table_at(context.world(), instance.slot());
        let (compute, cyclic) = (&*self.parts().compute, self.cyclic());
        let (root, shared) = (component.iteration.root, context.shared_solver());
        loop {
            let (index, arguments) = table.resolve(instance.index());
            let (node, reader) = (context.at(NodeKey::new(kind, index)), root.entry);
            let run = Rerun {
                context,
                reader,
                entry,
            };
            let (sort, activation) = context.call_of(entry, instance, OnCycle::Iterates);
            let value = self.enter(node, arguments, sort, activation, move |node| {
                #[cfg(feature = "inspect")]
                if node.context.is_observed() {
                    return self.compute_in_view(node, arguments, instance);
                }
                compute(node, arguments)
            });
            let solver = context.sound(shared.borrow_mut(), instance);
            let mut solver = self.take_result(cyclic, context, solver, entry, root, value);
            run.end();
            if context.mode.tracked {
                let (reads, limit) = (component.reads, &mut component.reads_limit);
                Log::with(|log| log.drop_repeats_if_over(reads, limit));
            }
            (entry, instance) = match solver.step_after(entry, &mut component.iteration) {
                Step::Run(entry, instance) if instance.slot() == table.slot => (entry, instance),
                step => return step,
            };
        }
    }

    /// Hands the result of a run to the solver. `root` is the entry that the run was for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_result<'c>(
        &self,
        cyclic: &Cyclic<P, V>,
        context: &Context<'c>,
        mut solver: RefMut<'c, Solver>,
        entry: u32,
        root: Start,
        value: V,
    ) -> RefMut<'c, Solver> {
        let changes = match cyclic.on_cycle {
            OnCycle::Iterates => solver.approximate(entry, value, &cyclic.lattice),
            OnCycle::Rewrites if Self::makes_nodes() => {
                solver.rewrite(entry, root.entry, value, &cyclic.lattice)
            }
            _ => {
                solver.recover(entry, value);
                None
            }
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
                let (table, _) = self.table_at(world, solver.at(entry).instance.slot());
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
}
