//! Asking an attribute for its value without knowing its types.

use super::Seen;
use crate::eval::call::attribute::Attribute;
use crate::eval::call::context::{AnyRef, Context};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::Outcome;
use crate::memo::Column;
use std::any::Any;

/// Owned arguments, each of the type that [`Params::types`] names.
pub(crate) type Supply = std::vec::IntoIter<Box<dyn Any>>;

pub(crate) trait Reflect: Sync {
    fn evaluate(&'static self, node: AnyRef<'_>, arguments: Supply, take: &mut dyn FnMut(Seen<'_>));

    /// Calls `take` only if the value is stored, and known to be up to date.
    fn peek(&'static self, node: AnyRef<'_>, arguments: Supply, take: &mut dyn FnMut(Seen<'_>));
}

impl<P: Params, V: Send + Sync + 'static> Reflect for Attribute<P, V> {
    fn evaluate(
        &'static self,
        node: AnyRef<'_>,
        mut arguments: Supply,
        take: &mut dyn FnMut(Seen<'_>),
    ) {
        let (parts, owned) = (self.parts(), P::assemble(&mut arguments));
        if parts.info.cached {
            take(self.seen(self.get_ref(node, P::borrow(&owned))));
        } else {
            take(self.seen(&self.uncached(node, P::borrow(&owned), &parts.compute)));
        }
    }

    fn peek(
        &'static self,
        node: AnyRef<'_>,
        mut arguments: Supply,
        take: &mut dyn FnMut(Seen<'_>),
    ) {
        let Some(memos) = node.world().existing_memos(self, node.key) else {
            return;
        };
        let instance = Instance::new(
            self.slot(node.key),
            memos.index(node.key, P::borrow(&P::assemble(&mut arguments))),
        );
        if let Some(value) = node.context.stored(instance, &memos.values) {
            take(self.seen(value));
        }
    }
}

impl Context<'_> {
    /// As `known`, but it verifies nothing.
    pub(super) fn stored<'t, V: 'static>(
        &'t self,
        instance: Instance,
        values: &'t Column<V>,
    ) -> Option<&'t V> {
        let (graph, value) = (&self.world().graph, values.get(instance.index())?);
        let Some(record) = graph.find(instance) else {
            return Some(value);
        };
        let trusted = || graph.is_trusted(record).then_some(&Outcome::Same);
        Some(graph.outcome(record).or_else(trusted)?.value_or(value))
    }
}
