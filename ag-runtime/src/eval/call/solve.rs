//! Reading the entry of a circular attribute, and running it for the first time.

use super::attribute::{Attribute, Circular, Solving};
use super::context::Context;
use super::query::{Found, Query};
use super::session::{count_approximation, set_approximations_read};
use super::unwinding::FirstRun;
use crate::abilities::identical;
use crate::eval::fixed_point::{Lattice, NO_ENTRY, OnCycle};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::Reads;

impl<P: Params, V: Clone + PartialEq + Send + Sync + 'static> Circular<P, V> {
    #[expect(missing_docs, reason = "plumbing")]
    pub const NEW: Self = Self(&Solving {
        lattice: Lattice {
            clone: V::clone,
            same: identical,
        },
        solve: |attribute, context, query| attribute.solve(context, query),
        iterate: Attribute::iterate_slot,
        publish: |attribute, context, next, commit| {
            attribute.publish_slot(context, next, commit, |value| Some(value.into_inner()))
        },
    });
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// `context` is the innermost.
    #[inline]
    fn solve<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        let instance = match P::KEYED && !Self::makes_nodes() {
            true => query.instance_or_alias(context),
            false => query.instance(),
        };
        let known = context.solver().find(instance);
        if let Some((entry, _)) = known {
            return Found::Approximate(self.read_entry(context, query, entry));
        }
        let on_cycle = query.table.on_cycle;
        let run = FirstRun::begin(context, instance, on_cycle);
        let (entry, is_alias) = (run.start.entry, P::KEYED && instance.is_alias());
        if is_alias {
            query.hold_call(context, entry);
        }
        let value =
            self.verify_or_compute(context, query, context.call_of(entry, instance, on_cycle));
        if is_alias {
            let instance = query.instance();
            context.solver().number(entry, instance);
        }
        self.end_first_run(context, query, run, value)
    }

    #[inline]
    fn read_entry(&self, context: &Context<'_>, query: &Query<'_, '_, P, V>, entry: u32) -> V {
        count_approximation();
        if let Some(value) = context.solver().read(context.activation.entry(), entry) {
            return (self.cyclic().lattice.clone)(value.get());
        }
        self.read_start_value(context, query, entry)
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

    /// Gives the final value, unless the entry is part of a component that began earlier. With no
    /// `value`, the prior one was verified.
    #[inline(never)]
    pub(super) fn end_first_run<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        run: FirstRun<'_>,
        value: Option<V>,
    ) -> Found<'t, V> {
        let (start, reads, entry) = (run.start, run.reads, run.start.entry);
        let (cyclic, instance) = (self.cyclic(), query.instance());
        let mut solver = context.sound_solver(instance);
        if solver.at(entry).low == NO_ENTRY {
            run.end();
            solver.truncate(start);
            drop(solver);
            return self.conclude_off_cycle(context, query, value, reads);
        }
        let mut value = value.expect("what is verified has read only final values");
        if cyclic.on_cycle == OnCycle::Recovers {
            drop(solver);
            value = self.start_value(context, query, instance, entry);
            solver = context.sound_solver(instance);
        }
        let is_root = solver.end_first_run(entry);
        drop(self.take_result(cyclic, context, solver, entry, start, value));
        if is_root && let Some(found) = self.finish_component(context, query, start, reads) {
            set_approximations_read(run.approximations);
            run.end();
            return found;
        }
        run.end();
        Found::Approximate(self.read_entry(context, query, entry))
    }

    /// Ends a first run that read no approximation.
    fn conclude_off_cycle<'t>(
        &self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
        value: Option<V>,
        reads: Reads,
    ) -> Found<'t, V> {
        let members = &context.world().cycle_members;
        if query.table.on_cycle == OnCycle::Recovers && members.contains(query.instance()) {
            // The thread that found the cycle stores this value, with what the cycle read.
            context.stop_reading(reads);
            let reader = context.activation.entry();
            return Found::Own(self.start_value(context, query, query.instance(), reader));
        }
        self.conclude(query, value, reads)
    }
}
