//! Making a computed value the one that every thread sees.

use super::attribute::Attribute;
use super::frame::Here;
use super::query::{Found, Query};
use super::world::Memos;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::{Log, Outcome, Reads, RecordId};
use crate::memo::Published;
use crate::sync::{AcqRel, Acquire};
use crate::tree::Graft;
use std::any::Any;

impl Here<'_> {
    /// Where the reads of the equation that is about to run will begin.
    #[inline(always)]
    pub(in crate::eval) fn start_reading(self) -> Reads {
        if self.context.tracked {
            Log::with(|log| log.start())
        } else {
            Reads::UNTRACKED
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn stop_reading(self, reads: Reads) {
        if self.context.tracked {
            Log::with(|log| log.stop(reads));
        }
    }
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Ends an evaluation that read no approximation. With no value, the prior one was verified.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn conclude<'t>(
        &self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
        value: Option<V>,
        reads: Reads,
    ) -> Found<'t, V> {
        let found = match value {
            Some(value) => self.commit(here, query, value, reads).0,
            None => Found::Final(Self::confirm(query)),
        };
        here.stop_reading(reads);
        found
    }

    /// Gives the value that stands, and whether it is this one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn commit<'t>(
        &self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
        mut value: V,
        reads: Reads,
    ) -> (Found<'t, V>, bool) {
        let Query {
            memos, instance, ..
        } = *query;
        #[cfg(feature = "inspect")]
        if here.context.replays()
            && let Some(stored) = query.end_replay()
        {
            return (Found::Final(stored), false);
        }
        if let Some(prior) = query.prior {
            return self.commit_over(query, prior, value, reads);
        }
        if let Some(graft) = (&mut value as &mut dyn Any).downcast_mut() {
            *graft = memos.agree_on(instance, *graft);
        }
        match memos.values.set(instance.index(), value) {
            Published::Won(value) => {
                if here.context.tracked {
                    Log::with(|log| log.computed(instance, reads));
                }
                (Found::Final(value), true)
            }
            Published::Lost(value) => (Found::Final(value), false),
            Published::Busy(value) => (Found::Own(value), false),
        }
    }

    /// A cell does not change within a revision, since its value may be lent out. So a value
    /// that differs from the prior one waits in the record until the next edit.
    #[inline(never)]
    fn commit_over<'t>(
        &self,
        query: &Query<'t, '_, P, V>,
        prior: RecordId,
        value: V,
        reads: Reads,
    ) -> (Found<'t, V>, bool) {
        let graph = &query.node.world().graph;
        let old = query.old_value();
        // Another thread may have found, meanwhile, that no edit reaches this value.
        if graph.is_trusted(prior) {
            return (Found::Final(old), false);
        }
        let outcome = if self.parts().abilities.same(old, &value) {
            Outcome::Same
        } else {
            Outcome::Changed(Box::new(value))
        };
        let (outcome, won) = graph.decide(prior, outcome);
        if won {
            Log::with(|log| {
                log.decided(prior);
                log.computed(query.instance, reads);
            });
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

impl<'t, P: Params, V> Query<'t, '_, P, V> {
    fn old_value(&self) -> &'t V {
        (self.memos.values.get(self.instance.index())).expect("a record has a value")
    }
}

impl<P: Params, V> Memos<P, V> {
    /// The first graft that any thread offers for this instance.
    fn agree_on(&self, instance: Instance, graft: Graft) -> Graft {
        let winner = self.winners().at(instance.index());
        // Release publishes the nodes of the graft, and acquire sees those of the winner.
        (winner.compare_exchange(0, graft.0, AcqRel, Acquire)).map_or_else(Graft, |_| graft)
    }
}
