//! What the running equations of one session have read so far.

use super::edges::Block;
use super::graph::Graph;
use super::notes::Note;
use super::record::RecordId;
use crate::eval::instance::Instance;
use crate::sync::{Relaxed, per_thread};
use rustc_hash::FxHashSet;
use std::any::Any;
use std::cell::RefCell;
use std::mem::ManuallyDrop;

/// A session's stack is kept for the next, unless it has room for more reads than this.
const KEPT_CAPACITY: usize = 1 << 14;

/// The reads of one equation: those in the log from this position on.
#[derive(Clone, Copy)]
pub(crate) struct Reads {
    start: usize,
    /// For the members of a component, which read nothing else.
    component: Option<u32>,
}

impl Reads {
    pub(crate) const UNTRACKED: Self = Self::from(0);

    #[inline]
    const fn from(start: usize) -> Self {
        let component = None;
        Self { start, component }
    }
}

#[derive(Default)]
pub(crate) struct Log {
    /// A stack: each running equation's reads lie above its caller's.
    reads: Vec<Instance>,
    block: Block,
    notes: Vec<Note>,
    parameterized: u32,
    /// What a source gave when it was verified, until its reader's equation asks for it.
    pub(crate) failure: Option<Box<(RecordId, Box<dyn Any + Send>)>>,
}

per_thread! {
    /// The log of this thread's innermost session. With none it is empty, so needs no destructor.
    static PRESENT: RefCell<ManuallyDrop<Log>> = RefCell::new(ManuallyDrop::new(Log::EMPTY));
}

impl Log {
    const EMPTY: Self = Self {
        reads: Vec::new(),
        block: Block::NONE,
        notes: Vec::new(),
        parameterized: 0,
        failure: None,
    };

    /// Gives `write` the log of this thread's innermost session.
    #[inline]
    #[allow(unsafe_code)]
    pub(crate) fn with<R>(write: impl FnOnce(&mut Log) -> R) -> R {
        // With `write` in it, this call would not be inlined.
        let present = PRESENT.with(std::ptr::from_ref);
        // SAFETY: it has no destructor, so it lives as long as this thread.
        write(&mut unsafe { &*present }.borrow_mut())
    }

    /// Logs a read in the present log, unless that would take any call at all.
    #[inline]
    pub(crate) fn read_at_once(instance: Instance) -> bool {
        PRESENT.with(|log| {
            let Ok(mut log) = log.try_borrow_mut() else {
                return false;
            };
            let has_room = log.reads.len() != log.reads.capacity();
            if has_room {
                log.reads.push(instance);
            }
            has_room
        })
    }

    #[inline]
    pub(crate) fn start(&self) -> Reads {
        Reads::from(self.reads.len())
    }

    #[inline]
    pub(crate) fn read(&mut self, instance: Instance) {
        self.reads.push(instance);
    }

    /// Forgets the reads of an equation whose value is final. Those of one that is not stay,
    /// and count for its caller.
    #[inline]
    pub(crate) fn stop(&mut self, reads: Reads) {
        self.reads.truncate(reads.start);
    }

    /// Records that `instance` made `reads`. Its caller has then read `instance` in their place.
    /// A parameterized one also reads `owner`, by which it is found when its node is removed.
    #[inline(never)]
    pub(crate) fn computed(
        &mut self,
        graph: &Graph,
        instance: Instance,
        owner: Option<Instance>,
        reads: Reads,
    ) {
        let mut start = reads.start;
        if let Some(component) = reads.component {
            start = self.reads.len();
            self.read(Instance::component(component));
        }
        if let Some(owner) = owner {
            self.read(owner);
            self.parameterized += 1;
        }
        if let Some(note) = graph.add(&mut self.block, instance, &self.reads[start..]) {
            self.notes.push(note);
        }
        self.reads.truncate(start);
        self.read(instance);
    }

    pub(crate) fn decided(&mut self, record: RecordId) {
        self.notes.push(Note::Decided(record));
    }

    /// Records a component as having made `reads`, and gives the reads of its members: just it.
    pub(crate) fn component(&mut self, graph: &Graph, reads: Reads) -> Reads {
        let index = graph.component_indices.take();
        self.computed(graph, Instance::component(index), None, reads);
        let component = Some(index);
        Reads { component, ..reads }
    }

    /// Keeps the rounds of a fixed point from piling up the same reads.
    #[inline]
    pub(crate) fn drop_repeats_if_over(&mut self, reads: Reads, limit: &mut usize) {
        if self.reads.len() - reads.start > *limit {
            let mut seen = FxHashSet::default();
            let latest = self.reads.split_off(reads.start).into_iter();
            self.reads.extend(latest.filter(|&read| seen.insert(read)));
            *limit = (*limit).max(4 * seen.len());
        }
    }

    /// What the session's outermost calls leave to their caller, in order.
    pub(crate) fn outermost_reads(&self) -> impl Iterator<Item = Instance> {
        self.reads.iter().copied()
    }

    /// Ends a session, and hands its notes over for the next edit.
    #[inline]
    pub(crate) fn flush(&mut self, graph: &Graph) {
        self.reads.clear();
        self.reads.shrink_to(KEPT_CAPACITY);
        if !self.notes.is_empty() {
            graph.outcomes.notes.push(std::mem::take(&mut self.notes));
        }
        if let count @ 1.. = std::mem::take(&mut self.parameterized) {
            graph.outcomes.parameterized.fetch_add(count, Relaxed);
        }
        self.failure = None;
    }
}
