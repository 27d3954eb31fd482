//! What keeps a recursion safe: the stack, the limits, and the search for undeclared cycles.
//!
//! Few calls need any of that. A *frame* does it for one call, and opens a *window* on the stack,
//! within which calls need no frame. Only recursion that goes through many windows gets a frame
//! for each call, and an undeclared cycle always does.

use crate::eval::world::World;
use crate::stack::{self, Depth, Floor};
use crate::tree::NodeKey;
use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

const WINDOW: usize = 32 << 10;
/// So many nested frames open a window, from the first or from a circular attribute on.
const WINDOWS: u8 = 16;
/// Larger arguments get a frame, since they might double at each level of a window.
pub(super) const SMALL_ARGUMENTS: usize = 4 << 10;
/// The caller holds the arguments, so may a memo table, and they may own more.
const WEIGHT_OF_ARGUMENTS: usize = 6;
/// On top of `Limits::depth`.
const DEPTH_PER_NODE: usize = 8;
/// On top of `Limits::memory`: unoptimized code takes several times as much stack.
const BYTES_PER_NODE: usize = if cfg!(debug_assertions) {
    8 << 10
} else {
    1 << 10
};

/// The arguments of a running call, without their types.
pub(super) trait AnyArguments: Sync {
    fn show(&self) -> Vec<String>;
    fn bytes(&self) -> usize;
    fn copy(&self) -> Box<dyn Any + Send + Sync>;
    fn equal(&self, copy: &dyn Any) -> bool;
}

/// What a frame evaluates.
#[derive(Clone, Copy)]
pub(super) struct Call<'t> {
    pub(super) world: &'t World,
    pub(super) slot: u32,
    pub(super) node: NodeKey,
    pub(super) arguments: &'t dyn AnyArguments,
    pub(super) sort: Sort,
    /// The stack that its value and arguments take, as they are moved about.
    pub(super) stack_needed: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Ordinary,
    /// Whatever is above it may rightly be entered again through it.
    Circular,
    Uncached,
}

impl Call<'_> {
    /// `arguments` are a copy of those of `other`.
    pub(super) fn repeats(&self, other: &Call<'_>, arguments: &dyn Any) -> bool {
        (self.slot, self.node) == (other.slot, other.node)
            && std::ptr::eq(self.world, other.world)
            && self.arguments.equal(arguments)
    }
}

/// Why a call may not run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overrun {
    Cycle,
    Depth,
    Memory,
}

pub(super) struct Frame<'t> {
    pub(super) parent: Option<&'t Frame<'t>>,
    pub(super) call: &'t Call<'t>,
    /// Calls whose stack pointer lies within `window` bytes below this need no frame. No other
    /// thread's does.
    top: usize,
    window: AtomicUsize,
    /// Whether a failure has closed this window and all outer ones.
    is_stopping: AtomicBool,
    /// How many of the frames within may still open a window.
    windows: u8,
    /// Its session's count of crossings, once that is high enough to suspect a cycle.
    pub(super) crossings: u32,
    /// Brent's cycle detection. It counts the frames since the last window, and compares each with
    /// the one at the last power of two, which has a copy of its arguments.
    steps: u32,
    checkpoint: Option<&'t Frame<'t>>,
    arguments: Option<Box<dyn Any + Send + Sync>>,
    pub(super) floor: Floor,
    /// The thread's stack segments, when this frame began.
    grown: usize,
    /// The stack segments and arguments of this frame and all outer ones.
    bytes: usize,
    /// The bytes of the largest arguments among them.
    largest: usize,
}

impl<'t> Frame<'t> {
    /// The frame for a call at `top` on the stack.
    #[inline]
    pub(super) fn new(
        parent: Option<&'t Self>,
        call: &'t Call<'t>,
        top: usize,
        crossings: u32,
    ) -> Self {
        let (own, grown) = (call.arguments.bytes(), stack::grown());
        let largest = parent.map_or(0, |parent| parent.largest);
        // With no memo, arguments that have not grown may be one borrow, handed on.
        let is_held = call.sort != Sort::Uncached || own > largest;
        let held = own.saturating_mul(WEIGHT_OF_ARGUMENTS * usize::from(is_held));
        let outer = |it: &Self| it.bytes.saturating_add(grown.saturating_sub(it.grown));
        let (floor, outer_top) = parent.map_or((Floor::default(), 0), |it| (it.floor, it.top));
        Self {
            floor: floor.below(outer_top, call.stack_needed),
            parent,
            call,
            top,
            window: AtomicUsize::new(0),
            is_stopping: AtomicBool::new(false),
            windows: (parent.filter(|_| call.sort != Sort::Circular))
                .map_or(WINDOWS, |parent| parent.windows.saturating_sub(1)),
            crossings,
            steps: 0,
            checkpoint: None,
            arguments: None,
            grown,
            bytes: held.saturating_add(parent.map_or(0, outer)),
            largest: own.max(largest),
        }
    }

    /// Opens the window if it may, and otherwise takes a step in the search for a cycle.
    #[inline]
    pub(super) fn admit(&mut self, depth: u32, may_open_window: bool) -> Result<(), Overrun> {
        let limits = &self.call.world.limits;
        if depth > limits.depth || self.bytes > limits.memory {
            self.check_limits(depth)?;
        }
        if self.windows > 0 && may_open_window && self.crossings == 0 {
            *self.window.get_mut() = WINDOW;
            return Ok(());
        }
        self.look_for_cycle()
    }

    #[cold]
    fn check_limits(&self, depth: u32) -> Result<(), Overrun> {
        let World { limits, store, .. } = self.call.world;
        let allowance = |per_node: usize| per_node.saturating_mul(store.len());
        if (depth as usize).saturating_sub(allowance(DEPTH_PER_NODE)) > limits.depth as usize {
            Err(Overrun::Depth)
        } else if self.bytes.saturating_sub(allowance(BYTES_PER_NODE)) > limits.memory {
            Err(Overrun::Memory)
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn look_for_cycle(&mut self) -> Result<(), Overrun> {
        let Some(parent) = self.parent else {
            return Ok(());
        };
        // No solver reaches across sessions, so there even a circular attribute must not recur.
        if self.crossings != parent.crossings && self.crossings.is_power_of_two() {
            let arguments = self.call.arguments.copy();
            let is_same = |frame: &Frame<'_>| frame.call.repeats(self.call, &*arguments);
            if parent.outward().any(is_same) {
                return Err(Overrun::Cycle);
            }
        }
        if self.call.sort == Sort::Circular {
            return Ok(());
        }
        self.steps = parent.steps + 1;
        self.checkpoint = match parent.arguments {
            Some(_) => Some(parent),
            None => parent.checkpoint,
        };
        if let Some(checkpoint) = self.checkpoint
            && let Some(arguments) = &checkpoint.arguments
            // Large arguments are compared less often, which only finds the cycle some laps later.
            && ((self.steps - checkpoint.steps) as usize)
                .is_multiple_of(1 + self.call.arguments.bytes() / SMALL_ARGUMENTS)
            && self.call.repeats(checkpoint.call, &**arguments)
        {
            return Err(Overrun::Cycle);
        }
        if self.steps.is_power_of_two() {
            self.arguments = Some(self.call.arguments.copy());
        }
        Ok(())
    }

    /// Makes this the frame of a call at `top` on a new segment.
    pub(super) fn move_to(&mut self, floor: Floor, top: usize) {
        (self.floor, self.top) = (floor, top);
    }

    #[inline]
    pub(super) fn covers(&self, stack_pointer: usize) -> bool {
        self.top.wrapping_sub(stack_pointer) < self.window.load(Relaxed)
    }

    /// For a recursion that begins in its window.
    #[inline]
    pub(super) fn depth(&self) -> Depth {
        Depth::checked_at(self.top, self.floor)
    }

    /// From this frame outward.
    pub(super) fn outward(&self) -> impl Iterator<Item = &Frame<'_>> {
        std::iter::successors(Some(self), |frame| frame.parent)
    }

    /// Calls inside a window do not see that they should stop, and may fork at every level.
    pub(super) fn close_all_windows(&self) {
        // Each frame that unwinds may come here again, so the walk ends where an earlier one began.
        for frame in (self.outward()).take_while(|frame| !frame.is_stopping.swap(true, Relaxed)) {
            frame.window.store(0, Relaxed);
        }
    }
}
