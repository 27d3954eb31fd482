//! Whether a value from an earlier revision is still right.

use super::context::Context;
use super::session::approximations_read;
use crate::error::{Cancellation, Error, attempt, catch};
use crate::eval::instance::Instance;
use crate::eval::tracking::{Log, Outcome, RecordId, Status};
use crate::memo::{ADDED, Column};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub(super) enum Known<'t, V> {
    Value(&'t V),
    /// With the record of an earlier value, if there is one.
    Unknown(Option<RecordId>),
}

impl Context<'_> {
    /// The value of `instance` in this revision, if no equation must run for it.
    #[inline]
    pub(super) fn known<'t, V: 'static>(
        &'t self,
        instance: Instance,
        values: &'t Column<V>,
    ) -> Known<'t, V> {
        let Some(value) = values.get(instance.index()) else {
            return Known::Unknown(None);
        };
        if !self.mode.tracked {
            return Known::Value(value);
        }
        self.unwind_if_cancelled();
        let Some(record) = self.world().graph.find(instance) else {
            return Known::Value(value);
        };
        (self.outcome(record)).map_or(Known::Unknown(Some(record)), |outcome| {
            Known::Value(outcome.value_or(value))
        })
    }

    /// What a stored value is in this revision, if that is known with no further check.
    #[inline]
    pub(super) fn current<'t, V: 'static>(
        &'t self,
        instance: Instance,
        stored: &'t V,
    ) -> Option<&'t V> {
        self.world().graph.current(instance, stored)
    }

    /// What became of a recorded value, if that is known once the frontier has been checked.
    fn outcome(&self, record: RecordId) -> Option<&Outcome> {
        let graph = &self.world().graph;
        graph.known_outcome(record).or_else(|| {
            if graph.status(record) == Status::Clean {
                graph.advance_horizon_to(record, |pending| self.check_in_advance(pending));
            }
            graph.known_outcome(record)
        })
    }

    /// Whether a value that the caller may not need is unchanged. A failure counts as a change:
    /// whoever does need the value will meet it again.
    fn check_in_advance(&self, record: RecordId) -> bool {
        attempt(|| self.apart().is_unchanged(record)) == Some(true)
    }

    /// Whether all that the record's equation read is as it was. It goes in the order of reading
    /// and stops at the first change, so it asks for nothing that the equation would not.
    #[inline(never)]
    pub(super) fn verify(&self, record: RecordId) -> bool {
        #[cfg(feature = "inspect")]
        if self.watch.replays() {
            return false;
        }
        if self.world().graph.must_run(record) {
            repeat_failure_of(record);
            return false;
        }
        self.all_sources(record, |source| self.is_unchanged_without_failing(source))
    }

    /// Facets need no check: a change to one has marked its readers.
    fn all_sources(&self, record: RecordId, is_unchanged: impl Fn(RecordId) -> bool) -> bool {
        let graph = &self.world().graph;
        let check = |source| match graph.known_outcome(source) {
            Some(outcome) => matches!(outcome, Outcome::Same),
            None => is_unchanged(source),
        };
        // The source that was just checked may have outdated the record.
        !graph.must_run(record)
            && (graph.source_records(record)).all(|it| check(it) && !graph.must_run(record))
    }

    /// A failure counts as a change, since the reader's equation may catch it. That equation gets
    /// the failure from the log, or else each reader in a chain would run all below it again.
    #[inline(never)]
    fn is_unchanged_without_failing(&self, source: RecordId) -> bool {
        let approximations = approximations_read();
        let failure: Box<dyn Any + Send> =
            match catch_unwind(AssertUnwindSafe(|| catch(|| self.is_unchanged(source)))) {
                Ok(Ok(is_unchanged)) => return is_unchanged,
                Ok(Err(error)) => Box::new(error),
                Err(payload) if payload.is::<Cancellation>() => resume_unwind(payload),
                Err(payload) => payload,
            };
        self.world().graph.note_failure(source);
        // No equation may catch what has read its own fixed point.
        if approximations_read() != approximations {
            fail_again(failure);
        }
        Log::with(|log| log.failure.replace(Box::new((source, failure))));
        false
    }

    fn is_unchanged(&self, record: RecordId) -> bool {
        let (world, instance) = (self.world(), record.instance());
        if world.catalog.attribute(instance).is_none() {
            return self.is_component_unchanged(record);
        }
        // The check may come out of the blue, so the node's tree may not be up to date yet.
        (instance.index() < ADDED || self.is_present(world.node_of(instance)))
            && self.evaluator(instance).refresh(self, instance)
            && matches!(world.graph.outcome(record), None | Some(Outcome::Same))
    }

    /// A fixed point stands or falls as a whole, by all that any of its rounds read. That order
    /// of reading belongs to one entry point, so it is checked apart from the caller's solver.
    #[inline(never)]
    fn is_component_unchanged(&self, component: RecordId) -> bool {
        let graph = &self.world().graph;
        if let Some(outcome) = self.outcome(component) {
            return matches!(outcome, Outcome::Same);
        }
        let verify = || {
            let apart = self.apart();
            apart.all_sources(component, |source| apart.is_unchanged(source))
        };
        // A second visit is a new cycle, or a race. Solving afresh is right for both.
        let is_unchanged =
            (graph.claim(component)).is_some_and(|_claim| attempt(verify) == Some(true));
        graph.decide_component(component, is_unchanged)
    }
}

/// Unwinds, if this value has just failed while its reader was verified.
fn repeat_failure_of(record: RecordId) {
    if let Some(failure) = Log::with(|log| log.failure.take_if(|it| it.0 == record)) {
        fail_again(failure.1);
    }
}

#[cold]
fn fail_again(failure: Box<dyn Any + Send>) -> ! {
    // Whoever catches this has not seen all that led to it, so runs again after any edit.
    Log::with(|log| log.read(Instance::REVISION));
    match failure.downcast::<Error>() {
        Ok(error) => error.anew().raise(),
        Err(payload) => resume_unwind(payload),
    }
}
