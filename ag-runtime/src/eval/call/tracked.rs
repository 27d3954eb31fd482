//! The short way to a value in a tree that tracks reads.
//!
//! Within a window an equation needs no frame of its own here either. But it needs a context of
//! its own, since that is how the reads of its parallel jobs find their way back to it.

use super::attribute::Attribute;
use super::context::{AnyRef, Context};
use super::session::Innermost;
use super::world::Memos;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::Log;
use crate::memo::Published;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// The value, if it is known to be right, or is new and needs no frame. In a fixed point
    /// that may be a provisional one, as in `Memos::publish`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn find_tracked<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Option<&'t V> {
        let context = node.context;
        if !context.tracked || context.is_observed() {
            return None;
        }
        context.unwind_if_cancelled();
        let (slot, memos) = node.world().slot_and_memos(self, node.key)?;
        let index = memos.index(node.key, arguments);
        let instance = Instance::new(slot, index);
        if let Some(value) = memos.value(index) {
            let value = context.world().graph.current(instance, value)?;
            context.note(instance);
            return Some(value);
        }
        if memos.is_frameless() && Self::needs_no_frame(node, arguments) && context.is_innermost() {
            return Some(self.compute_tracked(node, arguments, memos, instance));
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compute_tracked<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
        memos: &'t Memos<P, V>,
        instance: Instance,
    ) -> &'t V {
        let context = node.context;
        context.gather_reads_of_jobs();
        let reads = Log::with(|log| log.start());
        let value = {
            let inner = context.in_same_frame();
            let _innermost = Innermost::new(&inner);
            let unfinished = Unfinished {
                context,
                inner: &inner,
            };
            let value = (self.parts().compute)(inner.at(node.key), arguments);
            if inner.is_tainted() {
                // Its reads stay, and count for the caller.
                std::hint::cold_path();
                memos.require_frames();
                return context.keep(value);
            }
            std::mem::forget(unfinished);
            value
        };
        let value = match memos.values.set(instance.index(), value) {
            Published::Won(value) => {
                Log::with(
                    #[inline(always)]
                    |log| log.computed(instance, reads),
                );
                return value;
            }
            Published::Lost(value) => value,
            Published::Busy(value) => context.keep(value),
        };
        Log::with(|log| log.stop(reads));
        context.note(instance);
        value
    }
}

/// Tells the caller of an equation that failed, or read an approximation.
struct Unfinished<'c> {
    context: &'c Context<'c>,
    inner: &'c Context<'c>,
}

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        // Its other jobs then get frames, which is where they learn of a failure.
        self.context.close_window();
        if self.inner.is_tainted() {
            self.context.taint();
        }
    }
}
