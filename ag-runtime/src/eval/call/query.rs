//! The general way to a value, which serves every kind of attribute, tree and context.

use super::attribute::Attribute;
use super::context::{AnyRef, Context};
use super::frame::{Call, Here};
use super::solver::NO_ENTRY;
use super::verify::Known;
use super::world::Memos;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::RecordId;
use std::sync::Arc;

pub(in crate::eval) enum Found<'t, V> {
    Final(&'t V),
    /// Final, but in no cell: another thread was storing an equal value at that moment.
    Own(V),
    /// The present value of a circular attribute in an unfinished fixed point.
    Approximate(V),
    /// The value of an ordinary attribute that read an approximation.
    Provisional(Arc<V>),
}

impl<V> Found<'_, V> {
    pub(in crate::eval) fn is_final(&self) -> bool {
        matches!(self, Self::Final(_) | Self::Own(_))
    }

    #[inline(always)]
    pub(in crate::eval) fn into_owned(self) -> V
    where
        V: Clone,
    {
        match self {
            Self::Final(value) => value.clone(),
            Self::Own(value) | Self::Approximate(value) => value,
            Self::Provisional(value) => V::clone(&value),
        }
    }
}

/// An instance that has no value yet, with all that is needed to compute it.
pub(in crate::eval) struct Query<'t, 'a, P: Params, V> {
    pub(in crate::eval) node: AnyRef<'t>,
    pub(in crate::eval) arguments: P::Ref<'a>,
    pub(in crate::eval) memos: &'t Memos<P, V>,
    pub(in crate::eval) instance: Instance,
    /// Its record from an earlier revision, whose value may still be right.
    pub(in crate::eval) prior: Option<RecordId>,
}

impl<P: Params, V> Query<'_, '_, P, V> {
    #[inline(always)]
    pub(in crate::eval) fn call(&self, entry: u32, circular: bool) -> Call {
        Call::memoized(self.instance, self.node.key, entry, circular)
    }
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// `find`, for the user's code.
    #[inline(always)]
    pub(in crate::eval) fn ask<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Found<'t, V> {
        #[cfg(feature = "inspect")]
        if node.context.watch.is_on() {
            return self.find_in_view(node, arguments);
        }
        self.find(node, arguments)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn find<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Found<'t, V> {
        let context = node.context;
        let memos = node.world().memos(self, node.key);
        let instance = Instance::new(self.slot(node.key), memos.index(node.key, arguments));
        let found = match context.known(instance, &memos.values) {
            Known::Value(value) => Found::Final(value),
            Known::Unknown(prior) => {
                let query = Query {
                    node,
                    arguments,
                    memos,
                    instance,
                    prior,
                };
                context.in_session(|here| self.evaluate(here, &query))
            }
        };
        if context.tracked && found.is_final() {
            context.note(instance);
        }
        found
    }

    #[inline]
    pub(in crate::eval) fn evaluate<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        if here.entry() != NO_ENTRY || self.is_circular() {
            return self.solve(here, query);
        }
        let reads = here.start_reading();
        let call = query.call(NO_ENTRY, false);
        let value = here.enter(call, P::bytes(query.arguments), |frame| {
            let confirmed = query.prior.is_some_and(|prior| frame.verify(prior));
            (!confirmed).then(|| self.compute(frame, call, query.arguments))
        });
        self.conclude(here, query, value, reads)
    }

    /// Runs the equation, in the frame that was entered for it.
    #[inline(always)]
    pub(in crate::eval) fn compute(
        &'static self,
        frame: &Context<'_>,
        call: Call,
        arguments: P::Ref<'_>,
    ) -> V {
        let node = frame.at(call.node);
        let equation = || (self.parts().compute)(node, arguments);
        #[cfg(feature = "inspect")]
        if frame.watch.is_on() {
            return self.run_in_view(node, arguments, Some(call.instance), equation);
        }
        equation()
    }
}
