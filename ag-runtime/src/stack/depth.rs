//! The stack check of a recursion over nodes.

use super::segment::{Floor, pointer};

/// Levels of small values need no closer look until they have taken this much stack together.
const STRIDE: usize = 32 << 10;

/// Where on the stack a recursion last took a close look.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth {
    top: usize,
    floor: Floor,
}

impl Depth {
    /// Goes on from a check at `top`, which found that the stack was above `floor`.
    #[inline]
    pub(crate) fn checked_at(top: usize, floor: Floor) -> Self {
        Self { top, floor }
    }

    /// Runs the next level, on a new stack segment if this one is nearly full.
    #[inline]
    pub fn deeper<R>(self, level: impl FnOnce(Depth) -> R) -> R {
        if self.has_room_for::<()>() {
            return level(self);
        }
        self.deeper_with::<(), R>(level)
    }

    /// Whether the next level, which moves a `T` about, can do without a close look.
    #[inline]
    pub(crate) fn has_room_for<T>(&self) -> bool {
        size_of::<T>() < 1024 && self.top.wrapping_sub(pointer()) < STRIDE
    }

    /// Takes a close look, and runs such a level where there is room for it.
    #[cold]
    #[inline(never)]
    pub(crate) fn deeper_with<T, R>(self, level: impl FnOnce(Depth) -> R) -> R {
        /// A large frame must not exist before the check.
        #[inline(never)]
        fn apart<R>(depth: Depth, level: impl FnOnce(Depth) -> R) -> R {
            level(depth)
        }
        // A debug build copies the value at each call.
        let floor = self.floor.below(self.top, 48 * size_of::<T>());
        let next = |floor| Self {
            top: pointer(),
            floor,
        };
        if floor.is_reached() {
            floor.on_new_segment(|floor| apart(next(floor), level))
        } else {
            apart(next(floor), level)
        }
    }
}
