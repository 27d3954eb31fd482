//! Making a computed value the one that every thread sees.

use super::attribute::Attribute;
use super::evaluator::Commit;
use super::query::{Found, Query};
use crate::eval::params::Params;
use crate::eval::tracking::{Log, Outcome, Reads, RecordId};
use crate::memo::Published;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Ends an evaluation that read no approximation. With no value, the prior one was verified.
    #[inline]
    pub(super) fn conclude<'t>(
        &self,
        query: &Query<'t, '_, P, V>,
        value: Option<V>,
        reads: Reads,
    ) -> Found<'t, V> {
        let may_cut_off = true;
        let found = match value {
            Some(value) => self.commit(query, value, Commit { reads, may_cut_off }).0,
            None => Found::Final(Self::confirm(query)),
        };
        query.node.context.stop_reading(reads);
        found
    }

    /// Gives the value that stands, and whether it is this one.
    #[inline(never)]
    pub(super) fn commit<'t>(
        &self,
        query: &Query<'t, '_, P, V>,
        value: V,
        commit: Commit,
    ) -> (Found<'t, V>, bool) {
        #[cfg(feature = "inspect")]
        if query.node.context.watch.replays()
            && let Some(stored) = query.end_replay()
        {
            return (Found::Final(stored), false);
        }
        if let Some(prior) = query.prior {
            return self.commit_over(query, prior, value, commit);
        }
        let instance = query.instance();
        let published = query.table.set(instance.index(), value);
        if matches!(published, Published::Busy(_)) && self.parts().is_input {
            return (Found::Final(query.await_value()), false);
        }
        let won = matches!(published, Published::Won(_));
        if won && query.node.is_tracked() {
            query.node.record::<P>(instance, commit.reads);
        }
        (published.into(), won)
    }

    /// A cell does not change within a revision, since its value may be lent out. So a value
    /// that differs from the prior one waits in the record until the next edit.
    #[inline(never)]
    fn commit_over<'t>(
        &self,
        query: &Query<'t, '_, P, V>,
        prior: RecordId,
        value: V,
        commit: Commit,
    ) -> (Found<'t, V>, bool) {
        let graph = &query.node.world().graph;
        let old = query.old_value();
        // Another thread may have found, meanwhile, that no edit reaches this value.
        if graph.is_trusted(prior) {
            return (Found::Final(old), false);
        }
        let outcome = if commit.may_cut_off && self.parts().abilities.same(old, &value) {
            Outcome::Same
        } else {
            Outcome::Changed(Box::new(value))
        };
        let (outcome, won) = graph.decide(prior, outcome);
        if won {
            Log::with(|log| log.decided(prior));
            query.node.record::<P>(query.instance(), commit.reads);
        }
        (Found::Final(outcome.value_or(old)), won)
    }

    #[inline(never)]
    fn confirm<'t>(query: &Query<'t, '_, P, V>) -> &'t V {
        let prior = query.prior.expect("only a prior value can be verified");
        let (outcome, won) = query.node.world().graph.decide(prior, Outcome::Same);
        if won {
            Log::with(|log| log.decided(prior));
        }
        outcome.value_or(query.old_value())
    }
}

impl<'t, P: Params, V: 'static> Query<'t, '_, P, V> {
    /// The value that another thread is copying into the cell. That runs none of the user's code.
    #[cold]
    fn await_value(&self) -> &'t V {
        loop {
            match self.table.get(self.address.get()) {
                Some(value) => return value,
                None => std::thread::yield_now(),
            }
        }
    }

    fn old_value(&self) -> &'t V {
        (self.table.get(self.address.get())).expect("a record has a value")
    }
}
