//! Where the present stack ends, and how to go on beyond that.

use std::cell::Cell;

/// What is always left for the user's code between two checks.
const RED_ZONE: usize = 512 << 10;
const SEGMENT: usize = 8 << 20;
/// A level of recursion that takes less stack than this needs no more than the red zone.
const SMALL_LEVEL: usize = 64 << 10;
/// Two checks that lie further apart are on different stacks.
const LARGEST_LEVEL: usize = 16 << 20;

/// An address near the top of the stack, which grows downward.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn pointer() -> usize {
    // The address of a local would do, but it costs its function a stack frame and its tail calls.
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: it only reads a register.
    unsafe {
        let pointer: u64;
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        pointer as usize
    }
    #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
    {
        let marker = std::mem::MaybeUninit::<u8>::uninit();
        marker.as_ptr().addr()
    }
}

/// The address below which the red zone of the present stack begins.
#[inline]
pub(crate) fn floor() -> usize {
    Floor::with_margin(RED_ZONE).address
}

/// Runs `work` on a new segment of the usual size.
pub(crate) fn on_new_segment<R>(work: impl FnOnce() -> R) -> R {
    Floor::default().on_new_segment(|_| work())
}

/// Runs `work`, which is known to take `need` bytes of stack.
#[inline]
pub(crate) fn with_room<R>(need: usize, work: impl FnOnce() -> R) -> R {
    let floor = Floor::default().below(0, need);
    if floor.is_reached() {
        floor.on_new_segment(|_| work())
    } else {
        work()
    }
}

thread_local! {
    static GROWN: Cell<usize> = const { Cell::new(0) };
}

/// The bytes of the segments that this thread is using.
#[inline]
pub(crate) fn grown() -> usize {
    GROWN.get()
}

/// The address at which a recursion must leave its stack. The margin below it grows with the
/// largest level so far, since one that was seen is likely to come again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    address: usize,
    margin: usize,
}

impl Default for Floor {
    /// That of no stack: `below` will look for the present one.
    fn default() -> Self {
        Self {
            address: usize::MAX,
            margin: RED_ZONE,
        }
    }
}

impl Floor {
    #[inline]
    fn with_margin(margin: usize) -> Self {
        // Loom's threads run on stacks of its own.
        if cfg!(ag_loom) {
            return Self { address: 0, margin };
        }
        let end = resident::end().or_else(|| pointer().checked_sub(stacker::remaining_stack()?));
        let address = end.map_or(usize::MAX, |end| end.saturating_add(margin));
        Self { address, margin }
    }

    /// The floor for the caller, if this is that of the level that began at `top`. The next level
    /// is known to take `need` bytes.
    #[inline]
    pub(crate) fn below(self, top: usize, need: usize) -> Self {
        let level = top.wrapping_sub(pointer());
        if level.max(need) < SMALL_LEVEL {
            self
        } else {
            self.widened(level, need)
        }
    }

    #[inline(never)]
    fn widened(self, level: usize, need: usize) -> Self {
        // A job, or the outermost level, is not on the stack of `top`.
        let is_on_same_stack = level < LARGEST_LEVEL
            && (self.address.saturating_sub(self.margin)..).contains(&pointer());
        let level = if is_on_same_stack { level } else { 0 };
        Self::with_margin(self.margin.max(RED_ZONE + 2 * level + need))
    }

    #[inline(always)]
    pub(crate) fn is_reached(self) -> bool {
        pointer() < self.address
    }

    /// The size of the next segment.
    fn segment(self) -> usize {
        SEGMENT.max(4 * self.margin)
    }

    /// Gives `work` the floor of the new segment.
    #[cold]
    #[inline(never)]
    pub(crate) fn on_new_segment<R>(self, work: impl FnOnce(Self) -> R) -> R {
        // Boxed, so that a large result is not copied about on the stack that is full.
        let (mut work, mut result) = (Some(work), None);
        switch(self.segment(), &mut || {
            let work = work.take().expect("a segment is entered once");
            result = Some(Box::new(work(Self::with_margin(self.margin))));
        });
        *result.expect("the work has run")
    }
}

fn switch(size: usize, work: &mut dyn FnMut()) {
    struct Restore(usize);

    impl Drop for Restore {
        fn drop(&mut self) {
            GROWN.set(self.0);
        }
    }

    let _restore = Restore(GROWN.replace(grown().saturating_add(size)));
    if size > SEGMENT || !resident::run(work) {
        stacker::grow(size, work);
    }
}

/// The one segment that a thread keeps. Without it, each query on a small stack would map its own.
#[cfg(all(
    any(unix, windows),
    any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")
))]
mod resident {
    use super::{SEGMENT, pointer};
    use corosensei::stack::{DefaultStack, Stack};
    use std::cell::{Cell, RefCell};

    thread_local! {
        static STACK: RefCell<Option<DefaultStack>> = const { RefCell::new(None) };
        static END: Cell<usize> = const { Cell::new(0) };
    }

    /// Where the segment ends, if the caller runs on it.
    #[inline]
    pub(super) fn end() -> Option<usize> {
        let end = END.get();
        (end != 0 && pointer().wrapping_sub(end) < SEGMENT).then_some(end)
    }

    /// False if the segment is in use, or cannot be had.
    pub(super) fn run(work: &mut dyn FnMut()) -> bool {
        let run = |stack: &RefCell<Option<DefaultStack>>| {
            let mut stack = stack.try_borrow_mut().ok()?;
            if stack.is_none() {
                *stack = map();
            }
            let stack = stack.as_mut()?;
            let _in_use = InUse::new(stack);
            corosensei::on_stack(stack, work);
            Some(())
        };
        STACK.try_with(run).is_ok_and(|ran| ran.is_some())
    }

    /// The user's own `stacker` does not know this segment. Below the thread's stack, it errs on
    /// the safe side and takes it to be full.
    fn map() -> Option<DefaultStack> {
        let mut above = Vec::new();
        loop {
            let stack = DefaultStack::new(SEGMENT).ok()?;
            if stack.base().get() < pointer() || above.len() == 16 {
                return Some(stack);
            }
            above.push(stack);
        }
    }

    struct InUse;

    impl InUse {
        fn new(stack: &DefaultStack) -> Self {
            END.set(stack.base().get() - SEGMENT);
            Self
        }
    }

    impl Drop for InUse {
        fn drop(&mut self) {
            END.set(0);
        }
    }
}

#[cfg(not(all(
    any(unix, windows),
    any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")
)))]
mod resident {
    pub(super) fn end() -> Option<usize> {
        None
    }

    pub(super) fn run(_work: &mut dyn FnMut()) -> bool {
        false
    }
}
