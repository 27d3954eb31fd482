//! What lets inspection watch the evaluator.
//!
//! An observer belongs to a context, and passes from it to the frames within. Such contexts open
//! no windows and take no short cuts, so every run and every read comes by here. Other handles
//! to the same tree notice nothing.
//!
//! An observer may also have an equation run although its value is stored. To the evaluator that
//! is a thread that loses a race: it computes, and then takes the value that stands.

#[cfg(feature = "tracing")]
pub(super) mod trace;

use super::info::Info;
use super::instance::{Facet, Instance};
use crate::tree::{NodeKey, Place, Store};
use std::any::Any;
use std::fmt::Debug;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// An observer's own number for a running equation.
pub(crate) type Run = u32;

/// The caller of a query's outermost equations.
pub(crate) const OUTSIDE: Run = Run::MAX;

/// One attribute of one node, with its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Memoized(Instance),
    /// The slot, the node, and a hash of the arguments.
    Uncached(u32, NodeKey, u64),
}

/// What is being run or read.
pub(crate) struct Subject<'a> {
    pub(crate) identity: Identity,
    pub(crate) info: &'static Info,
    pub(crate) circular: bool,
    pub(crate) store: &'a Store,
    pub(crate) node: NodeKey,
    pub(crate) arguments: &'a dyn Fn() -> Vec<String>,
}

/// A value of any type.
#[derive(Clone, Copy)]
pub(crate) struct Seen<'a> {
    pub(crate) value: &'a dyn Any,
    pub(crate) debug: Option<&'a dyn Debug>,
    pub(crate) type_name: &'static str,
}

/// Where a value that was read came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Cache,
    /// It was computed, or verified after an edit, for this read.
    Evaluation,
    /// An unfinished fixed point.
    Approximation,
}

/// A piece of the user's code that the running attribute chose.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    Equation(Place),
    Refinement(Place),
    Contribution(&'static str, Place),
    Rewrite(&'static str, Place),
    Decorator(&'static str),
}

/// Parallel jobs call these from their own threads. None of them may evaluate anything.
pub(crate) trait Observer: Sync {
    /// Must call `equation` once. `round` counts from 1, within one fixed point.
    fn run(&self, caller: Run, subject: &Subject<'_>, round: u32, equation: &mut dyn FnMut(Run));

    /// Comes within `run`, unless the equation unwinds.
    fn result(&self, _run: Run, _subject: &Subject<'_>, _value: Seen<'_>) {}

    fn read(&self, reader: Run, subject: &Subject<'_>, value: Seen<'_>, origin: Origin);

    fn read_facet(&self, _reader: Run, _store: &Store, _node: NodeKey, _facet: Facet) {}

    fn apply(&self, _run: Run, _store: &Store, _node: NodeKey, _rule: Rule) {}

    /// Whether it ever has equations run for values that are stored.
    fn replays(&self) -> bool {
        false
    }

    fn wants_replay(&self, _identity: Identity) -> bool {
        false
    }

    /// The value is final. Only an observer that replays is told.
    fn settled(&self, _identity: Identity) {}
}

/// A context's part in an observation.
pub(super) struct Watch<'t> {
    /// Thin, since every context copies it.
    observer: Option<&'t &'t dyn Observer>,
    /// The innermost run. Relaxed: it is set before the equation, or any job, has a handle.
    run: AtomicU32,
}

impl<'t> Watch<'t> {
    #[inline]
    pub(super) fn new(observer: Option<&'t &'t dyn Observer>) -> Self {
        let run = AtomicU32::new(OUTSIDE);
        Self { observer, run }
    }

    /// A context that verifies, or makes a bottom value, stays in its caller's run.
    #[inline]
    pub(super) fn inner(&self) -> Self {
        let run = AtomicU32::new(self.run());
        Self { run, ..*self }
    }

    /// For work that is done in advance, and so is no part of an explanation.
    pub(super) fn apart(&self) -> Self {
        Self::new(self.observer.filter(|it| !it.replays()))
    }

    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.observer.is_some()
    }

    #[inline]
    pub(super) fn observer(&self) -> Option<&'t dyn Observer> {
        self.observer.copied()
    }

    #[inline]
    pub(super) fn replays(&self) -> bool {
        self.observer().is_some_and(Observer::replays)
    }

    #[inline]
    pub(super) fn run(&self) -> Run {
        self.run.load(Relaxed)
    }

    pub(super) fn begin(&self, run: Run) {
        self.run.store(run, Relaxed);
    }
}
