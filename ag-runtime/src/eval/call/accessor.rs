//! Asking for a value: all that is inlined where an attribute is called.

use super::attribute::{Attribute, stack_needed};
use super::context::AnyRef;
use super::query::{Borrowed, Cloned, Delivery};
use crate::eval::params::Params;
use crate::eval::world::{Address, MemoTable};
use crate::stack;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    #[inline]
    pub(crate) fn get(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V
    where
        V: Clone,
    {
        self.get_with(node, arguments, |node, it| self.compute(node, it))
    }

    #[inline]
    pub(crate) fn get_ref<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> &'t V {
        self.get_ref_with(node, arguments, |node, it| self.compute(node, it))
    }

    /// `compute` does what the installed function does; being known here, it can be inlined.
    #[inline]
    pub(crate) fn get_with<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        self.ask::<Cloned>(node, arguments, |table, address| {
            self.get_untracked::<Cloned>(node, arguments, table, address, compute)
        })
    }

    #[inline]
    pub(crate) fn get_ref_with<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        compute: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> &'t V {
        self.ask::<Borrowed>(node, arguments, |table, address| {
            self.get_untracked::<Borrowed>(node, arguments, table, address, compute)
        })
    }

    /// `get_with`, for a circular attribute that makes no nodes.
    #[inline]
    pub(crate) fn get_circular_with<'a>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        compute: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        self.ask::<Cloned>(node, arguments, |table, address| {
            self.get_approximation(node, arguments, table, address, compute)
        })
    }

    /// Reads the cell, and has `fill` do the rest if that is empty.
    #[inline]
    fn ask<'t, D: Delivery<'t, V>>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
        fill: impl FnOnce(&'t MemoTable<P, V>, Option<&Address<'t>>) -> D::Output,
    ) -> D::Output {
        if const { stack_needed::<P, V>() > 0 } {
            let need = stack_needed::<P, V>();
            return stack::with_room(need, || self.get_tracked::<D>(node, arguments));
        }
        if node.context.mode.direct
            && let Some(table) = self.existing_table(node.world(), node.key)
        {
            let address = table.address(node.key, arguments);
            return match table.get(address) {
                Some(value) => D::stored(value),
                None => fill(table, P::KEYED.then_some(&address)),
            };
        }
        self.get_tracked::<D>(node, arguments)
    }
}
