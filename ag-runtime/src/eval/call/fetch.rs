//! Asking for a value: the path that is inlined into every attribute, and the short cuts behind
//! it. What none of them serves goes on in `query`.

use super::attribute::Attribute;
use super::context::AnyRef;
use super::frame::{Call, SMALL_ARGUMENTS};
use super::query::{Found, Query};
use super::solver::NO_ENTRY;
use super::world::Memos;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::memo::Published;
use std::sync::Arc;

/// An empty cell, where cells can be read and written directly.
type Vacancy<'t, P, V> = (&'t Memos<P, V>, u32);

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
            Err(Some(cell)) => self.get_missing(node, arguments, cell, compute),
            Err(None) => self.get_slowly(node, arguments),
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
            Err(Some(cell)) => self.get_ref_missing(node, arguments, cell, compute),
            Err(None) => self.get_ref_slowly(node, arguments),
        }
    }

    /// All that is inlined where an attribute is called.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up<'t>(
        &self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Result<&'t V, Option<Vacancy<'t, P, V>>> {
        let memos = self.unattended_memos(node).ok_or(None)?;
        let index = memos.index(node.key, arguments);
        memos.value(index).ok_or(Some((memos, index)))
    }

    #[inline(never)]
    fn get_missing<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        (memos, index): Vacancy<'t, P, V>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        if memos.is_frameless() && Self::needs_no_frame(node, arguments) {
            match memos.publish(node.context, index, compute(node, arguments)) {
                Published::Won(value) | Published::Lost(value) => value.clone(),
                Published::Busy(value) => value,
            }
        } else if self.is_circular() {
            self.get_circular(node, arguments, memos, index)
        } else if memos.is_frameless() && !node.context.is_solving() {
            self.fill_in_frame(node, arguments, memos, index).clone()
        } else {
            self.get_in_full(node, arguments)
        }
    }

    #[inline(never)]
    fn get_ref_missing<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        (memos, index): Vacancy<'t, P, V>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> &'t V {
        if memos.is_frameless() && Self::needs_no_frame(node, arguments) {
            lend(
                node,
                memos.publish(node.context, index, compute(node, arguments)),
            )
        } else if memos.is_frameless() && !node.context.is_solving() {
            self.fill_in_frame(node, arguments, memos, index)
        } else {
            self.get_ref_slowly(node, arguments)
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn needs_no_frame(node: AnyRef<'_>, arguments: P::Ref<'_>) -> bool {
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

    #[inline(never)]
    fn get_slowly(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V
    where
        V: Clone,
    {
        if let Some(value) = self.find_tracked(node, arguments) {
            return value.clone();
        }
        self.get_in_full(node, arguments)
    }

    /// `get_in_full` for an empty cell of a circular attribute, with all that is known folded in.
    #[inline(never)]
    fn get_circular(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        memos: &Memos<P, V>,
        index: u32,
    ) -> V
    where
        V: Clone,
    {
        let Some(here) = node.context.here() else {
            return self.get_in_full(node, arguments);
        };
        let slot = self.slot(node.key);
        let query = Query {
            node,
            arguments,
            memos,
            instance: Instance::new(slot, index),
            prior: None,
        };
        self.solve_inline::<true>(here, &query, V::clone)
            .into_owned()
    }

    /// Fills an empty cell of an ordinary attribute, outside all windows and fixed points.
    #[inline(never)]
    fn fill_in_frame<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
        memos: &'t Memos<P, V>,
        index: u32,
    ) -> &'t V {
        let slot = self.slot(node.key);
        let call = Call::memoized(Instance::new(slot, index), node.key, NO_ENTRY, false);
        let compute = &self.parts().compute;
        let mut new_session = None;
        let here = node.context.here_or_untracked(&mut new_session);
        let value = here.enter(call, P::bytes(arguments), |frame| {
            compute(frame.at(node.key), arguments)
        });
        lend(node, memos.values.set(index, value))
    }

    #[inline(never)]
    fn get_in_full(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V
    where
        V: Clone,
    {
        self.ask(node, arguments).into_owned()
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
}

#[inline(always)]
fn lend<'t, V: Send + Sync + 'static>(node: AnyRef<'t>, published: Published<'t, V>) -> &'t V {
    match published {
        Published::Won(value) | Published::Lost(value) => value,
        Published::Busy(value) => node.context.keep(value),
    }
}
