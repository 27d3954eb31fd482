//! What an aspect expands to in the editor.

/// Gives the user's code a `self`, and adds no name to their scope. rustc never sees an `impl` of
/// it. `Local` lets a crate write one for the handle of another.
pub trait Sketch<Local: ?Sized> {
    #[doc(hidden)]
    fn __sketch(self);
}
