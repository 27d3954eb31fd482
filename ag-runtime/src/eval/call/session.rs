//! The state that one thread needs for one query.
//!
//! A session starts when a handle is used outside all equations, or by a parallel job. Sessions
//! share nothing but memo cells, so one that stops for ever holds up no other.
#![allow(unsafe_code)]

use super::context::Context;
use super::solver::Solver;
use crate::error::{Error, Fence};
use crate::eval::tracking::Log;
use crate::sync::per_thread;
use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Default)]
pub(in crate::eval) struct State {
    pub(in crate::eval) solver: Solver,
    /// While a session tracks reads: the log of the one around it. Otherwise a spare buffer.
    parked: Log,
}

per_thread! {
    /// The address of the innermost context on this thread's stack.
    static INNERMOST: Cell<usize> = Cell::new(0);
}

per_thread! {
    /// The last session's buffers, for the next.
    static SPARE: Cell<Option<Box<RefCell<State>>>> = Cell::new(None);
}

pub(in crate::eval) struct Session<'t> {
    /// The context of the handle that started it.
    pub(in crate::eval) origin: &'t Context<'t>,
    /// The first session of the query or of the nearest `catch`, unless it is this one.
    first: Option<&'t Session<'t>>,
    /// Why to stop, and whether the sessions of which it is the first should too.
    failure: Mutex<Option<(Error, bool)>>,
    failed: AtomicBool,
    _fence: Fence,
    state: OnceCell<Box<RefCell<State>>>,
}

// SAFETY: only `state` is not `Sync`. It is used by the thread that made the session, and
// through `Context::own_session`, which gives a session to no other thread.
unsafe impl Sync for Session<'_> {}

impl<'t> Session<'t> {
    #[inline]
    pub(in crate::eval) fn new(origin: &'t Context<'t>) -> Self {
        let session = Self::untracked(origin);
        if origin.tracked {
            Log::with(|log| std::mem::swap(log, &mut session.state().parked));
        }
        session
    }

    /// `new`, in a tree that does not track reads.
    #[inline(always)]
    pub(in crate::eval) fn untracked(origin: &'t Context<'t>) -> Self {
        let fence = Fence::set(false);
        let spawner = origin.frame.filter(|_| !fence.outer);
        Self {
            origin,
            first: spawner.map(|frame| frame.session.first()),
            _fence: fence,
            failure: Mutex::new(None),
            failed: AtomicBool::new(false),
            state: OnceCell::new(),
        }
    }

    #[inline]
    fn first(&self) -> &Session<'_> {
        self.first.unwrap_or(self)
    }

    #[inline]
    pub(in crate::eval) fn state(&self) -> RefMut<'_, State> {
        let spare = || {
            SPARE
                .try_with(Cell::take)
                .ok()
                .flatten()
                .unwrap_or_default()
        };
        self.state.get_or_init(spare).borrow_mut()
    }

    /// Rayon runs the other half of a `join` even after one half has failed. On a cycle each
    /// would fail afresh, at every level, which takes exponential time.
    pub(in crate::eval) fn stop_jobs(&self, error: &Error) {
        // Jobs outside a `catch` must not see what fails inside it.
        let all = !Fence::is_set();
        let holder = if all { self.first() } else { self };
        *holder.failure.lock().expect("a store does not panic") = Some((error.clone(), all));
        holder.failed.store(true, Relaxed);
    }

    #[inline]
    pub(in crate::eval) fn unwind_if_stopped(&self, context: &Context<'_>) {
        #[cold]
        fn unwind(session: &Session<'_>, context: &Context<'_>) {
            for holder in [session, session.first()] {
                let failure = holder.failure.lock().expect("as above").clone();
                if let Some((error, all)) = failure
                    && (all || std::ptr::eq(holder, session))
                    && error.is_unwinding()
                {
                    context.close_all_windows();
                    error.unwind();
                }
            }
        }
        if self.failed.load(Relaxed) | self.first().failed.load(Relaxed) {
            unwind(self, context);
        }
    }

    fn close(&self, mut state: Box<RefCell<State>>) {
        let State {
            solver,
            parked: log,
        } = state.get_mut();
        if self.origin.tracked {
            Log::with(|present| std::mem::swap(present, log));
            // What uncached and failed equations read counts for their caller.
            if self.origin.frame.is_some() {
                (log.outermost_reads()).for_each(|read| self.origin.note(read));
            }
            log.flush(&self.origin.world().graph);
        }
        if solver.is_worth_keeping() {
            // This fails only while the thread ends.
            let _ = SPARE.try_with(|spare| spare.set(Some(state)));
        }
    }
}

impl Drop for Session<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(state) = self.state.take() {
            self.close(state);
        }
    }
}

impl<'t> Context<'t> {
    /// This context's session, if the caller is its equation in person: not a job on another
    /// thread, nor one that this thread runs while it waits inside some later equation.
    #[inline(always)]
    pub(in crate::eval) fn own_session(&self) -> Option<&'t Session<'t>> {
        let frame = self.frame?;
        self.is_innermost().then_some(frame.session)
    }

    /// Whether there is an [`own_session`](Self::own_session).
    #[inline(always)]
    pub(in crate::eval) fn is_innermost(&self) -> bool {
        INNERMOST.with(Cell::get) == std::ptr::from_ref(self).addr()
    }
}

/// Gives `visit` the context of the innermost equation on this thread, if one is running.
pub(in crate::eval) fn with_innermost(visit: impl FnOnce(&Context<'_>)) {
    let context = std::ptr::with_exposed_provenance::<Context<'_>>(INNERMOST.with(Cell::get));
    // SAFETY: an address is there only while an `Innermost` further up this stack borrows it.
    if let Some(context) = unsafe { context.as_ref() } {
        visit(context);
    }
}

/// Marks a context as the innermost of this thread, until it is dropped.
pub(in crate::eval) struct Innermost<'c> {
    context: &'c Context<'c>,
    outer: usize,
}

impl<'c> Innermost<'c> {
    #[inline(always)]
    pub(in crate::eval) fn new(context: &'c Context<'c>) -> Self {
        let address = std::ptr::from_ref(context).expose_provenance();
        let outer = INNERMOST.with(|innermost| innermost.replace(address));
        Self { context, outer }
    }
}

impl Drop for Innermost<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.context.gather_reads_of_jobs();
        INNERMOST.with(|innermost| innermost.set(self.outer));
    }
}
