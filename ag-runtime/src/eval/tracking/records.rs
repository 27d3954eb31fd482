//! The graph itself: a record for each instance, and edges that are linked both ways.

use super::journal::Journal;
use super::marks::Frontier;
use crate::eval::instance::Instance;
use crate::memo::{ADDED, Keep, OnceBox, reserve_more};
use crate::sync::{AtomicU8, Relaxed};
use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicU32};

const END: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct RecordId(pub(super) u32);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Status {
    /// No mark has reached it. It is right if it is not above the horizon.
    Clean,
    /// Something that it read may have changed.
    Suspect,
    /// Something that it read has changed.
    Dirty,
    /// The place is free.
    Vacant,
}

/// What a value of an earlier revision turned out to be in this one.
pub(crate) enum Outcome {
    Same,
    Changed(Box<dyn Any + Send + Sync>),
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

pub(super) struct Record {
    instance: Instance,
    /// Greater than that of all that it read.
    pub(super) height: u64,
    outcome: OnceBox<Outcome>,
    first_source: u32,
    first_reader: u32,
    pub(super) readers: u32,
    status: AtomicU8,
    /// Whether a thread is verifying this component.
    claimed: AtomicBool,
    /// Set while an edit has yet to compute the height.
    pub(super) unplaced: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    source: RecordId,
    reader: RecordId,
    /// Among the reader's sources; or in the list of free edges.
    next_source: u32,
    previous_reader: u32,
    next_reader: u32,
}

pub(crate) struct Graph {
    records: Vec<Record>,
    vacant: Vec<RecordId>,
    edges: Vec<Edge>,
    free_edge: u32,
    /// By slot, then for loaded and for added indices: the record, or `END`.
    index: Vec<[Vec<u32>; 2]>,
    pub(super) frontier: Frontier,
    /// What happened in this revision.
    pub(crate) journals: Keep<Journal>,
    /// How many components were finished in it.
    pub(crate) components: AtomicU32,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            records: Vec::new(),
            vacant: Vec::new(),
            edges: Vec::new(),
            free_edge: END,
            index: Vec::new(),
            frontier: Frontier::default(),
            journals: Keep::default(),
            components: AtomicU32::new(0),
        }
    }
}

fn address(instance: Instance) -> (usize, usize) {
    let added = instance.index() >= ADDED;
    (added.into(), (instance.index() & !ADDED) as usize)
}

/// Allows one visit to a component at a time.
pub(crate) struct Claim<'g>(&'g AtomicBool);

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.store(false, Relaxed);
    }
}

impl Graph {
    #[inline]
    pub(crate) fn find(&self, instance: Instance) -> Option<RecordId> {
        let (range, offset) = address(instance);
        let record = *self.index.get(instance.slot() as usize)?[range].get(offset)?;
        (record != END).then_some(RecordId(record))
    }

    #[inline]
    pub(super) fn at(&self, record: RecordId) -> &Record {
        &self.records[record.0 as usize]
    }

    #[inline]
    pub(super) fn at_mut(&mut self, record: RecordId) -> &mut Record {
        &mut self.records[record.0 as usize]
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len() - self.vacant.len()
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = RecordId> {
        let all = (0..self.records.len() as u32).map(RecordId);
        all.filter(|&record| self.status(record) != Status::Vacant)
    }

    pub(crate) fn instance(&self, record: RecordId) -> Instance {
        self.at(record).instance
    }

    /// Relaxed: the horizon's release and acquire order a mark before anyone relies on its absence.
    #[inline]
    pub(crate) fn status(&self, record: RecordId) -> Status {
        const ALL: [Status; 4] = [
            Status::Clean,
            Status::Suspect,
            Status::Dirty,
            Status::Vacant,
        ];
        ALL[usize::from(self.at(record).status.load(Relaxed)) % ALL.len()]
    }

    pub(crate) fn set_status(&self, record: RecordId, status: Status) {
        self.at(record).status.store(status as u8, Relaxed);
    }

    #[inline]
    pub(crate) fn outcome(&self, record: RecordId) -> Option<&Outcome> {
        self.at(record).outcome.get()
    }

    /// Gives the outcome that stands, and whether it is this one.
    pub(crate) fn decide(&self, record: RecordId, outcome: Outcome) -> (&Outcome, bool) {
        let result = self.at(record).outcome.set(outcome);
        (result.unwrap_or_else(|winner| winner), result.is_ok())
    }

    pub(crate) fn take_outcome(&mut self, record: RecordId) -> Option<Outcome> {
        self.at_mut(record).outcome.take()
    }

    pub(crate) fn claim(&self, component: RecordId) -> Option<Claim<'_>> {
        let claimed = &self.at(component).claimed;
        (!claimed.swap(true, Relaxed)).then(|| Claim(claimed))
    }

    /// What the record read, in order.
    pub(crate) fn sources(&self, record: RecordId) -> impl Iterator<Item = RecordId> {
        let edge = |edge: u32| self.edges.get(edge as usize);
        std::iter::successors(edge(self.at(record).first_source), move |it| {
            edge(it.next_source)
        })
        .map(|edge| edge.source)
        .filter(|source| source.0 != END)
    }

    pub(crate) fn readers(&self, record: RecordId) -> impl Iterator<Item = RecordId> {
        let edge = |edge: u32| self.edges.get(edge as usize);
        std::iter::successors(edge(self.at(record).first_reader), move |it| {
            edge(it.next_reader)
        })
        .map(|edge| edge.reader)
    }

    /// A component gets a record that `find` does not give.
    pub(crate) fn add(&mut self, instance: Instance) -> RecordId {
        let new = Record {
            instance,
            height: 0,
            outcome: OnceBox::default(),
            first_source: END,
            first_reader: END,
            readers: 0,
            status: AtomicU8::new(Status::Clean as u8),
            claimed: AtomicBool::new(false),
            unplaced: false,
        };
        let record = if let Some(record) = self.vacant.pop() {
            *self.at_mut(record) = new;
            record
        } else {
            reserve_more(&mut self.records, 1);
            self.records.push(new);
            RecordId(self.records.len() as u32 - 1)
        };
        self.set_index(instance, record.0);
        record
    }

    fn set_index(&mut self, instance: Instance, record: u32) {
        if instance.is_component() {
            return;
        }
        let (slot, (range, offset)) = (instance.slot() as usize, address(instance));
        if self.index.len() <= slot {
            self.index.resize_with(slot + 1, Default::default);
        }
        let records = &mut self.index[slot][range];
        if records.len() <= offset {
            records.resize(offset + 1, END);
        }
        records[offset] = record;
    }

    /// Frees the record. Its readers must be dirty, so that they never look at their sources:
    /// they keep an edge that leads nowhere.
    pub(crate) fn remove(&mut self, record: RecordId) {
        self.clear_sources(record);
        let mut next = self.at(record).first_reader;
        while let Some(edge) = self.edges.get_mut(next as usize) {
            (edge.source, next) = (RecordId(END), edge.next_reader);
        }
        self.set_index(self.instance(record), END);
        self.set_status(record, Status::Vacant);
        self.take_outcome(record);
        self.vacant.push(record);
    }

    /// Gives sources to a record that has none. Repeats are left out.
    pub(crate) fn set_sources(&mut self, reader: RecordId, sources: &[RecordId]) {
        let mut last = END;
        for &source in sources {
            let next_reader = self.at(source).first_reader;
            if (self.edges.get(next_reader as usize)).is_some_and(|edge| edge.reader == reader) {
                continue;
            }
            let edge = self.add_edge(Edge {
                source,
                reader,
                next_source: END,
                previous_reader: END,
                next_reader,
            });
            if let Some(next) = self.edges.get_mut(next_reader as usize) {
                next.previous_reader = edge;
            }
            let source = self.at_mut(source);
            (source.first_reader, source.readers) = (edge, source.readers + 1);
            match self.edges.get_mut(last as usize) {
                Some(last) => last.next_source = edge,
                None => self.at_mut(reader).first_source = edge,
            }
            last = edge;
        }
    }

    fn add_edge(&mut self, edge: Edge) -> u32 {
        if let Some(free) = self.edges.get_mut(self.free_edge as usize) {
            let next_free = std::mem::replace(free, edge).next_source;
            return std::mem::replace(&mut self.free_edge, next_free);
        }
        reserve_more(&mut self.edges, 1);
        self.edges.push(edge);
        self.edges.len() as u32 - 1
    }

    /// A component goes with its last member.
    pub(crate) fn clear_sources(&mut self, record: RecordId) {
        let mut next = std::mem::replace(&mut self.at_mut(record).first_source, END);
        while let Some(&edge) = self.edges.get(next as usize) {
            self.edges[next as usize].next_source = std::mem::replace(&mut self.free_edge, next);
            next = edge.next_source;
            if edge.source.0 == END {
                continue;
            }
            match self.edges.get_mut(edge.previous_reader as usize) {
                Some(previous) => previous.next_reader = edge.next_reader,
                None => self.at_mut(edge.source).first_reader = edge.next_reader,
            }
            if let Some(following) = self.edges.get_mut(edge.next_reader as usize) {
                following.previous_reader = edge.previous_reader;
            }
            let source = self.at_mut(edge.source);
            source.readers -= 1;
            if source.readers == 0 && source.instance.is_component() {
                self.remove(edge.source);
            }
        }
    }
}
