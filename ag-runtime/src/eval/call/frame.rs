//! The bookkeeping around one running equation: stack, limits and undeclared cycles.
//!
//! Most equations need none. A frame opens a *window* on the stack, and the equations inside it
//! run as plain calls. Only recursion that goes through many windows gets a frame for each call,
//! and an undeclared cycle always does.

use super::context::Context;
use super::report;
use super::session::{Innermost, Session};
use super::solver::NO_ENTRY;
use crate::error::{Cancellation, Error};
use crate::eval::instance::Instance;
use crate::stack;
use crate::tree::NodeKey;
use std::sync::atomic::Ordering::Relaxed;

const WINDOW: usize = 32 << 10;
/// So many nested frames open a window, from the first or from a circular attribute on.
const WINDOWS: u8 = 16;
/// Larger arguments get a frame, since they might double at each level of a window.
pub(in crate::eval) const SMALL_ARGUMENTS: usize = 4 << 10;
/// The caller holds the arguments, so does the memo table, and they may own more.
const WEIGHT_OF_ARGUMENTS: usize = 6;
/// On top of `Limits::depth`.
pub(in crate::eval) const DEPTH_PER_NODE: usize = 8;
/// On top of `Limits::memory`: unoptimized code takes several times as much stack.
const BYTES_PER_NODE: usize = if cfg!(debug_assertions) {
    8 << 10
} else {
    1 << 10
};

pub(in crate::eval) struct Frame<'t> {
    pub(in crate::eval) session: &'t Session<'t>,
    pub(in crate::eval) parent: &'t Context<'t>,
    pub(in crate::eval) call: Call,
    pub(in crate::eval) depth: u32,
    /// Brent's cycle detection: the instance at the last power of two of `steps`.
    checkpoint: Instance,
    steps: u32,
    /// How many of the frames within may still open a window.
    windows: u8,
    /// Where the red zone of the present stack segment begins.
    floor: usize,
    /// The stack segments and arguments of this frame and all outer ones.
    bytes: usize,
    /// The bytes of the largest arguments among them.
    largest: usize,
}

/// What a frame evaluates.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Call {
    pub(in crate::eval) instance: Instance,
    pub(in crate::eval) node: NodeKey,
    /// The solver's entry that reads on behalf of this call, or `NO_ENTRY`.
    pub(in crate::eval) entry: u32,
    pub(in crate::eval) sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Sort {
    Ordinary,
    /// Whatever is above it may rightly be entered again through it.
    Circular,
    Uncached,
    /// Its instance has the node's index, so does not tell one call from another.
    UncachedWithArguments,
}

/// A place from which this thread can call an equation. Two words, so that it stays in registers.
#[derive(Clone, Copy)]
pub(crate) struct Here<'t> {
    pub(in crate::eval) context: &'t Context<'t>,
    pub(in crate::eval) session: &'t Session<'t>,
}

impl<'t> Context<'t> {
    /// Runs `work` in this context's session or, if that is not this thread's now, in a new one.
    #[inline(always)]
    pub(in crate::eval) fn in_session<R>(&self, work: impl FnOnce(Here<'_>) -> R) -> R {
        match self.here() {
            Some(here) => work(here),
            None => self.in_new_session(work),
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn here(&self) -> Option<Here<'_>> {
        Some(Here {
            context: self,
            session: self.own_session()?,
        })
    }

    #[inline(never)]
    fn in_new_session<R>(&self, work: impl FnOnce(Here<'_>) -> R) -> R {
        if self.is_solving() {
            self.refuse_parallel_cycle();
        }
        work(Here {
            context: self,
            session: &Session::new(self),
        })
    }

    /// What `in_session` gives, for a context that is neither attentive nor solving.
    #[inline(always)]
    pub(in crate::eval) fn here_or_untracked<'h, 's>(
        &'s self,
        new: &'h mut Option<Session<'s>>,
    ) -> Here<'h> {
        self.here().unwrap_or_else(|| Here {
            context: self,
            session: new.insert(Session::untracked(self)),
        })
    }

    /// Whether this context's equation runs under a solver.
    #[inline(always)]
    pub(in crate::eval) fn is_solving(&self) -> bool {
        self.frame.is_some_and(|frame| frame.call.entry != NO_ENTRY)
    }

    /// A job cannot use its equation's solver, so it solves what it reads afresh. If that comes
    /// round to the same equation, it would never end.
    #[cold]
    fn refuse_parallel_cycle(&self) {
        let mut origins = std::iter::successors(Some(self), |context| {
            context.frame.map(|frame| frame.session.origin)
        })
        .filter_map(|context| context.frames().find(|frame| frame.call.is_memoized()))
        .filter(|frame| frame.call.entry != NO_ENTRY);
        if let Some(own) = origins.next()
            && origins
                .any(|outer| outer.call.instance == own.call.instance && outer.depth < own.depth)
        {
            self.fail_with_jobs(report::parallel_cycle(self.world(), own.call));
        }
    }

    /// Notes that this context's equation has read an approximation. So may have each that is
    /// running in its window, or in that of an equation for which it runs uncached.
    #[inline]
    pub(in crate::eval) fn taint(&self) {
        let mut context = self;
        while !context.is_tainted()
            && let Some(frame) = context.frame
        {
            context.close_window();
            context.tainted.store(true, Relaxed);
            if frame.call.is_memoized() {
                break;
            }
            context = frame.parent;
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn is_tainted(&self) -> bool {
        self.tainted.load(Relaxed)
    }

    /// From the innermost outward.
    pub(in crate::eval) fn frames(&self) -> impl Iterator<Item = &Frame<'_>> {
        std::iter::successors(self.frame, |frame| frame.parent.frame)
    }

    /// Fails, and makes the other parallel jobs of this query fail at their next call.
    #[cold]
    pub(crate) fn fail_with_jobs(&self, error: Error) -> ! {
        if let Some(frame) = self.frame
            && rayon::current_thread_index().is_some()
        {
            frame.session.stop_jobs(&error);
            self.close_all_windows();
        }
        error.raise()
    }

    /// Calls inside a window do not see that they should stop, and may fork at every level.
    pub(in crate::eval) fn close_all_windows(&self) {
        let outward = std::iter::successors(Some(self), |it| Some(it.frame?.parent));
        // Each frame that unwinds may come here again, so the walk ends where an earlier one began.
        for context in outward.take_while(|context| !context.doomed.swap(true, Relaxed)) {
            context.close_window();
        }
    }

    #[inline]
    pub(in crate::eval) fn unwind_if_cancelled(&self) {
        if (self.world().interrupt.as_ref()).is_some_and(|interrupt| interrupt.load(Relaxed)) {
            std::panic::resume_unwind(Box::new(Cancellation));
        }
    }
}

impl Call {
    #[inline(always)]
    pub(in crate::eval) fn memoized(
        instance: Instance,
        node: NodeKey,
        entry: u32,
        circular: bool,
    ) -> Self {
        let sort = if circular {
            Sort::Circular
        } else {
            Sort::Ordinary
        };
        Self {
            instance,
            node,
            entry,
            sort,
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn is_memoized(self) -> bool {
        !matches!(self.sort, Sort::Uncached | Sort::UncachedWithArguments)
    }
}

impl<'t> Here<'t> {
    /// The solver's entry of the caller, or `NO_ENTRY`. A job has none in its own session.
    #[inline(always)]
    pub(in crate::eval) fn entry(self) -> u32 {
        match self.context.frame {
            Some(frame) if std::ptr::eq(frame.session, self.session) => frame.call.entry,
            _ => NO_ENTRY,
        }
    }

    /// Runs `equation` in a frame of its own. `bytes` are those of its arguments.
    #[inline(always)]
    pub(in crate::eval) fn enter<R>(
        self,
        call: Call,
        bytes: usize,
        equation: impl FnOnce(&Context<'_>) -> R,
    ) -> R {
        let (mut frame, window) = self.frame_for(call, bytes);
        if stack::pointer() < frame.floor {
            return frame.run_on_new_segment(window, equation);
        }
        let context = Context::inside(&frame, window);
        let _innermost = Innermost::new(&context);
        equation(&context)
    }

    /// With the size of its window.
    // Unoptimized, an inlined function's locals would stay on the stack for the whole recursion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn frame_for(self, call: Call, bytes: usize) -> (Frame<'t>, usize) {
        let (context, world) = (self.context, self.context.world());
        context.unwind_if_cancelled();
        self.session.unwind_if_stopped(context);
        let (depth, mut checkpoint, mut steps, floor, outer_bytes, largest) = match context.frame {
            Some(outer) => (
                outer.depth + 1,
                outer.checkpoint,
                outer.steps,
                outer.floor,
                outer.bytes,
                outer.largest,
            ),
            None => (1, Instance::NONE, 0, usize::MAX, 0, 0),
        };
        // With no memo, arguments that have not grown may be one borrow, handed on.
        let is_held = call.is_memoized() || bytes > largest;
        let largest = largest.max(bytes);
        let bytes = outer_bytes + WEIGHT_OF_ARGUMENTS * bytes * usize::from(is_held);
        // A job, or a copy of a deep subtree, may have come here on another stack.
        let on_same_stack = (floor..context.top()).contains(&stack::pointer());
        if depth > world.limits.depth || bytes > world.limits.memory {
            context.check_limits(call, depth, bytes);
        }
        let windows = match context.frame {
            Some(outer) if call.sort != Sort::Circular => outer.windows,
            _ => WINDOWS,
        };
        // Within a window, only a tree that tracks reads looks out for a writer.
        let opens_window =
            windows > 0 && !context.is_observed() && (context.tracked || world.interrupt.is_none());
        if opens_window || call.sort == Sort::Circular {
            (checkpoint, steps) = (Instance::NONE, 0);
        } else if call.sort != Sort::UncachedWithArguments {
            if call.instance == checkpoint {
                context.fail_in_cycle(call);
            }
            steps += 1;
            if steps & (steps - 1) == 0 {
                checkpoint = call.instance;
            }
        }
        let frame = Frame {
            session: self.session,
            parent: context,
            call,
            depth,
            checkpoint,
            steps,
            windows: windows.saturating_sub(1),
            floor: if on_same_stack { floor } else { stack::floor() },
            bytes,
            largest,
        };
        (frame, if opens_window { WINDOW } else { 0 })
    }
}

impl Frame<'_> {
    #[cold]
    #[inline(never)]
    fn run_on_new_segment<R>(
        &mut self,
        window: usize,
        equation: impl FnOnce(&Context<'_>) -> R,
    ) -> R {
        stack::on_new_segment(|| {
            self.floor = stack::floor();
            self.bytes += stack::SEGMENT;
            let context = Context::inside(self, window);
            let _innermost = Innermost::new(&context);
            equation(&context)
        })
    }
}

impl Context<'_> {
    #[cold]
    #[inline(never)]
    fn check_limits(&self, call: Call, depth: u32, bytes: usize) {
        let world = self.world();
        let deepest = world.limits.depth as usize + DEPTH_PER_NODE * world.store.len();
        let allowance = BYTES_PER_NODE.saturating_mul(world.store.len());
        if depth as usize > deepest || bytes.saturating_sub(allowance) > world.limits.memory {
            let too_deep = depth as usize > deepest;
            self.fail_with_jobs(report::endless_recursion(self, call, depth, too_deep));
        }
    }

    #[cold]
    #[inline(never)]
    fn fail_in_cycle(&self, call: Call) -> ! {
        self.fail_with_jobs(report::cycle(self, call))
    }
}
