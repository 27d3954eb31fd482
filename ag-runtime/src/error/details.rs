//! A failure as a value.

use crate::tree::AnyId;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// A failed query, edit or grammar check. Its text names the place, the cause and the cure.
#[derive(Clone)]
pub struct Error(pub(super) Arc<Details>);

pub(super) struct Details {
    kind: ErrorKind,
    pub(super) message: String,
    cycle: Vec<CycleMember>,
    /// Whether a `catch` took it.
    pub(super) caught: AtomicBool,
    /// Whether it went to stderr.
    pub(super) printed: AtomicBool,
    /// How many silent unwindings carry it.
    pub(super) carriers: AtomicUsize,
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
    /// Declarations do not fit the tree or the grammar of a parser library.
    Mismatch,
    /// `check_tree` found something that gives a wrong answer without failing.
    Mistake,
}

/// One attribute of one node, on the cycle that [`Error::cycle`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CycleMember {
    /// The attribute's name. For a rewrite, those of its type's rules.
    pub attribute: &'static str,
    /// The node. For an inherited attribute, the one whose equation gives the value.
    pub node: AnyId,
    /// The `Debug` text of each argument.
    pub arguments: Vec<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::with_cycle(kind, message.into(), Vec::new())
    }

    pub(crate) fn with_cycle(kind: ErrorKind, message: String, cycle: Vec<CycleMember>) -> Self {
        Self(Arc::new(Details {
            kind,
            message,
            cycle,
            caught: AtomicBool::new(false),
            printed: AtomicBool::new(false),
            carriers: AtomicUsize::new(0),
        }))
    }

    /// The sort of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// For [`ErrorKind::Cycle`]: all members of the cycle, in the order of the message. Each needs
    /// the next, and the last needs the first. For any other kind it is empty.
    pub fn cycle(&self) -> &[CycleMember] {
        &self.0.cycle
    }

    /// The same failure, for raising it another time.
    #[cold]
    pub(crate) fn anew(&self) -> Self {
        Self::with_cycle(self.kind(), self.0.message.clone(), self.0.cycle.clone())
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
