//! The general way to a value, which serves every kind of attribute, tree and context.

use super::attribute::{Attribute, Parts};
use super::context::{Activation, AnyRef, Context};
use super::frame::Sort;
use super::query::{AsFound, Found, Query};
use super::session::approximations_read;
use super::unwinding::OnUnwind;
use crate::eval::fixed_point::NO_ENTRY;
use crate::eval::params::Params;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    #[inline]
    pub(super) fn evaluate<'t>(&'static self, query: &Query<'t, '_, P, V>) -> Found<'t, V> {
        query.node.context.in_session(|context| {
            let is_solving = context.activation.entry() != NO_ENTRY;
            if !query.table.is_plain() && (is_solving || self.parts().circular.is_some()) {
                self.solve_apart(context, query)
            } else {
                self.run_once(context, query)
            }
        })
    }

    #[inline(never)]
    fn solve_apart<'t>(
        &'static self,
        context: &Context<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        self.solve::<AsFound>(context, query)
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
        let (reads, approximations) = (context.start_reading(), approximations_read());
        let unwinding = OnUnwind(move || context.abandon_plain(approximations));
        let value =
            self.verify_or_compute(self.parts(), context, query, Sort::Ordinary, activation);
        unwinding.disarm();
        if approximations_read() == approximations {
            return self.conclude(query, value, reads);
        }
        // It counts as a part of its caller, with its reads. From now on it gets entries.
        query.table.note_cycle();
        Found::Approximate(value.expect("what is verified has read only final values"))
    }

    /// `None` if the value from before an edit is still right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verify_or_compute(
        &'static self,
        parts: &Parts<P, V>,
        context: &Context<'_>,
        query: &Query<'_, '_, P, V>,
        sort: Sort,
        activation: Activation,
    ) -> Option<V> {
        let (arguments, prior) = (query.arguments, query.prior);
        #[cfg(feature = "inspect")]
        let observed = context.is_observed().then(|| query.instance());
        self.enter(
            context.at(query.node.key),
            arguments,
            sort,
            activation,
            move |node| {
                if prior.is_some_and(|prior| node.context.verify(prior)) {
                    return None;
                }
                #[cfg(feature = "inspect")]
                if let Some(instance) = observed {
                    return Some(self.compute_in_view(node, arguments, instance));
                }
                Some((parts.compute)(node, arguments))
            },
        )
    }

    #[inline]
    pub(super) fn compute(&self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V {
        (self.parts().compute)(node, arguments)
    }
}
