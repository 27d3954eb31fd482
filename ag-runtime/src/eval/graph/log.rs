//! What one session has read and computed.

use super::records::{Graph, RecordId};
use crate::eval::catalog::Instance;
use crate::memo::reserve_more;
use rustc_hash::FxHashSet;
use std::sync::atomic::Ordering::Relaxed;

/// The reads of one equation: those on the log's stack from this index on.
#[derive(Clone, Copy)]
pub(crate) struct Reads(usize);

impl Reads {
    pub(crate) const UNTRACKED: Self = Self(0);
}

/// In a journal: the next so many words are what the instance after them read.
const COMPUTED: u32 = u32::MAX - 1;
/// In a journal: the record with this number got an outcome.
const DECIDED: u32 = u32::MAX - 2;
/// The slot of a finished component. Its index tells it from the others of its revision.
const COMPONENT: u32 = u32::MAX - 3;

impl Instance {
    pub(crate) fn component(index: u32) -> Self {
        let slot = COMPONENT;
        Self { slot, index }
    }

    pub(crate) fn is_component(self) -> bool {
        self.slot == COMPONENT
    }
}

#[derive(Default)]
pub(crate) struct Log {
    /// The reads of all running equations, the innermost last.
    reads: Vec<Instance>,
    journal: Vec<Instance>,
}

impl Log {
    #[inline(always)]
    pub(crate) fn start(&self) -> Reads {
        Reads(self.reads.len())
    }

    #[inline(always)]
    pub(crate) fn read(&mut self, instance: Instance) {
        self.reads.push(instance);
    }

    /// Forgets the reads of an equation whose value is final. Those of one that is not stay,
    /// and count for its caller.
    #[inline(always)]
    pub(crate) fn stop(&mut self, reads: Reads) {
        self.reads.truncate(reads.0);
    }

    #[inline]
    pub(crate) fn computed(&mut self, instance: Instance, reads: Reads) {
        let reads = &self.reads[reads.0..];
        let header = Instance {
            slot: COMPUTED,
            index: reads.len() as u32,
        };
        reserve_more(&mut self.journal, reads.len() + 2);
        self.journal.push(header);
        reads.iter().for_each(|&read| self.journal.push(read));
        self.journal.push(instance);
    }

    pub(crate) fn decided(&mut self, record: RecordId) {
        self.journal.push(Instance {
            slot: DECIDED,
            index: record.0,
        });
    }

    /// Records a component as having made `reads`, and gives the reads of its members: just it.
    pub(crate) fn component(&mut self, graph: &Graph, reads: Reads) -> Reads {
        let component = Instance::component(graph.components.fetch_add(1, Relaxed));
        self.computed(component, reads);
        self.stop(reads);
        self.read(component);
        reads
    }

    /// Keeps the rounds of a fixed point from piling up the same reads.
    pub(crate) fn drop_repeats_if_over(&mut self, reads: Reads, limit: &mut usize) {
        if self.reads.len() - reads.0 > *limit {
            let mut seen = FxHashSet::default();
            let all = self.reads.split_off(reads.0);
            (self.reads).extend(all.into_iter().filter(|&read| seen.insert(read)));
            *limit = (*limit).max(4 * seen.len());
        }
    }

    pub(crate) fn take_reads(&mut self) -> impl Iterator<Item = Instance> {
        self.reads.drain(..)
    }

    /// Hands the journal over for the next edit.
    pub(crate) fn flush(&mut self, graph: &Graph) {
        if self.journal.len() > KEPT_CAPACITY {
            graph
                .journals
                .push(Journal(std::mem::take(&mut self.journal)));
        } else if !self.journal.is_empty() {
            graph.journals.push(Journal(self.journal.clone()));
            self.journal.clear();
        }
    }

    pub(crate) fn is_worth_keeping(&self) -> bool {
        self.reads.capacity() <= KEPT_CAPACITY
    }
}

const KEPT_CAPACITY: usize = 1 << 14;

/// What one session computed and decided.
pub(crate) struct Journal(Vec<Instance>);

pub(crate) enum Event<'j> {
    /// With what it read, in order.
    Computed(Instance, &'j [Instance]),
    Decided(RecordId),
}

impl Journal {
    pub(crate) fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let mut rest = self.0.as_slice();
        std::iter::from_fn(move || {
            let header = rest.split_off_first()?;
            if header.slot == DECIDED {
                return Some(Event::Decided(RecordId(header.index)));
            }
            let reads = rest.split_off(..header.index as usize)?;
            Some(Event::Computed(*rest.split_off_first()?, reads))
        })
    }
}
