//! What the queries of one revision leave for the next edit.

use super::record::RecordId;
use crate::memo::{AtomicStack, Column};
use crate::sync::AtomicU32;
use std::any::Any;
use std::sync::atomic::AtomicBool;

pub(super) type Value = Box<dyn Any + Send + Sync>;

pub(crate) enum Outcome {
    Same,
    Changed(Value),
}

impl Outcome {
    pub(crate) fn value_or<'a, V: 'static>(&'a self, old: &'a V) -> &'a V {
        match self {
            Self::Same => old,
            Self::Changed(value) => value
                .downcast_ref()
                .expect("a value has its attribute's type"),
        }
    }
}

/// What the next edit has to do about a record.
pub(super) enum Note {
    Decided(RecordId),
    /// It is new, and its height may be too low.
    Unplaced(RecordId),
    /// It ran again, and is to get these sources and flags.
    Rerun(RecordId, u32, u32),
}

/// What threads leave for the next edit.
pub(super) struct Outcomes {
    pub(super) changed: Column<Outcome>,
    pub(super) count: AtomicU32,
    pub(super) notes: AtomicStack<Vec<Note>>,
    /// How many parameterized values were stored.
    pub(super) parameterized: AtomicU32,
    /// Whether some attribute has read a facet of its own node for the first time.
    pub(super) has_new_own_readers: AtomicBool,
}

impl Default for Outcomes {
    fn default() -> Self {
        Self {
            changed: Column::new(0),
            count: AtomicU32::new(0),
            notes: AtomicStack::default(),
            parameterized: AtomicU32::new(0),
            has_new_own_readers: AtomicBool::new(false),
        }
    }
}
