//! Running an equation that has no memo.

use super::attribute::Attribute;
use super::context::AnyRef;
use super::frame::{Call, Sort};
use crate::eval::instance::Instance;
use crate::eval::params::Params;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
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
                instance: Instance::new(self.slot(node.key), node.key.index()),
                node: node.key,
                entry: here.entry(),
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
}
