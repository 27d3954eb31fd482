//! Asking for a value: the path that is inlined into every attribute, and the one behind it.

use super::attribute::Attribute;
use super::catalog::Instance;
use super::context::{AnyRef, Context};
use super::frame::{Call, Here, SMALL_ARGUMENTS, Sort};
use super::graph::RecordId;
use super::params::Params;
use super::solver::NO_ENTRY;
use super::verify::Known;
use super::world::Memos;
use crate::memo::Published;
use std::sync::Arc;

pub(super) enum Found<'t, V> {
    Final(&'t V),
    /// Final, but in no cell: another thread was storing an equal value at that moment.
    Own(V),
    /// The present value of a circular attribute in an unfinished fixed point.
    Approximate(V),
    /// The value of an ordinary attribute that read an approximation.
    Provisional(Arc<V>),
}

impl<V> Found<'_, V> {
    pub(super) fn is_final(&self) -> bool {
        matches!(self, Self::Final(_) | Self::Own(_))
    }
}

/// An empty cell, where cells can be read and written directly.
type Vacancy<'t, P, V> = Option<(&'t Memos<P, V>, u32)>;

/// An instance that has no value yet, with all that is needed to compute it.
pub(super) struct Query<'t, 'a, P: Params, V> {
    pub(super) node: AnyRef<'t>,
    pub(super) arguments: P::Ref<'a>,
    pub(super) memos: &'t Memos<P, V>,
    pub(super) instance: Instance,
    /// Its record from an earlier revision, whose value may still be right.
    pub(super) prior: Option<RecordId>,
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    #[inline]
    pub(crate) fn get(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V
    where
        V: Clone,
    {
        self.get_with(node, arguments, |node, arguments| {
            (self.parts().compute)(node, arguments)
        })
    }

    #[inline]
    pub(crate) fn get_ref<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> &'t V {
        self.get_ref_with(node, arguments, |node, arguments| {
            (self.parts().compute)(node, arguments)
        })
    }

    /// `compute` does what the installed function does; being known here, it can be inlined.
    #[inline(always)]
    pub(crate) fn get_with<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        match self.look_up(node, arguments) {
            Ok(value) => value.clone(),
            Err(cell) => self.get_missing(node, arguments, cell, compute),
        }
    }

    #[inline(always)]
    pub(crate) fn get_ref_with<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> &'t V {
        match self.look_up(node, arguments) {
            Ok(value) => value,
            Err(cell) => self.get_ref_missing(node, arguments, cell, compute),
        }
    }

    /// All that is inlined where an attribute is called.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up<'t>(
        &self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Result<&'t V, Vacancy<'t, P, V>> {
        let memos = self.unattended_memos(node).ok_or(None)?;
        let index = memos.index(node.key, arguments);
        memos.value(index).ok_or(Some((memos, index)))
    }

    #[inline(never)]
    fn get_missing<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        cell: Vacancy<'t, P, V>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        match cell {
            Some((memos, index))
                if memos.is_frameless() && Self::needs_no_frame(node, arguments) =>
            {
                match memos.publish(node.context, index, compute(node, arguments)) {
                    Published::Won(value) | Published::Lost(value) => value.clone(),
                    Published::Busy(value) => value,
                }
            }
            _ => self.get_slowly(node, arguments),
        }
    }

    #[inline(never)]
    fn get_ref_missing<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        cell: Vacancy<'t, P, V>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> &'t V {
        match cell {
            Some((memos, index))
                if memos.is_frameless() && Self::needs_no_frame(node, arguments) =>
            {
                match memos.publish(node.context, index, compute(node, arguments)) {
                    Published::Won(value) | Published::Lost(value) => value,
                    Published::Busy(value) => node.context.keep(value),
                }
            }
            _ => self.get_ref_slowly(node, arguments),
        }
    }

    #[inline(always)]
    pub(super) fn needs_no_frame(node: AnyRef<'_>, arguments: P::Ref<'_>) -> bool {
        P::bytes(arguments) <= SMALL_ARGUMENTS && node.context.in_window()
    }

    /// The cells, where they can be read and written directly.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unattended_memos<'t>(&self, node: AnyRef<'t>) -> Option<&'t Memos<P, V>> {
        if node.context.is_attentive() {
            return None;
        }
        node.world().existing_memos(self, node.key)
    }

    /// The stored value, without computing it. Always `None` in a tree that tracks reads.
    #[inline(always)]
    pub(crate) fn peek<'t>(&self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> Option<&'t V> {
        if node.context.tracked {
            return None;
        }
        let memos = node.world().existing_memos(self, node.key)?;
        memos.values.get(memos.index(node.key, arguments))
    }

    /// Stores what `compute` would give, in a tree that does not track reads.
    #[inline]
    pub(crate) fn offer(&self, node: AnyRef<'_>, arguments: P::Ref<'_>, value: V) {
        debug_assert!(!node.context.tracked);
        let memos = node.world().memos(self, node.key);
        memos.values.set(memos.index(node.key, arguments), value);
    }

    /// Runs `equation` with no memo: as a part of the caller, on a stack that is looked after.
    #[inline(always)]
    pub(crate) fn uncached<'a, R: 'static>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        equation: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> R,
    ) -> R {
        if Self::needs_no_frame(node, arguments) {
            if node.context.tracked {
                node.context.unwind_if_cancelled();
            }
            return equation(node, arguments);
        }
        self.uncached_in_frame(node, arguments, equation)
    }

    #[inline(never)]
    fn uncached_in_frame<'a, R: 'static>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        equation: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> R,
    ) -> R {
        node.context.in_session(|here| {
            let call = Call {
                instance: Instance {
                    slot: self.slot(node.key),
                    index: node.key.index(),
                },
                node: node.key,
                entry: here.entry,
                sort: if P::KEYED {
                    Sort::UncachedWithArguments
                } else {
                    Sort::Uncached
                },
            };
            here.enter(call, P::bytes(arguments), |frame| {
                let node = frame.at(node.key);
                #[cfg(feature = "inspect")]
                if frame.watch.is_on() {
                    return self.run_in_view(node, arguments, None, || equation(node, arguments));
                }
                equation(node, arguments)
            })
        })
    }

    #[inline(never)]
    fn get_slowly(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V
    where
        V: Clone,
    {
        if let Some(value) = self.find_tracked(node, arguments) {
            return value.clone();
        }
        if let Some(value) = self.approximation(node) {
            return value;
        }
        self.get_in_full(node, arguments)
    }

    #[inline(never)]
    fn get_in_full(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V
    where
        V: Clone,
    {
        match self.ask(node, arguments) {
            Found::Final(value) => value.clone(),
            Found::Own(value) | Found::Approximate(value) => value,
            Found::Provisional(value) => V::clone(&value),
        }
    }

    #[inline(never)]
    fn get_ref_slowly<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> &'t V {
        if let Some(value) = self.find_tracked(node, arguments) {
            return value;
        }
        match self.ask(node, arguments) {
            Found::Final(value) => value,
            Found::Own(value) | Found::Approximate(value) => node.context.keep(value),
            Found::Provisional(value) => node.context.keep::<Arc<V>>(value),
        }
    }

    /// `find`, for the user's code.
    #[inline(always)]
    fn ask<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> Found<'t, V> {
        #[cfg(feature = "inspect")]
        if node.context.watch.is_on() {
            return self.find_in_view(node, arguments);
        }
        self.find(node, arguments)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> Found<'t, V> {
        let context = node.context;
        let memos = node.world().memos(self, node.key);
        let instance = Instance {
            slot: self.slot(node.key),
            index: memos.index(node.key, arguments),
        };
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
    pub(super) fn evaluate<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        if here.entry != NO_ENTRY || self.is_circular() {
            return self.solve(here, query);
        }
        let reads = here.start_reading();
        let value = here.enter(
            self.call(query, NO_ENTRY),
            P::bytes(query.arguments),
            |frame| {
                let confirmed = query.prior.is_some_and(|prior| frame.verify(prior));
                (!confirmed).then(|| self.compute(frame, query))
            },
        );
        self.conclude(here, query, value, reads)
    }

    /// Runs the equation, in the frame that was entered for it.
    #[inline(always)]
    pub(super) fn compute(&'static self, frame: &Context<'_>, query: &Query<'_, '_, P, V>) -> V {
        let node = frame.at(query.node.key);
        let equation = || (self.parts().compute)(node, query.arguments);
        #[cfg(feature = "inspect")]
        if frame.watch.is_on() {
            return self.run_in_view(node, query.arguments, Some(query.instance), equation);
        }
        equation()
    }

    #[inline(always)]
    pub(super) fn call(&self, query: &Query<'_, '_, P, V>, entry: u32) -> Call {
        let sort = match self.is_circular() {
            true => Sort::Circular,
            false => Sort::Ordinary,
        };
        Call {
            instance: query.instance,
            node: query.node.key,
            entry,
            sort,
        }
    }
}
