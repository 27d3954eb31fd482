//! Whether a value from an earlier revision is still right.

use super::context::Context;
use crate::error::attempt;
use crate::eval::instance::Instance;
use crate::eval::tracking::{Log, Outcome, RecordId, Status};
use crate::memo::Column;

pub(in crate::eval) enum Known<'t, V> {
    Value(&'t V),
    /// With the record of an earlier value, if there is one.
    Unknown(Option<RecordId>),
}

impl Context<'_> {
    /// The value of `instance` in this revision, if no equation must run for it.
    #[inline(always)]
    pub(in crate::eval) fn known<'t, V: 'static>(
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

    /// What became of a recorded value, if that is known.
    fn outcome(&self, record: RecordId) -> Option<&Outcome> {
        let graph = &self.world().graph;
        if graph.outcome(record).is_none() && graph.status(record) == Status::Clean {
            if !graph.is_trusted(record) {
                graph.advance_horizon_to(record, |pending| self.check_in_advance(pending));
            }
            if graph.is_trusted(record) {
                return Some(graph.outcome(record).unwrap_or(&Outcome::Same));
            }
        }
        graph.outcome(record)
    }

    /// Whether a value that the caller may not need is unchanged. A failure counts as a change:
    /// whoever does need the value will meet it again.
    fn check_in_advance(&self, record: RecordId) -> bool {
        attempt(|| self.apart().is_unchanged(record)) == Some(true)
    }

    /// Whether all that the record's equation read is as it was. It goes in the order of reading
    /// and stops at the first change, so it asks for nothing that the equation would not.
    #[inline(never)]
    pub(in crate::eval) fn verify(&self, record: RecordId) -> bool {
        #[cfg(feature = "inspect")]
        if self.watch.replays() {
            return false;
        }
        let graph = &self.world().graph;
        graph.status(record) != Status::Dirty
            && graph
                .sources(record)
                .all(|source| self.is_unchanged(source))
    }

    fn is_unchanged(&self, record: RecordId) -> bool {
        let world = self.world();
        let instance = world.graph.instance(record);
        match world.catalog.attribute(instance) {
            Some(_) => {
                self.evaluator(instance).refresh(self, instance)
                    && matches!(world.graph.outcome(record), None | Some(Outcome::Same))
            }
            None if instance.is_component() => self.is_component_unchanged(record),
            // An edit marks the readers of a facet as dirty at once. But if a later source
            // fails, whoever catches that depends on all that led there.
            None => {
                self.note(instance);
                instance != Instance::CATCH
            }
        }
    }

    /// A fixed point stands or falls as a whole, by all that any of its rounds read. That order
    /// of reading belongs to one entry point, so it is checked apart from the caller's solver.
    #[inline(never)]
    fn is_component_unchanged(&self, component: RecordId) -> bool {
        let graph = &self.world().graph;
        if let Some(outcome) = self.outcome(component) {
            return matches!(outcome, Outcome::Same);
        }
        // A second visit is a new cycle, or a race. Solving afresh is right for both.
        let unchanged = graph
            .claim(component)
            .is_some_and(|_claim| attempt(|| self.apart().verify(component)) == Some(true));
        let outcome = if unchanged {
            Outcome::Same
        } else {
            Outcome::Changed(Box::new(()))
        };
        let (outcome, won) = graph.decide(component, outcome);
        if won {
            self.in_session(|_| Log::with(|log| log.decided(component)));
        }
        matches!(outcome, Outcome::Same)
    }
}
