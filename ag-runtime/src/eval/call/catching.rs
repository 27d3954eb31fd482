//! Catching a failure, in a query or in an equation.

use super::session::with_innermost;
use crate::error::{self, Error};
use crate::eval::instance::Instance;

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
        if context.tracked {
            context.note(Instance::CATCH);
        }
    });
    error::catch(query)
}
