//! Catching a failure, in a query or in an equation.

use super::context::{Context, with_innermost};
use super::report;
use crate::error::{self, CycleMember, Error, ErrorKind};
use std::sync::PoisonError;

/// Runs `query`, and turns a failure of the library into an [`Error`], with nothing on stderr.
///
/// The tree stays right and usable. A panic in your own equation is not the library's failure,
/// and passes through.
///
/// ```
/// use ag_runtime::{ErrorKind, catch, prelude::*};
///
/// #[derive(Node)]
/// struct Constant;
///
/// #[aspect]
/// impl ConstantRef<'_> {
///     #[syn_attr]
///     fn value(self) -> i64 {
///         self.value() + 1
///     }
/// }
///
/// # fn main() {
/// let tree = Tree::new(Constant);
/// let error = catch(|| tree.root().value()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cycle);
/// # }
/// ```
pub fn catch<T>(query: impl FnOnce() -> T) -> Result<T, Error> {
    with_innermost(|context| {
        error::catch(query).inspect_err(|error| {
            context.inspect(|context| context.examine_catch(error));
        })
    })
}

impl Context<'_> {
    /// Reports it, if someone asks, when the running equation has caught a failure that it might
    /// not have met from another entry point. Near such a failure, each call has a frame.
    #[cold]
    fn examine_catch(&self, failure: &Error) {
        let Some(call) = self.frame.map(|frame| frame.call) else {
            return;
        };
        let world = call.world;
        let catches = || (world.doubtful_catches.lock()).unwrap_or_else(PoisonError::into_inner);
        if catches().is_none() {
            return;
        }
        let signature = world.catalog.slots[call.slot as usize].attribute;
        let is_own = |member: &CycleMember| {
            member.node == world.store.id(call.node)
                && signature.is_some_and(|it| it.info.name == member.attribute)
                && member.arguments == call.arguments.show()
        };
        if failure.kind() == ErrorKind::Limit || failure.cycle().iter().any(is_own) {
            let report = report::doubtful_catch(call, failure);
            catches()
                .iter_mut()
                .for_each(|list| list.push(report.clone()));
        }
    }
}
