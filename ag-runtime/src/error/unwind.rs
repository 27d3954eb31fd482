//! Raising and catching. A failure unwinds silently only if a `catch` is known to wait for it.

use super::catchers::{CatchScope, Threads};
use super::details::Error;
use std::any::Any;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The payload of a silent unwinding.
struct Unwinding(Error);

/// The payload that stops a query for a writer. [`catch`] lets it pass, so that no equation can
/// make a value out of it.
pub(crate) struct Cancellation;

/// The latest failures that jobs raised as panics, in case one reaches a `catch` after all.
fn panicked_jobs() -> MutexGuard<'static, VecDeque<Error>> {
    static FAILURES: Mutex<VecDeque<Error>> = Mutex::new(VecDeque::new());
    FAILURES.lock().unwrap_or_else(PoisonError::into_inner)
}

const PANICKED_JOBS: usize = 256;

impl Error {
    /// Whether it is on its way up: neither caught, nor dropped by rayon in favour of another.
    pub(crate) fn is_unwinding(&self) -> bool {
        let details = &self.0;
        !details.caught.load(Relaxed)
            && (details.printed.load(Relaxed) || details.carriers.load(Relaxed) > 0)
    }

    /// Unwinds: silently if a [`catch`] is waiting, else as an ordinary panic.
    #[cold]
    #[track_caller]
    pub(crate) fn raise(self) -> ! {
        // Where a panic aborts, nothing is ever caught.
        if cfg!(panic = "unwind") && (CatchScope::is_awaited() || self.0.printed.load(Relaxed)) {
            self.unwind()
        }
        if rayon::current_thread_index().is_some() && Threads::ALL.include_a_catcher() {
            let mut failures = panicked_jobs();
            if failures.len() == PANICKED_JOBS {
                failures.pop_front();
            }
            failures.push_back(self.clone());
        }
        self.0.printed.store(true, Relaxed);
        panic!("{self}")
    }

    /// Unwinds in the way that the first raising did, and prints nothing.
    pub(crate) fn unwind(self) -> ! {
        if self.0.printed.load(Relaxed) && !CatchScope::is_catching() {
            resume_unwind(Box::new(self.0.message.clone()))
        }
        self.0.carriers.fetch_add(1, Relaxed);
        resume_unwind(Box::new(Unwinding(self)))
    }
}

impl Drop for Unwinding {
    /// If the `catch` that waited was not on its way, the message must not get lost. But rayon
    /// drops all but one of the failures of a parallel loop, while that `catch` still waits.
    fn drop(&mut self) {
        let details = &self.0.0;
        details.carriers.fetch_sub(1, Relaxed);
        let may_be_sibling =
            rayon::current_thread_index().is_some() && Threads::ALL.include_a_catcher();
        let is_lost = !details.caught.load(Relaxed) && !may_be_sibling;
        if is_lost && !details.printed.swap(true, Relaxed) {
            eprintln!("error: {}", details.message);
        }
    }
}

/// The public [`catch`](crate::catch), for callers that are no equation.
pub(crate) fn catch<T>(query: impl FnOnce() -> T) -> Result<T, Error> {
    CatchScope::catching(|| catch_unwind(AssertUnwindSafe(query))).map_err(claim)
}

fn claim(payload: Box<dyn Any + Send>) -> Error {
    let panicked = || {
        let message: &String = payload.downcast_ref()?;
        let failures = panicked_jobs();
        (failures.iter().rfind(|it| it.0.message == *message)).cloned()
    };
    let silent = payload.downcast_ref().map(|Unwinding(error)| error.clone());
    let Some(error) = silent.or_else(panicked) else {
        resume_unwind(payload)
    };
    error.0.caught.store(true, Relaxed);
    error
}

/// Runs work that nobody may need: `None` if it fails or panics. Only cancellation passes.
pub(crate) fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(|| catch(work))) {
        Err(payload) if payload.is::<Cancellation>() => resume_unwind(payload),
        result => result.ok()?.ok(),
    }
}
