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
        let floor = self.floor.below(self.top, 0);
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
