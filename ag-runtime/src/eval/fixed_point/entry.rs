//! One instance whose value is not final yet.

use super::readers::Readers;
use super::value::AnyValue;
use crate::eval::instance::Instance;

pub(crate) const NO_ENTRY: u32 = u32::MAX;

/// What an attribute does on a cycle.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum OnCycle {
    /// It is ordinary: it follows what it reads, and the cycle needs a member of another kind.
    Follows,
    /// It is iterated from its bottom value.
    Iterates,
    /// It has its recovery value.
    Recovers,
    /// It applies rewrite rules. No step is ever taken back, so none may rest on an approximation.
    Rewrites,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Running,
    /// Its value follows from the present values of all that it read.
    Current,
    /// Something that it read has changed. A circular entry is then on the worklist.
    Stale,
}

pub(crate) struct Entry {
    pub(crate) instance: Instance,
    /// `None` stands for the bottom value, or for no value yet.
    pub(crate) value: Option<AnyValue>,
    pub(super) history: Option<Box<History>>,
    /// The oldest entry that it depends on, or `NO_ENTRY`.
    pub(crate) low: u32,
    /// For a circular entry: its place in the order in which first runs ended. Sweeping in that
    /// order brings changes forward fastest.
    pub(super) rank: u32,
    pub(crate) reruns: u32,
    pub(super) changes: u32,
    pub(super) readers: Readers,
    /// That of its instance.
    pub(super) hash: u32,
    /// The next older entry in the same bucket of the solver's index.
    pub(super) chain: u32,
    pub(crate) progress: Progress,
    pub(crate) on_cycle: OnCycle,
}

/// What few entries need. Most of it is remembered of a value that keeps changing.
#[derive(Default)]
pub(super) struct History {
    /// The node and the arguments, while they have no number.
    pub(super) call: Option<AnyValue>,
    /// An earlier value, to notice oscillation.
    pub(super) earlier: Option<AnyValue>,
    /// Whether it ever took a value from another thread.
    pub(super) adopted: bool,
    /// Its size in bytes, and how often it had changed when that was measured.
    pub(super) size: u64,
    pub(super) measured_at: u32,
    pub(super) measure_at: u32,
}

impl Entry {
    /// Whether nobody has read it during its first run.
    #[inline]
    pub(crate) fn is_unread(&self) -> bool {
        self.value.is_none() && self.readers == Readers::NONE
    }

    /// The value, unless something that it read has changed since.
    #[inline]
    pub(crate) fn take_current_value(&mut self) -> Option<AnyValue> {
        self.value.take_if(|_| self.progress == Progress::Current)
    }

    /// Whether other threads may have been shown its approximations.
    #[inline]
    pub(crate) fn ran_long(&self) -> bool {
        self.history.is_some()
    }
}
