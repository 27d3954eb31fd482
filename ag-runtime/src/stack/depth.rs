//! The stack check of a recursion over nodes.

use super::segment::{Floor, pointer};

/// Where on the stack one level of a recursion stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth {
    top: usize,
    floor: Floor,
}

impl Depth {
    /// Runs the next level, on a new stack segment if this one is nearly full.
    #[inline]
    pub fn deeper<R>(self, level: impl FnOnce(Depth) -> R) -> R {
        self.deeper_by(0, level)
    }

    /// The same, for a level that moves a `T` about. A debug build copies it at each call.
    #[inline]
    pub(crate) fn deeper_with<T, R>(self, level: impl FnOnce(Depth) -> R) -> R {
        /// A large frame must not exist before the check.
        #[inline(never)]
        fn apart<R>(depth: Depth, level: impl FnOnce(Depth) -> R) -> R {
            level(depth)
        }
        if size_of::<T>() < 1024 {
            self.deeper(level)
        } else {
            self.deeper_by(48 * size_of::<T>(), |depth| apart(depth, level))
        }
    }

    #[inline]
    fn deeper_by<R>(self, need: usize, level: impl FnOnce(Depth) -> R) -> R {
        let floor = self.floor.below(self.top, need);
        let next = |floor| Self {
            top: pointer(),
            floor,
        };
        if floor.is_reached() {
            floor.on_new_segment(|floor| level(next(floor)))
        } else {
            level(next(floor))
        }
    }
}
