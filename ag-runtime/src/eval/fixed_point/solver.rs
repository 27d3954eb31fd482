//! The stack of entries, with Tarjan's low-link and the edges along which changes spread.

use super::entry::{Entry, NO_ENTRY, OnCycle, Progress};
use super::readers::{Edges, Readers};
use super::value::AnyValue;
use super::worklist::Worklist;
use crate::eval::instance::Instance;
use std::collections::BTreeMap;

#[derive(Default)]
pub(crate) struct Solver {
    pub(crate) entries: Vec<Entry>,
    /// A hash index of the entries. They leave in reverse order of arrival, so the one that
    /// leaves is first in its chain, which a general map could not exploit.
    pub(super) buckets: Vec<u32>,
    pub(super) edges: Edges,
    /// With more edges than this, the repeated ones are dropped.
    edge_limit: usize,
    /// The circular entries that have run, by rank.
    pub(super) ranked: Vec<u32>,
    pub(super) worklist: Worklist,
    /// Entries that are yet to be told that they are stale.
    untold: Vec<u32>,
    /// Present once an entry has recovered or rewritten, until the stack is empty again.
    pub(super) strata: Option<Strata>,
    /// Set once values from other threads are no longer trusted.
    pub(super) is_alone: bool,
    /// Roughly how many bytes of growing values have been copied.
    pub(super) growth: u64,
    /// Set while entries are left behind by an unwinding.
    pub(crate) is_broken: bool,
    /// Set once an entry goes by an alias, until the stack is empty again.
    pub(crate) has_unnumbered: bool,
}

/// What keeps rewrites apart from the values that their rules read.
#[derive(Default)]
pub(super) struct Strata {
    /// By entry: the step that a rewrite will take if those values are final as they are.
    pub(super) deferred: BTreeMap<u32, AnyValue>,
    /// Of the first `scanned` entries, those that iterate.
    pub(super) iterating: Vec<u32>,
    pub(super) scanned: u32,
}

/// Where an entry began. All that is newer belongs to its component, or to an older one.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub(crate) entry: u32,
    pub(super) rank: u32,
}

/// Neighbouring nodes get neighbouring buckets. The product spreads strides and attributes.
#[inline]
pub(super) fn hash_of(instance: Instance) -> u32 {
    let coarse = (instance.index() >> 6) + (instance.slot() << 10);
    (instance.index()).wrapping_add(coarse.wrapping_mul(0x9E37_79B9) >> 7)
}

impl Solver {
    /// Whether the next query should reuse its buffers.
    pub(crate) fn is_worth_keeping(&self) -> bool {
        self.entries.is_empty() && self.entries.capacity() + self.edges.capacity() <= 1 << 14
    }

    #[inline]
    pub(crate) fn at(&mut self, entry: u32) -> &mut Entry {
        &mut self.entries[entry as usize]
    }

    #[inline]
    pub(super) fn bucket(&self, hash: u32) -> usize {
        hash as usize & self.buckets.len().wrapping_sub(1)
    }

    /// The newest entry of `instance`. An ordinary one has several if it was entered again.
    #[inline]
    pub(crate) fn find(&self, instance: Instance) -> Option<(u32, Progress)> {
        let mut next = *self.buckets.get(self.bucket(hash_of(instance)))?;
        loop {
            let entry = self.entries.get(next as usize)?;
            if entry.instance == instance {
                return Some((next, entry.progress));
            }
            next = entry.chain;
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, instance: Instance, on_cycle: OnCycle) -> Start {
        if self.entries.len() * 2 >= self.buckets.len() {
            self.grow_buckets();
        }
        if matches!(on_cycle, OnCycle::Recovers | OnCycle::Rewrites) {
            self.strata.get_or_insert_default();
        }
        let (entry, hash) = (self.entries.len() as u32, hash_of(instance));
        let bucket = self.bucket(hash);
        let chain = std::mem::replace(&mut self.buckets[bucket], entry);
        // Unlike `push`, this writes the entry in place.
        self.entries.extend(std::iter::once_with(|| Entry {
            instance,
            value: None,
            history: None,
            low: NO_ENTRY,
            rank: 0,
            reruns: 0,
            changes: 0,
            readers: Readers::NONE,
            hash,
            chain,
            progress: Progress::Running,
            on_cycle,
        }));
        let rank = self.ranked.len() as u32;
        Start { entry, rank }
    }

    #[cold]
    fn grow_buckets(&mut self) {
        self.buckets = vec![NO_ENTRY; (self.buckets.len() * 4).max(256)];
        for entry in 0..self.entries.len() {
            let bucket = self.bucket(self.entries[entry].hash);
            self.entries[entry].chain = std::mem::replace(&mut self.buckets[bucket], entry as u32);
        }
    }

    /// Removes an entry and all newer ones. Values go last, since their `Drop` may panic.
    pub(crate) fn truncate(&mut self, start: Start) {
        let (first, mut holds_any) = ((start.entry as usize).min(self.entries.len()), false);
        let (mask, buckets) = (self.bucket(u32::MAX), self.buckets.as_mut_slice());
        for entry in self.entries[first..].iter().rev() {
            buckets[entry.hash as usize & mask] = entry.chain;
            holds_any |= entry.value.is_some() | entry.history.is_some();
        }
        self.ranked.truncate(start.rank as usize);
        if start.entry == 0 {
            self.edges.clear();
            (self.edge_limit, self.growth, self.is_alone) = (0, 0, false);
            (self.strata, self.has_unnumbered) = (None, false);
        } else if let Some(strata) = &mut self.strata {
            strata.truncate(start.entry);
        }
        if holds_any {
            self.entries.truncate(first);
        }
        // With nothing to drop, this saves a call for each.
        while self.entries.len() > first {
            std::mem::forget(self.entries.pop());
        }
    }

    /// Cleans up after a first run that unwinds. False if older entries know of this one, so that
    /// the fixed point cannot go on.
    pub(crate) fn abandon(&mut self, start: Start) -> bool {
        let entry = self.entries.get(start.entry as usize);
        if entry.is_some_and(|entry| entry.low < start.entry) {
            return false;
        }
        while self.worklist.take_from(start.rank).is_some() {}
        self.is_broken = false;
        self.truncate(start);
        true
    }

    /// Notes that `reader` reads the value of `source`, and gives that.
    #[inline]
    pub(crate) fn read(&mut self, reader: u32, source: u32) -> Option<&AnyValue> {
        self.depend(reader, source);
        let entry = &mut self.entries[source as usize];
        self.edges.push(&mut entry.readers, reader);
        entry.value.as_ref()
    }

    /// `read`, unless there is no value yet, or that would take any call at all.
    #[inline]
    pub(crate) fn read_at_once(&mut self, reader: u32, source: u32) -> Option<&AnyValue> {
        let (entries, edges) = (self.entries.as_mut_slice(), &mut self.edges);
        let low = entries[source as usize].low.min(source);
        let own_low = &mut entries[reader as usize].low;
        *own_low = low.min(*own_low);
        let Entry { value, readers, .. } = &mut entries[source as usize];
        (value.as_ref()).filter(|_| edges.push_within_capacity(readers, reader))
    }

    /// Puts `reader` in the component of `source`.
    #[inline]
    pub(crate) fn depend(&mut self, reader: u32, source: u32) {
        let low = self.at(source).low.min(source);
        let reader = self.at(reader);
        reader.low = reader.low.min(low);
    }

    /// Makes stale all that read the entry's last value.
    #[inline]
    pub(super) fn tell_readers(&mut self, changed: u32) {
        let mut readers = std::mem::replace(&mut self.at(changed).readers, Readers::NONE);
        while let Some(reader) = self.edges.pop(&mut readers) {
            self.make_stale(reader);
        }
    }

    #[inline]
    pub(super) fn make_stale(&mut self, index: u32) {
        let entry = &mut self.entries[index as usize];
        if entry.on_cycle == OnCycle::Follows {
            return self.make_followers_stale(index);
        }
        entry.progress = Progress::Stale;
        self.worklist.insert(entry.rank);
    }

    /// Goes through ordinary entries, up to the circular ones that read them.
    #[inline(never)]
    fn make_followers_stale(&mut self, first: u32) {
        let mut next = Some(first);
        while let Some(index) = next {
            let entry = &mut self.entries[index as usize];
            entry.progress = Progress::Stale;
            if entry.on_cycle == OnCycle::Follows {
                let mut readers = std::mem::replace(&mut entry.readers, Readers::NONE);
                (self.untold).extend(std::iter::from_fn(|| self.edges.pop(&mut readers)));
            } else {
                self.worklist.insert(entry.rank);
            }
            next = self.untold.pop();
        }
    }

    /// A value that never changes gains an edge in each run of each of its readers.
    #[inline]
    pub(super) fn prune_edges_if_due(&mut self) {
        if self.edges.len() > self.edge_limit + 8 * self.entries.len() + 1024 {
            self.prune_edges();
        }
    }

    #[cold]
    fn prune_edges(&mut self) {
        let edges = std::mem::take(&mut self.edges);
        let mut last_source = vec![usize::MAX; self.entries.len()];
        for (source, entry) in self.entries.iter_mut().enumerate() {
            let mut old = std::mem::replace(&mut entry.readers, Readers::NONE);
            while let Some(reader) = edges.pop(&mut old) {
                if std::mem::replace(&mut last_source[reader as usize], source) != source {
                    self.edges.push(&mut entry.readers, reader);
                }
            }
        }
        self.edge_limit = 2 * self.edges.len();
    }
}

impl Strata {
    fn truncate(&mut self, first: u32) {
        while (self.deferred.last_key_value()).is_some_and(|(&entry, _)| entry >= first) {
            self.deferred.pop_last();
        }
        while self.iterating.pop_if(|entry| *entry >= first).is_some() {}
        self.scanned = self.scanned.min(first);
    }
}
