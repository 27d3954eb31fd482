//! Running an equation that has no memo.

use super::attribute::{Attribute, stack_needed};
use super::context::AnyRef;
use super::frame::Sort;
use crate::eval::params::Params;
use crate::stack;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Runs `equation` with no memo: as a part of the caller, on a stack that is looked after.
    #[inline]
    pub(crate) fn uncached<'a, R: 'static>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        equation: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> R,
    ) -> R {
        if const { stack_needed::<P, R>() > 0 } {
            let need = stack_needed::<P, R>();
            return stack::with_room(need, || self.uncached_in_frame(node, arguments, equation));
        }
        if !Self::needs_no_frame::<R>(node.context, arguments) {
            return self.uncached_in_frame(node, arguments, equation);
        }
        if !node.context.mode.direct {
            node.context.unwind_if_cancelled();
        }
        Self::uncached_in_window(node, arguments, equation)
    }

    /// Not inlined, or the equation's locals would take the caller's stack before it is checked.
    #[inline(never)]
    fn uncached_in_window<'a, R>(
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        equation: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> R,
    ) -> R {
        let result = equation(node, arguments);
        // A tail call would turn endless recursion into a loop, which reaches no limit.
        std::hint::black_box(());
        result
    }

    #[inline(never)]
    fn uncached_in_frame<'a, R: 'static>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        equation: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> R,
    ) -> R {
        node.context.in_session(|context| {
            let (sort, activation) = (Sort::Uncached, context.activation);
            self.enter_frame(context.at(node.key), arguments, sort, activation, |node| {
                #[cfg(feature = "inspect")]
                if node.context.is_observed() {
                    return self.run_in_view(node, arguments, None, || equation(node, arguments));
                }
                equation(node, arguments)
            })
        })
    }
}
