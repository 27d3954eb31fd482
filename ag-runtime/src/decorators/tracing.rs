//! Printing what is computed.

use super::Decorated;
use crate::eval::AnyRef;
use std::fmt::Debug;

/// Prints each value of the equations, or of the inner decorators, to stderr when it is computed.
///
/// ```
/// use ag_runtime::{decorators::trace, prelude::*};
///
/// #[derive(Node)]
/// struct Square {
///     side: u32,
/// }
///
/// #[aspect]
/// impl SquareRef<'_> {
///     #[syn_attr]
///     #[decorate(trace)]
///     fn volume(self, height: u32) -> u32 {
///         self.side().pow(2) * height
///     }
/// }
///
/// // Prints `volume(2) at Square#0 = 18`.
/// assert_eq!(Tree::new(Square { side: 3 }).root().volume(2), 18);
/// ```
pub fn trace<'t, V: Debug>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>) -> V {
    trace_steps(attribute, node, Decorated::inner)
}

/// Applies `decorator`, and prints its value at each node that it goes through.
///
/// ```
/// use ag_runtime::decorators::{at_root, trace_steps};
/// use ag_runtime::prelude::*;
///
/// #[derive(Node)]
/// struct Doll {
///     size: u32,
///     inner: Option<Box<Doll>>,
/// }
///
/// #[aspect]
/// impl DollRef<'_> {
///     #[syn_attr]
///     #[decorate(trace_steps(at_root))]
///     fn largest(self) -> u32 {
///         self.size()
///     }
/// }
///
/// let tree = Tree::new(Doll { size: 9, inner: Some(Doll { size: 4, inner: None }.into()) });
/// // Prints `largest at Doll#0 = 9`, then `largest at Doll#1 = 9`.
/// assert_eq!(tree.root().inner().unwrap().largest(), 9);
/// ```
pub fn trace_steps<'a, 't, V: Debug>(
    attribute: Decorated<'a, 't, V>,
    node: AnyRef<'t>,
    decorator: impl FnOnce(Decorated<'a, 't, V>, AnyRef<'t>) -> V,
) -> V {
    let value = decorator(attribute, node);
    eprintln!("{attribute:?} at {node:?} = {value:?}");
    value
}
