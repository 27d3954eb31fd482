//! The entries of ordinary attributes, which follow the circular values that they read.

use super::attribute::Attribute;
use super::context::Context;
use super::query::{Found, Query};
use super::session::count_approximation;
use super::unwinding::{FirstRun, Rerun};
use crate::eval::fixed_point::{NO_ENTRY, OnCycle, Progress, Provisional};
use crate::eval::params::Params;
use std::sync::Arc;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Evaluates an attribute that may be on a cycle which a circular one has begun.
    #[inline(never)]
    pub(super) fn follow<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        let instance = query.instance();
        let known = context.solver().find(instance);
        let entry = match known {
            Some((entry, Progress::Current)) => entry,
            Some((entry, Progress::Stale)) => {
                self.catch_up(context, query, entry);
                entry
            }
            // An entry that is running has no value to give, so it is never the root.
            _ => {
                let run = FirstRun::begin(context, instance, OnCycle::Follows);
                let (start, reads) = (run.start, run.reads);
                let call = context.call_of(start.entry, instance, OnCycle::Follows);
                let value = self.verify_or_compute(context, query, call);
                if context.sound_solver(instance).at(start.entry).low == NO_ENTRY {
                    run.end();
                    context.solver().truncate(start);
                    return self.conclude(query, value, reads);
                }
                let value = value.expect("what is verified has read only final values");
                context.solver().follow(start.entry, Arc::new(value));
                run.end();
                start.entry
            }
        };
        Found::Provisional(downcast(context.read_follower(entry)))
    }

    /// Runs a stale entry again.
    fn catch_up(&'static self, context: &Context<'_>, query: &Query<'_, '_, P, V>, entry: u32) {
        let (instance, reader) = (
            context.solver().start_again(entry),
            context.activation.entry(),
        );
        let run = Rerun {
            context,
            reader,
            entry,
        };
        // Without a prior value, so that the equation runs.
        let query = Query::new(
            query.node,
            query.arguments,
            query.table,
            query.address.get(),
        );
        let call = context.call_of(entry, instance, OnCycle::Follows);
        let value = self.verify_or_compute(context, &query, call);
        let value = Arc::new(value.expect("there was nothing to verify"));
        context.sound_solver(instance).follow(entry, value);
        run.end();
    }
}

impl Context<'_> {
    fn read_follower(&self, entry: u32) -> Provisional {
        count_approximation();
        let mut solver = self.solver();
        let value = solver.read(self.activation.entry(), entry);
        value.expect("it has run").get::<Provisional>().clone()
    }
}

pub(super) fn downcast<V: Send + Sync + 'static>(value: Provisional) -> Arc<V> {
    match value.downcast() {
        Ok(value) => value,
        Err(_) => unreachable!("an entry has its attribute's type"),
    }
}
