//! Reading an entry of the solver, and running it for the first time.

use super::attribute::{Attribute, Parts};
use super::context::Context;
use super::query::{Delivery, Found, Query};
use super::session::{approximations_read, set_approximations_read};
use super::unwinding::OnUnwind;
use crate::eval::fixed_point::{NO_ENTRY, OnCycle, Progress, Start};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::Reads;
use std::sync::Arc;

// A call that is not inlined gets a clone of the query, so that the original can stay in registers.
impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Evaluates a circular attribute, or one on a cycle that such an attribute has asked for.
    /// `context` is the innermost.
    #[inline]
    pub(super) fn solve<'t, D: Delivery<'t, V>>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> D::Output {
        let parts = self.parts();
        let instance = match P::KEYED && !Self::makes_nodes() && parts.circular.is_some() {
            true => query.instance_or_alias(context),
            false => query.instance(),
        };
        let (reader, mut solver) = (context.activation.entry(), context.solver());
        let entry = match solver.find(instance) {
            Some((entry, progress))
                if parts.circular.is_some() || progress == Progress::Current =>
            {
                entry
            }
            Some((entry, Progress::Stale)) => {
                drop(solver);
                self.catch_up(context, &query.clone(), entry);
                solver = context.solver();
                entry
            }
            _ => {
                let start = solver.push(instance, parts.on_cycle());
                drop(solver);
                if let Some(found) = self.run_first(parts, context, query, instance, start) {
                    return D::found(found, query.node.context);
                }
                solver = context.solver();
                start.entry
            }
        };
        set_approximations_read(approximations_read().wrapping_add(1));
        let found = match (solver.read(reader, entry), &parts.circular) {
            (Some(value), Some(cyclic)) => {
                Found::Approximate(D::copy(value.get(), cyclic.lattice.clone))
            }
            (Some(value), None) => Found::Provisional(value.get::<Arc<V>>().clone()),
            (None, _) => {
                drop(solver);
                Found::Approximate(self.read_start_value(context, &query.clone(), entry))
            }
        };
        D::found(found, query.node.context)
    }

    /// Runs a stale ordinary entry again.
    #[inline(never)]
    fn catch_up(&'static self, context: &Context<'_>, query: &Query<'_, '_, P, V>, entry: u32) {
        let (instance, node) = (
            context.solver().start_again(entry),
            context.at(query.node.key),
        );
        let unwinding = OnUnwind(move || context.break_off(context.activation.entry(), entry));
        let value = self.run_again(self.parts(), node, query.arguments, entry, instance);
        context.sound_solver(instance).follow(entry, value);
        unwinding.disarm();
    }

    /// Reads a circular entry whose first run has not ended.
    #[inline(never)]
    fn read_start_value(
        &self,
        context: &Context<'_>,
        query: &Query<'_, '_, P, V>,
        entry: u32,
    ) -> V {
        let instance = context.solver().at(entry).instance;
        let value = self.start_value(context, query, instance, context.activation.entry());
        let copy = (self.cyclic().lattice.clone)(&value);
        context.solver().start_from(entry, copy);
        value
    }

    /// The bottom value, or the one to recover with. What that reads counts for `reader`.
    #[inline(never)]
    fn start_value(
        &self,
        context: &Context<'_>,
        query: &Query<'_, '_, P, V>,
        instance: Instance,
        reader: u32,
    ) -> V {
        let (sort, activation) = context.call_of(reader, instance, OnCycle::Follows);
        self.enter(
            context.at(query.node.key),
            query.arguments,
            sort,
            activation,
            |node| (self.cyclic().start)(node, query.arguments),
        )
    }

    /// Gives the final value, unless the entry is part of a component that began earlier.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_first<'t>(
        &'static self,
        parts: &Parts<P, V>,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        mut instance: Instance,
        start: Start,
    ) -> Option<Found<'t, V>> {
        let (entry, on_cycle) = (start.entry, parts.on_cycle());
        let is_alias = P::KEYED && instance.is_alias();
        let (reads, approximations) = (context.start_reading(), approximations_read());
        let unwinding = OnUnwind(move || context.abandon(start, approximations));
        if is_alias {
            query.clone().hold_call(context, entry);
        }
        let (sort, activation) = context.call_of(entry, instance, on_cycle);
        let value = self.verify_or_compute(parts, context, query, sort, activation);
        if is_alias {
            instance = query.instance();
            context.solver().number(entry, instance);
        }
        let mut solver = context.sound_solver(instance);
        if solver.at(entry).low == NO_ENTRY {
            unwinding.disarm();
            solver.truncate(start);
            drop(solver);
            return Some(self.conclude_off_cycle(context, &query.clone(), value, reads));
        }
        let mut value = value.expect("what is verified has read only final values");
        if on_cycle == OnCycle::Recovers {
            drop(solver);
            value = self.start_value(context, &query.clone(), instance, entry);
            solver = context.sound_solver(instance);
        }
        let is_root = solver.end_first_run(entry);
        drop(self.take_result(parts, context, solver, entry, start, value));
        let found = match is_root {
            true => self.finish_component(context, &query.clone(), start, reads),
            false => None,
        };
        if found.is_some() {
            set_approximations_read(approximations);
        }
        unwinding.disarm();
        found
    }

    /// Ends a first run that read no approximation.
    #[inline(never)]
    fn conclude_off_cycle<'t>(
        &self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        value: Option<V>,
        reads: Reads,
    ) -> Found<'t, V> {
        let members = &context.world().cycle_members;
        if self.parts().on_cycle() == OnCycle::Recovers && members.contains(query.instance()) {
            // The thread that found the cycle stores this value, with what the cycle read.
            context.stop_reading(reads);
            let reader = context.activation.entry();
            return Found::Own(self.start_value(context, query, query.instance(), reader));
        }
        self.conclude(query, value, reads)
    }
}
