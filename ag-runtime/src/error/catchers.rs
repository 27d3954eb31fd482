//! Which `catch` may be waiting for a failure.
//!
//! A rayon job cannot see the `catch` around the call that spawned it. But its handles tell which
//! threads it works for, and each thread shows here whether it is inside one.

use crate::sync::per_thread;
use crate::thread_number::{THREADS, thread_number};
use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

#[repr(align(64))]
struct Catches(AtomicU32);

/// By thread number: how many calls of `catch` are running. Relaxed: a job starts after its
/// spawner's `catch` has. Where threads share a number, one may be taken to catch for another.
static CATCHES: [Catches; THREADS] = [const { Catches(AtomicU32::new(0)) }; THREADS];

per_thread! {
    static SCOPE: Cell<Scope> = Cell::new(Scope::OUTERMOST);
}

/// A set of thread numbers.
#[derive(Clone, Copy)]
pub(crate) struct Threads(u32);

impl Threads {
    pub(crate) const ALL: Self = Self(u32::MAX);
    pub(crate) const NONE: Self = Self(0);

    #[inline]
    pub(crate) fn with(self, number: usize) -> Self {
        Self(self.0 | 1 << number)
    }

    pub(super) fn include_a_catcher(self) -> bool {
        let mut catches = CATCHES.iter().enumerate();
        catches.any(|(number, it)| self.0 >> number & 1 != 0 && it.0.load(Relaxed) > 0)
    }
}

#[derive(Clone, Copy)]
struct Scope {
    /// The threads that this one works for.
    clients: Threads,
    is_catching: bool,
    /// Whether a `catch` is nearer than the start of the innermost query.
    is_fenced: bool,
}

impl Scope {
    const OUTERMOST: Self = Self {
        clients: Threads::NONE,
        is_catching: false,
        is_fenced: false,
    };
}

/// A query or a `catch` on this thread's stack, until it is dropped.
pub(crate) struct CatchScope {
    outer: Scope,
}

impl CatchScope {
    /// A query on behalf of `clients`.
    #[inline]
    pub(crate) fn query(clients: Threads) -> Self {
        let outer = SCOPE.with(Cell::get);
        let scope = Scope {
            clients,
            is_fenced: false,
            ..outer
        };
        SCOPE.with(|it| it.set(scope));
        Self { outer }
    }

    /// Runs `work`, which must not unwind, as the inside of a `catch`.
    pub(super) fn catching<T>(work: impl FnOnce() -> T) -> T {
        let _scope = Self::query(SCOPE.with(Cell::get).clients);
        SCOPE.with(|scope| {
            scope.set(Scope {
                is_catching: true,
                is_fenced: true,
                ..scope.get()
            });
        });
        let Catches(catches) = &CATCHES[thread_number()];
        catches.fetch_add(1, Relaxed);
        let result = work();
        catches.fetch_sub(1, Relaxed);
        result
    }

    /// Whether this query began directly inside a `catch`.
    #[inline]
    pub(crate) fn began_fenced(&self) -> bool {
        self.outer.is_fenced
    }

    /// Whether a failure here would be caught before it ends the innermost query.
    pub(crate) fn is_fenced() -> bool {
        SCOPE.with(Cell::get).is_fenced
    }

    pub(crate) fn is_catching() -> bool {
        SCOPE.with(Cell::get).is_catching
    }

    /// Whether a `catch` is known to wait for a failure of this thread.
    pub(super) fn is_awaited() -> bool {
        let scope = SCOPE.with(Cell::get);
        let is_job = rayon::current_thread_index().is_some();
        scope.is_catching || is_job && scope.clients.include_a_catcher()
    }
}

impl Drop for CatchScope {
    #[inline]
    fn drop(&mut self) {
        SCOPE.with(|scope| scope.set(self.outer));
    }
}
