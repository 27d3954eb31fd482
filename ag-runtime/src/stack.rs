//! Recursion that follows the user's data, on a stack that grows.

/// What is always left for the user's code between two checks.
pub(crate) const RED_ZONE: usize = 256 << 10;
pub(crate) const SEGMENT: usize = 8 << 20;

/// An address near the top of the stack, which grows downward.
#[inline(always)]
pub(crate) fn pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

/// The address below which the red zone of the present stack begins.
#[inline]
pub(crate) fn floor() -> usize {
    // Loom's threads run on stacks of its own.
    if cfg!(ag_loom) {
        return 0;
    }
    match stacker::remaining_stack() {
        Some(remaining) => pointer().saturating_sub(remaining) + RED_ZONE,
        None => usize::MAX,
    }
}

/// A recursion counter that checks the stack at every eighth level.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth(u32);

impl Depth {
    /// Runs the next level, on a new stack segment if this one is nearly full.
    #[inline(always)]
    pub fn deeper<R>(self, level: impl FnOnce(Depth) -> R) -> R {
        let next = Depth(self.0.wrapping_add(1));
        if next.0.is_multiple_of(8) && pointer() < floor() {
            on_new_segment(|| level(next))
        } else {
            level(next)
        }
    }
}

#[cold]
#[inline(never)]
pub(crate) fn on_new_segment<R>(work: impl FnOnce() -> R) -> R {
    stacker::grow(SEGMENT, work)
}
