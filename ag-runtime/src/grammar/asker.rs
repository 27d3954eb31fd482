//! `index = …` and `asker = …` on an inherited equation.

use crate::error::{Error, ErrorKind};
use crate::eval::AnyRef;
use crate::node::{Handle, owner};
use crate::tree::{NodeKey, Place};
use crate::values::{Live, wrap};

/// The child for which an inherited equation runs.
#[derive(Clone, Copy)]
pub struct Asker {
    /// Its place in its list, if the equation has an `index`.
    pub index: usize,
    pub(super) child: Option<NodeKey>,
}

impl Asker {
    /// For an equation that runs for no one child.
    pub const NONE: Self = Self {
        index: 0,
        child: None,
    };

    /// The child of `parent`, as the handle `H`. The equation is at `place`.
    #[inline]
    pub fn child<H: Handle<'static>>(self, parent: AnyRef<'_>, place: Place) -> Live<'_, H> {
        let child = parent.with(
            self.child
                .expect("an equation with `asker` runs for each child"),
        );
        match owner::<H>() {
            Some(wanted) if wanted.kind() != child.key.kind() => {
                parent.fail(other_type(child, wanted.schema.name, place))
            }
            _ => wrap::<H>(child),
        }
    }
}

#[cold]
fn other_type(child: AnyRef<'_>, wanted: &str, place: Place) -> Error {
    let message = format!(
        "the equation at {place} takes its `asker` as a handle of {wanted}, but covers {child:?}\n\
         help: take an `AnyRef`, or name only children of that type in `child`"
    );
    Error::new(ErrorKind::Unsupported, message)
}
