//! The solver's stack of unfinished values. Nothing here knows their types.

use super::edges::{END, Edges};
use super::held::Held;
use crate::eval::instance::Instance;

pub(crate) const NO_ENTRY: u32 = u32::MAX;
pub(super) const OF_AN_ATTRIBUTE: &str = "an entry is of an attribute";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Running,
    /// Its value follows from the present values of all that it read.
    Current,
    /// Something that it read has changed. A circular entry is then in a queue.
    Stale,
}

pub(super) struct Entry {
    pub(super) instance: Instance,
    /// `None` stands for the bottom value, or for no value yet.
    pub(super) value: Option<Held>,
    /// An earlier value, to notice oscillation.
    pub(super) earlier: Option<Box<Held>>,
    /// The oldest entry that it depends on, or `NO_ENTRY`.
    pub(super) low: u32,
    pub(super) run: u32,
    pub(super) changes: u32,
    /// When its first run ended. Running in this order brings changes forward fastest.
    pub(super) rank: u32,
    readers: u32,
    /// The next older entry in the same bucket.
    chain: u32,
    pub(super) progress: Progress,
    pub(super) circular: bool,
    /// Whether it ever took a value from another thread.
    pub(super) adopted: bool,
}

/// A circular entry that seems to reach no fixed point.
pub(super) struct Suspicion {
    pub(super) entry: u32,
    pub(super) oscillates: bool,
    pub(super) value: Option<String>,
}

#[derive(Default)]
pub(crate) struct Solver {
    pub(super) entries: Vec<Entry>,
    /// A hash index of the entries. They leave in reverse order of arrival, so the one that
    /// leaves is first in its chain, which a general map could not exploit.
    buckets: Vec<u32>,
    edges: Edges,
    edges_after_pruning: usize,
    /// Stale circular entries that no component has queued yet.
    pub(super) stale: Vec<u32>,
    /// Ordinary entries whose readers are yet to be told.
    untold: Vec<u32>,
    pub(super) ranks: u32,
    pub(super) suspicion: Option<Suspicion>,
    /// Set once values from other threads are no longer trusted.
    pub(super) solo: bool,
    /// Set while entries are left behind by an unwinding.
    pub(super) broken: bool,
}

impl Solver {
    pub(crate) fn is_worth_keeping(&self) -> bool {
        self.entries.is_empty() && self.entries.capacity() + self.edges.capacity() <= 1 << 14
    }

    #[inline(always)]
    pub(super) fn at(&mut self, entry: u32) -> &mut Entry {
        &mut self.entries[entry as usize]
    }

    #[inline(always)]
    fn bucket(&self, instance: Instance) -> usize {
        let spread = instance.slot().wrapping_mul(0x9E37_79B9);
        // Neighbouring nodes get neighbouring buckets; the shift spreads strided ones.
        let index = instance
            .index()
            .wrapping_add((instance.index() >> 6).wrapping_mul(0x85EB_CA6B) >> 7);
        index.wrapping_add(spread >> 7) as usize & self.buckets.len().wrapping_sub(1)
    }

    /// The newest entry of `instance`. An ordinary one has several if it was entered again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, instance: Instance) -> Option<u32> {
        let mut next = *self.buckets.get(self.bucket(instance))?;
        loop {
            let entry = self.entries.get(next as usize)?;
            if entry.instance == instance {
                return Some(next);
            }
            next = entry.chain;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, instance: Instance, circular: bool) -> u32 {
        if self.entries.len() * 2 >= self.buckets.len() {
            self.grow_buckets();
        }
        let (entry, bucket) = (self.entries.len() as u32, self.bucket(instance));
        let chain = std::mem::replace(&mut self.buckets[bucket], entry);
        // Unlike `push`, this writes the entry in place.
        self.entries.extend(std::iter::once_with(|| Entry {
            instance,
            value: None,
            earlier: None,
            low: NO_ENTRY,
            run: 0,
            changes: 0,
            rank: 0,
            readers: END,
            chain,
            progress: Progress::Running,
            circular,
            adopted: false,
        }));
        entry
    }

    #[cold]
    fn grow_buckets(&mut self) {
        self.buckets = vec![NO_ENTRY; (self.buckets.len() * 4).max(256)];
        for entry in 0..self.entries.len() {
            let bucket = self.bucket(self.entries[entry].instance);
            self.entries[entry].chain = std::mem::replace(&mut self.buckets[bucket], entry as u32);
        }
    }

    /// Notes that the entry's equation is about to run once more.
    #[inline(always)]
    pub(super) fn start_again(&mut self, entry: u32) -> Instance {
        let entry = self.at(entry);
        entry.run = entry.run.wrapping_add(1);
        entry.progress = Progress::Running;
        entry.instance
    }

    /// Removes `first` and all newer entries.
    #[inline]
    pub(super) fn truncate(&mut self, first: u32) {
        for entry in (first as usize..self.entries.len()).rev() {
            let Entry {
                instance, chain, ..
            } = self.entries[entry];
            let bucket = self.bucket(instance);
            self.buckets[bucket] = chain;
        }
        self.entries.truncate(first as usize);
        if first == 0 {
            self.edges.clear();
            (self.ranks, self.solo, self.edges_after_pruning) = (0, false, 0);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note_read(&mut self, reader: u32, source: u32) {
        self.depend(reader, source);
        let run = self.at(reader).run;
        (self.edges).push(&mut self.entries[source as usize].readers, reader, run);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn depend(&mut self, reader: u32, source: u32) {
        let low = self.at(source).low.min(source);
        let reader = self.at(reader);
        reader.low = reader.low.min(low);
    }

    /// Makes stale all that read the entry's last value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tell_readers(&mut self, changed: u32) {
        let mut next = Some(changed);
        while let Some(source) = next {
            let mut readers = std::mem::replace(&mut self.at(source).readers, END);
            while let Some(edge) = self.edges.pop(&mut readers) {
                if self.at(edge.reader).run == edge.run {
                    self.make_stale(edge.reader);
                }
            }
            next = self.untold.pop();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_stale(&mut self, entry: u32) {
        let Entry {
            progress, circular, ..
        } = &mut self.entries[entry as usize];
        if std::mem::replace(progress, Progress::Stale) != Progress::Stale {
            let list = if *circular {
                &mut self.stale
            } else {
                &mut self.untold
            };
            list.push(entry);
        }
    }

    /// Drops the edges of earlier runs and of entries that have left.
    #[inline]
    pub(super) fn prune_edges_if_due(&mut self) {
        if self.edges.len() > 2 * self.edges_after_pruning + 4 * self.entries.len() + 1024 {
            self.prune_edges();
        }
    }

    #[cold]
    fn prune_edges(&mut self) {
        let edges = std::mem::take(&mut self.edges);
        for source in 0..self.entries.len() {
            let mut old = std::mem::replace(&mut self.entries[source].readers, END);
            while let Some(edge) = edges.pop(&mut old) {
                if self.at(edge.reader).run == edge.run {
                    (self.edges).push(&mut self.entries[source].readers, edge.reader, edge.run);
                }
            }
        }
        self.edges_after_pruning = self.edges.len();
    }
}
