//! The general way to a value, which serves every kind of attribute, tree and context.

use super::attribute::Attribute;
use super::context::Context;
use super::frame::Sort;
use super::query::{Found, Query};
use super::unwinding::PlainRun;
use crate::eval::fixed_point::NO_ENTRY;
use crate::eval::params::Params;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    #[inline(never)]
    pub(super) fn evaluate<'t>(&'static self, query: &Query<'t, '_, P, V>) -> Found<'t, V> {
        query.node.context.in_session(|context| {
            if let Some(cyclic) = &self.parts().circular {
                (cyclic.solving.solve)(self, context, query)
            } else if !query.table.is_plain() && context.activation.entry() != NO_ENTRY {
                self.follow(context, query)
            } else {
                self.run_once(context, query)
            }
        })
    }

    /// Evaluates an attribute that is not known to be on a cycle.
    #[inline(never)]
    fn run_once<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        let mut activation = context.activation;
        if Self::makes_nodes() {
            activation.instance = query.instance();
        }
        let (reads, run) = (context.start_reading(), PlainRun::begin(context));
        let value = self.verify_or_compute(context, query, (Sort::Ordinary, activation));
        if run.end() {
            return self.conclude(query, value, reads);
        }
        // It counts as a part of its caller, with its reads. From now on it gets entries.
        query.table.note_cycle();
        Found::Approximate(value.expect("what is verified has read only final values"))
    }
}
