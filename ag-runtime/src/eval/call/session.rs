//! The state that one thread needs for one query.
//!
//! A session starts when a handle is used outside all equations, or by a parallel job. Sessions
//! share nothing but memo cells, so one that stops for ever holds up no other.
#![allow(unsafe_code)]

use crate::error::{CatchScope, Error, Threads};
use crate::eval::fixed_point::Solver;
use crate::eval::instance::Instance;
use crate::sync::per_thread;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

per_thread! {
    /// The last session's buffers, for the next.
    static SPARE: Cell<Option<Box<RefCell<Solver>>>> = Cell::new(None);
}

per_thread! {
    static APPROXIMATIONS: Cell<usize> = Cell::new(0);
}

/// How many approximations this thread has read, not counting those of finished components. If an
/// equation leaves this as it was, its result is final.
#[inline]
pub(super) fn approximations_read() -> usize {
    APPROXIMATIONS.with(Cell::get)
}

#[inline]
pub(super) fn set_approximations_read(count: usize) {
    APPROXIMATIONS.with(|it| it.set(count));
}

#[inline]
pub(super) fn count_approximation() {
    set_approximations_read(approximations_read().wrapping_add(1));
}

/// The equation that a job works for.
#[derive(Clone, Copy)]
pub(super) struct Spawner<'t> {
    pub(super) session: &'t Session<'t>,
    /// Its instance, if it runs under a solver.
    pub(super) solving: Option<Instance>,
}

pub(super) struct Session<'t> {
    pub(super) spawner: Option<Spawner<'t>>,
    /// The first session of the query or of the nearest `catch`, unless it is this one.
    first: Option<&'t Session<'t>>,
    /// The threads whose `catch` would take a failure.
    pub(super) clients: Threads,
    /// How often the calls that led here went on through a handle that no equation was given.
    pub(super) crossings: u32,
    /// Why to stop, and whether the sessions of which it is the first should too.
    failure: Mutex<Option<(Error, bool)>>,
    failed: AtomicBool,
    _scope: CatchScope,
    solver: OnceCell<Box<RefCell<Solver>>>,
}

// SAFETY: only `solver` is not `Sync`. It is reached through the innermost context of a thread,
// and the contexts of a session are all on the thread that made it.
unsafe impl Sync for Session<'_> {}

impl<'t> Session<'t> {
    #[inline]
    pub(super) fn new(spawner: Option<Spawner<'t>>, clients: Threads, crossings: u32) -> Self {
        let scope = CatchScope::query(clients);
        let unfenced = spawner.filter(|_| !scope.began_fenced());
        Self {
            spawner,
            first: unfenced.map(|spawner| spawner.session.first()),
            clients,
            crossings,
            failure: Mutex::new(None),
            failed: AtomicBool::new(false),
            _scope: scope,
            solver: OnceCell::new(),
        }
    }

    #[inline]
    fn first(&self) -> &Session<'_> {
        self.first.unwrap_or(self)
    }

    /// Only the innermost context of a thread may ask for it.
    #[inline]
    pub(super) fn solver(&self) -> &RefCell<Solver> {
        let spare = || SPARE.try_with(Cell::take).ok().flatten();
        self.solver.get_or_init(|| spare().unwrap_or_default())
    }

    /// [`solver`](Self::solver), if it has been asked for before.
    #[inline]
    pub(super) fn existing_solver(&self) -> Option<&RefCell<Solver>> {
        self.solver.get().map(|solver| &**solver)
    }

    /// Rayon runs the other half of a `join` even after one half has failed. On a cycle each
    /// would fail afresh, at every level, which takes exponential time.
    pub(super) fn stop_jobs(&self, error: &Error) {
        // Jobs outside a `catch` must not see what fails inside it.
        let all = !CatchScope::is_fenced();
        let holder = if all { self.first() } else { self };
        *holder.failure.lock().expect("a store does not panic") = Some((error.clone(), all));
        holder.failed.store(true, Relaxed);
    }

    /// The failure of another job, if this one should stop for it.
    #[inline]
    pub(super) fn reason_to_stop(&self) -> Option<Error> {
        if !self.failed.load(Relaxed) && !self.first().failed.load(Relaxed) {
            return None;
        }
        [self, self.first()].into_iter().find_map(|holder| {
            let (error, all) = holder.failure.lock().expect("as above").clone()?;
            ((all || std::ptr::eq(holder, self)) && error.is_unwinding()).then_some(error)
        })
    }
}

impl Drop for Session<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(solver) = self.solver.take()
            && solver.borrow().is_worth_keeping()
        {
            // This fails only while the thread ends.
            let _ = SPARE.try_with(|spare| spare.set(Some(solver)));
        }
    }
}
