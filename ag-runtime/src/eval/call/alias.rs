//! Entries of circular attributes whose arguments must not get a number yet.
//!
//! A memo table keeps numbered arguments for good, and a recursion without end would fill it. So
//! where a call is very deep, or its arguments large, they get their number only when it returns.

use super::context::Context;
use super::frame::SMALL_ARGUMENTS;
use super::query::Query;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::world::Address;
use crate::tree::NodeKey;
use rustc_hash::FxHasher;
use std::hash::Hasher;

pub(super) const DEEP: u32 = 256;

type Call<P> = (NodeKey, <P as Params>::Owned);

impl<P: Params, V: 'static> Query<'_, '_, P, V> {
    /// What the solver of `context` calls this query: its instance, or an alias.
    #[inline]
    pub(super) fn instance_or_alias(&self, context: &Context<'_>) -> Instance {
        let is_suspect =
            context.activation.depth() > DEEP || P::bytes(self.arguments) > SMALL_ARGUMENTS;
        if (is_suspect || context.solver().has_unnumbered)
            && let Some(alias) = self.alias(context, is_suspect)
        {
            return alias;
        }
        self.instance()
    }

    #[inline(never)]
    fn alias(&self, context: &Context<'_>, is_suspect: bool) -> Option<Instance> {
        let mut hasher = FxHasher::with_seed(self.node.key.index() as usize);
        P::hash(self.arguments, &mut hasher);
        let alias = Instance::alias(self.table.slot, hasher.finish() as u32);
        if let Some((node, arguments)) = context.solver().held_call::<Call<P>>(alias) {
            return (*node == self.node.key && P::matches(arguments, self.arguments))
                .then_some(alias);
        }
        // A job finds out by instances whether it is on the cycle of its equation.
        let is_job = context.session.is_some_and(|it| it.spawner.is_some());
        let is_new = matches!(self.address.get(), Address::Unnumbered(_));
        (is_suspect && is_new && !is_job && !context.is_observed()).then_some(alias)
    }

    /// Comes before the first run of an entry that goes by an alias.
    #[inline(never)]
    pub(super) fn hold_call(&self, context: &Context<'_>, entry: u32) {
        let call: Call<P> = (self.node.key, P::own(self.arguments));
        context.solver().hold_call(entry, call);
    }
}
