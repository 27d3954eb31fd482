//! One run of an equation on the general path.

use super::attribute::Attribute;
use super::context::{Activation, AnyRef, Context};
use super::frame::Sort;
use super::query::Query;
use super::report;
use crate::eval::fixed_point::{NO_ENTRY, OnCycle, Solver};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use std::cell::RefMut;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// `None` if the value from before an edit is still right.
    #[inline(never)]
    pub(super) fn verify_or_compute(
        &'static self,
        context: &Context<'_>,
        query: &Query<'_, '_, P, V>,
        (sort, activation): (Sort, Activation),
    ) -> Option<V> {
        let node = context.at(query.node.key);
        self.enter(node, query.arguments, sort, activation, move |node| {
            if let Some(prior) = query.prior
                && node.context.verify(prior)
            {
                return None;
            }
            #[cfg(feature = "inspect")]
            if node.context.is_observed() {
                return Some(self.compute_in_view(node, query.arguments, query.instance()));
            }
            Some(self.compute(node, query.arguments))
        })
    }

    #[inline]
    pub(super) fn compute(&self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> V {
        (self.parts().compute)(node, arguments)
    }
}

impl<'t> Context<'t> {
    /// The solver, unless an equation has swallowed an unwinding that left it inconsistent.
    #[inline]
    pub(super) fn sound_solver(&self, instance: Instance) -> RefMut<'t, Solver> {
        self.sound(self.solver(), instance)
    }

    /// The same, for a caller that has the solver at hand.
    #[inline]
    pub(super) fn sound<'s>(
        &self,
        solver: RefMut<'s, Solver>,
        instance: Instance,
    ) -> RefMut<'s, Solver> {
        if solver.is_broken {
            drop(solver);
            report::caught_in_cycle(self.world(), instance).raise();
        }
        solver
    }

    /// How this context calls the equation of `entry`.
    #[inline]
    pub(super) fn call_of(
        &self,
        entry: u32,
        instance: Instance,
        on_cycle: OnCycle,
    ) -> (Sort, Activation) {
        let sort = match on_cycle {
            OnCycle::Follows => Sort::Ordinary,
            _ => Sort::Circular,
        };
        (
            sort,
            Activation::new(instance, entry, self.activation.depth() + 1),
        )
    }

    /// Whether the running equation's result will be provisional.
    pub(super) fn has_read_approximations(&self) -> bool {
        let entry = self.activation.entry();
        entry != NO_ENTRY && self.solver().at(entry).low != NO_ENTRY
    }
}
