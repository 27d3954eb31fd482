//! Running an equation as an entry of the solver.

use super::attribute::{Attribute, Cyclic};
use super::context::{Activation, Context};
use super::evaluator::{Commit, Component};
use super::frame::Sort;
use super::query::{Found, Query};
use super::report;
use super::session::{approximations_read, set_approximations_read};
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
    fn sound_solver(&self, instance: Instance) -> RefMut<'t, Solver> {
        let solver = self.solver();
        if solver.is_broken {
            drop(solver);
            report::caught_in_cycle(self.world(), instance).raise();
        }
        solver
    }

    /// How this context calls the equation of `entry`.
    #[inline]
    fn call_of(&self, entry: u32, instance: Instance, on_cycle: OnCycle) -> (Sort, Activation) {
        let sort = match on_cycle {
            OnCycle::Follows => Sort::Ordinary,
            _ => Sort::Circular,
        };
        let depth = self.activation.depth + 1;
        let activation = Activation {
            instance,
            entry,
            depth,
        };
        (sort, activation)
    }

    /// Whether the running equation's result will be provisional.
    pub(super) fn has_read_approximations(&self) -> bool {
        let entry = self.activation.entry;
        entry != NO_ENTRY && self.solver().at(entry).low != NO_ENTRY
    }
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Evaluates a circular attribute, or one on a cycle that such an attribute has asked for.
    #[inline(never)]
    pub(super) fn solve<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        let (instance, cyclic) = (query.instance(), self.parts().circular.as_ref());
        let (reader, mut solver) = (context.activation.entry, context.sound_solver(instance));
        let found = solver.find(instance);
        let entry = match found.map(|entry| (entry, solver.at(entry).progress)) {
            Some((entry, progress)) if cyclic.is_some() || progress == Progress::Current => entry,
            Some((entry, Progress::Stale)) => {
                solver.start_again(entry);
                drop(solver);
                solver = self.run_again(context, query.table, (entry, instance), reader, None);
                entry
            }
            _ => {
                let start = solver.push(instance, self.parts().on_cycle());
                drop(solver);
                if let Some(found) = self.run_first(context, query, instance, start) {
                    return found;
                }
                solver = context.solver();
                start.entry
            }
        };
        solver.note_read(reader, entry);
        set_approximations_read(approximations_read().wrapping_add(1));
        match (&solver.at(entry).value, cyclic) {
            (Some(value), Some(cyclic)) => Found::Approximate((cyclic.lattice.clone)(value.get())),
            (Some(value), None) => Found::Provisional(value.get::<Arc<V>>().clone()),
            (None, _) => {
                drop(solver);
                let value = self.start_value(context, query, reader);
                let copy = (self.cyclic().lattice.clone)(&value);
                context.solver().start_from(entry, copy);
                Found::Approximate(value)
            }
        }
    }

    /// An ordinary entry has no start value, and is read only when it has a value.
    #[inline]
    fn cyclic(&self) -> &Cyclic<P, V> {
        self.parts().circular.as_ref().expect("it is circular")
    }

    /// The bottom value, or the one to recover with. What that reads counts for `reader`.
    #[inline(never)]
    fn start_value(&self, context: &Context<'_>, query: &Query<'_, '_, P, V>, reader: u32) -> V {
        let call = context.call_of(reader, query.instance(), OnCycle::Follows);
        self.enter(context.at(query.node.key), query.arguments, call, |node| {
            (self.cyclic().start)(node, query.arguments)
        })
    }

    /// Gives the final value, unless the entry is part of a component that began earlier.
    #[inline]
    fn run_first<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        instance: Instance,
        start: Start,
    ) -> Option<Found<'t, V>> {
        let (entry, on_cycle) = (start.entry, self.parts().on_cycle());
        let (reads, approximations) = (context.start_reading(), approximations_read());
        let unwinding = OnUnwind(move || context.abandon(start, approximations));
        let value =
            self.verify_or_compute(context, query, context.call_of(entry, instance, on_cycle));
        let mut solver = context.sound_solver(instance);
        if solver.at(entry).low == NO_ENTRY {
            unwinding.disarm();
            solver.truncate(start);
            drop(solver);
            if on_cycle == OnCycle::Recovers && context.world().cycle_members.contains(instance) {
                // The thread that found the cycle stores this value, with what the cycle read.
                context.stop_reading(reads);
                let reader = context.activation.entry;
                return Some(Found::Own(self.start_value(context, query, reader)));
            }
            return Some(self.conclude(query, value, reads));
        }
        let mut value = value.expect("what is verified has read only final values");
        if on_cycle != OnCycle::Follows {
            solver.rank(entry);
        }
        if on_cycle == OnCycle::Recovers {
            drop(solver);
            value = self.start_value(context, query, entry);
            solver = context.sound_solver(instance);
        }
        solver = self.take_result(context, solver, query.table, entry, start, value);
        let is_root = solver.at(entry).low == entry;
        drop(solver);
        let found = match is_root {
            true => self.finish_component(context, query, start, reads),
            false => None,
        };
        if found.is_some() {
            set_approximations_read(approximations);
        }
        unwinding.disarm();
        found
    }

    /// Comes after `Solver::start_again`. A failure reaches the entry `reader`.
    #[inline]
    fn run_again<'c>(
        &'static self,
        context: &Context<'c>,
        table: &MemoTable<P, V>,
        (entry, instance): (u32, Instance),
        reader: u32,
        root: Option<Start>,
    ) -> RefMut<'c, Solver> {
        let (index, arguments) = table.resolve(instance.index());
        let kind = context.world().catalog.slots[instance.slot() as usize].kind;
        let call = context.call_of(entry, instance, self.parts().on_cycle());
        let unwinding = OnUnwind(move || context.break_off(reader, entry));
        let value = self.enter(
            context.at(NodeKey::new(kind, index)),
            arguments,
            call,
            |node| {
                #[cfg(feature = "inspect")]
                if node.context.is_observed() {
                    return self.compute_in_view(node, arguments, instance);
                }
                self.compute(node, arguments)
            },
        );
        let mut solver = context.sound_solver(instance);
        match root {
            Some(root) => solver = self.take_result(context, solver, table, entry, root, value),
            None => solver.follow(entry, value),
        }
        unwinding.disarm();
        solver
    }

    /// Hands the result of a run to the solver. `root` is the entry that the run was for.
    #[inline]
    fn take_result<'c>(
        &self,
        context: &Context<'c>,
        mut solver: RefMut<'c, Solver>,
        table: &MemoTable<P, V>,
        entry: u32,
        root: Start,
        value: V,
    ) -> RefMut<'c, Solver> {
        let Some(cyclic) = &self.parts().circular else {
            solver.follow(entry, value);
            return solver;
        };
        let changes = match cyclic.on_cycle {
            OnCycle::Rewrites if Self::makes_nodes() => {
                solver.rewrite(entry, root.entry, value, &cyclic.lattice)
            }
            OnCycle::Recovers => solver.recover(entry, value),
            _ => solver.approximate(entry, value, &cyclic.lattice),
        };
        if changes.is_some_and(|changes| Solver::is_watched(changes, &context.world().limits)) {
            return self.watch(context, solver, table, entry, root);
        }
        solver
    }

    /// Looks after a value that keeps changing.
    #[inline(never)]
    fn watch<'c>(
        &self,
        context: &Context<'c>,
        mut solver: RefMut<'c, Solver>,
        table: &MemoTable<P, V>,
        entry: u32,
        root: Start,
    ) -> RefMut<'c, Solver> {
        let (world, parts, lattice) = (context.world(), self.parts(), &self.cyclic().lattice);
        match solver.watch(entry, lattice, &parts.abilities, &world.limits) {
            // A value from another thread would hide what the skipped rounds read.
            Ok(()) if world.tracked => {}
            Ok(()) => solver.exchange(entry, lattice, &table.approximations),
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
        let (table, root) = (self.table_of(context, first), component.iteration.root);
        while let Step::Run(entry, instance) = step
            && instance.slot() == first.slot()
        {
            let mut solver =
                self.run_again(context, table, (entry, instance), root.entry, Some(root));
            solver.depend(root.entry, entry);
            step = solver.next_step(&mut component.iteration);
            if context.mode.tracked {
                let (reads, limit) = (component.reads, &mut component.reads_limit);
                Log::with(|log| log.drop_repeats_if_over(reads, limit));
            }
        }
        step
    }

    fn table_of<'c>(&self, context: &'c Context<'_>, instance: Instance) -> &'c MemoTable<P, V> {
        let kind = context.world().catalog.slots[instance.slot() as usize].kind;
        self.table(context.world(), NodeKey::new(kind, 0))
    }

    /// Iterates the component of `root`, and makes it final unless it merges with an older one.
    #[inline(never)]
    fn finish_component<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        root: Start,
        reads: Reads,
    ) -> Option<Found<'t, V>> {
        // The caller may have no window, and all the runs should share one.
        let call = context.call_of(root.entry, query.instance(), OnCycle::Iterates);
        let node = context.at(query.node.key);
        if !self.enter(node, query.arguments, call, |it| {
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
        let (table, slot) = (self.table_of(context, first), first.slot());
        let kind = world.catalog.slots[slot as usize].kind;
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
