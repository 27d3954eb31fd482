//! What can go wrong, and how it travels from an equation to the caller.

use crate::sync::per_thread;
use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// A failed query, edit or grammar check. Its text names the place, the cause and the cure.
#[derive(Clone)]
pub struct Error(Arc<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    /// Whether a `catch` took it.
    caught: AtomicBool,
    /// Whether it went to stderr.
    printed: AtomicBool,
    /// How many silent unwindings carry it.
    carriers: AtomicUsize,
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Attributes depend on each other, and none of them is `#[circular]`.
    Cycle,
    /// No equation gives an inherited or open attribute its value.
    MissingEquation,
    /// Two equations apply, and neither is more specific.
    Clash,
    /// A circular attribute oscillates, or passed the round limit.
    NoFixedPoint,
    /// Recursion, higher-order trees or rewrites passed their [limit](crate::Limits).
    Limit,
    /// An id names a removed node, or a node of another tree.
    StaleId,
    /// The grammar or an equation asks for something that the library cannot do.
    Unsupported,
    /// An edit does not fit the tree.
    Edit,
    /// [`Rules::checked`](crate::Rules::checked) found a rule that relied on an outdated value.
    UnsafeRule,
    /// A writer interrupted the query.
    Cancelled,
    /// Inspection was given a name or an argument that does not fit the node.
    Reflection,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Arc::new(Details {
            kind,
            message: message.into(),
            caught: AtomicBool::new(false),
            printed: AtomicBool::new(false),
            carriers: AtomicUsize::new(0),
        }))
    }

    /// The sort of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The same failure, for raising it another time.
    #[cold]
    pub(crate) fn anew(&self) -> Self {
        Self::new(self.kind(), self.0.message.clone())
    }

    fn was_caught(&self) -> bool {
        self.0.caught.load(Relaxed)
    }

    /// Whether it is on its way up: neither caught, nor dropped by rayon in favour of another.
    pub(crate) fn is_unwinding(&self) -> bool {
        !self.was_caught() && (self.0.printed.load(Relaxed) || self.0.carriers.load(Relaxed) > 0)
    }

    /// Unwinds: silently if a [`catch`] is waiting, else as an ordinary panic.
    #[cold]
    #[track_caller]
    pub(crate) fn raise(self) -> ! {
        // A rayon job cannot see the `catch` around the call that spawned it.
        let awaited = is_catching()
            || (rayon::current_thread_index().is_some() && CATCHING.load(Relaxed) > 0);
        if awaited || self.0.printed.swap(true, Relaxed) {
            self.unwind()
        }
        panic!("{self}")
    }

    pub(crate) fn unwind(self) -> ! {
        self.0.carriers.fetch_add(1, Relaxed);
        resume_unwind(Box::new(Unwinding(self)))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

/// The same text as `Display`, so that `unwrap` and `?` in `main` are readable.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}

/// The payload of a silent unwinding.
struct Unwinding(Error);

impl Drop for Unwinding {
    /// If the awaited `catch` belonged to someone else, the message must not get lost. Rayon
    /// drops all but one of the failures of a parallel loop, so its threads say nothing.
    fn drop(&mut self) {
        let details = &self.0.0;
        details.carriers.fetch_sub(1, Relaxed);
        let unnoticed = !self.0.was_caught() && rayon::current_thread_index().is_none();
        if unnoticed && !details.printed.swap(true, Relaxed) {
            eprintln!("error: {}", details.message);
        }
    }
}

/// The payload that stops a query for a writer. [`catch`] lets it pass, so that no equation can
/// make a value out of it.
pub(crate) struct Cancellation;

static CATCHING: AtomicUsize = AtomicUsize::new(0);

per_thread! {
    static CATCHING_HERE: Cell<usize> = Cell::new(0);
}

per_thread! {
    /// Whether this thread has entered a [`catch`] since its innermost session began.
    static FENCED: Cell<bool> = Cell::new(false);
}

/// Tells a failure that ends its session from one that is caught inside it.
pub(crate) struct Fence {
    pub(crate) outer: bool,
}

impl Fence {
    /// Until it is dropped.
    #[inline]
    pub(crate) fn set(fenced: bool) -> Self {
        let outer = FENCED.with(|it| it.replace(fenced));
        Self { outer }
    }

    pub(crate) fn is_set() -> bool {
        FENCED.with(Cell::get)
    }
}

impl Drop for Fence {
    #[inline]
    fn drop(&mut self) {
        FENCED.with(|it| it.set(self.outer));
    }
}

/// Whether a `catch` is waiting on this thread.
pub(crate) fn is_catching() -> bool {
    CATCHING_HERE.with(Cell::get) > 0
}

/// The public [`catch`](crate::catch), for callers that are no equation.
pub(crate) fn catch<T>(query: impl FnOnce() -> T) -> Result<T, Error> {
    let _fence = Fence::set(true);
    CATCHING.fetch_add(1, Relaxed);
    CATCHING_HERE.with(|depth| depth.set(depth.get() + 1));
    let result = catch_unwind(AssertUnwindSafe(query));
    CATCHING_HERE.with(|depth| depth.set(depth.get() - 1));
    CATCHING.fetch_sub(1, Relaxed);
    result.map_err(claim)
}

fn claim(payload: Box<dyn Any + Send>) -> Error {
    let Some(Unwinding(error)) = payload.downcast_ref() else {
        resume_unwind(payload)
    };
    error.0.caught.store(true, Relaxed);
    error.clone()
}

/// Runs work that nobody may need: `None` if it fails or panics. Only cancellation passes.
pub(crate) fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(|| catch(work))) {
        Err(payload) if payload.is::<Cancellation>() => resume_unwind(payload),
        result => result.ok()?.ok(),
    }
}
