//! The graph itself: a vertex for each instance, found by its slot and index.

use super::edges::{COMPONENTS, Edges, Entry};
use super::frontier::Frontier;
use super::notes::Outcomes;
use super::record::RecordId;
use super::table::{Layout, Table};
use super::vertex::{DIRTY, MUST_RUN, Status, USED, Vertex};
use crate::eval::instance::Instance;
use crate::memo::{Boxes, Pool};
use crate::sync::{Acquire, AtomicU32, Relaxed};
use rustc_hash::FxHashMap;

impl Instance {
    pub(super) fn component(index: u32) -> Self {
        Self::new(COMPONENTS, index)
    }

    pub(super) fn is_component(self) -> bool {
        self.slot() == COMPONENTS
    }
}

pub(crate) struct Graph {
    /// By slot, and then that of the components.
    tables: Boxes<Table>,
    layout: Box<dyn Fn(u32) -> Layout + Send + Sync>,
    /// By the slot of a facet: the slots whose vertices may have its flag.
    own_readers: FxHashMap<u32, Vec<u32>>,
    pub(super) component_indices: Pool,
    pub(super) edges: Edges,
    pub(super) frontier: Frontier,
    pub(super) outcomes: Outcomes,
}

impl Graph {
    pub(crate) fn new(
        slots: usize,
        layout: impl Fn(u32) -> Layout + Send + Sync + 'static,
    ) -> Self {
        Self {
            tables: Boxes::new(slots + 1),
            layout: Box::new(layout),
            own_readers: FxHashMap::default(),
            component_indices: Pool::default(),
            edges: Edges::default(),
            frontier: Frontier::default(),
            outcomes: Outcomes::default(),
        }
    }

    #[inline]
    fn place_of_table(&self, slot: u32) -> usize {
        (slot as usize).min(self.tables.len() - 1)
    }

    #[inline]
    fn existing_table(&self, slot: u32) -> Option<&Table> {
        self.tables.get(self.place_of_table(slot))
    }

    pub(super) fn existing_table_mut(&mut self, slot: u32) -> Option<&mut Table> {
        self.tables.get_mut(self.place_of_table(slot))
    }

    #[inline]
    pub(super) fn table(&self, slot: u32) -> &Table {
        (self.tables.get(slot as usize)).unwrap_or_else(|| self.rare_table(slot))
    }

    /// That of the components, or a new one.
    #[cold]
    #[inline(never)]
    fn rare_table(&self, slot: u32) -> &Table {
        if let Some(table) = self.existing_table(slot) {
            return table;
        }
        let (len, facets) = (0, Some(0..0));
        let layout = match slot {
            COMPONENTS => Layout { len, facets },
            _ => (self.layout)(slot),
        };
        (self.tables).set(self.place_of_table(slot), Table::new(layout))
    }

    #[inline]
    pub(super) fn at(&self, RecordId(instance): RecordId) -> Vertex<'_> {
        self.table(instance.slot()).vertex(instance.index())
    }

    /// The vertex of a value from an earlier revision.
    #[inline]
    pub(super) fn old_vertex(&self, instance: Instance) -> Option<Vertex<'_>> {
        if !self.edges.has_old() {
            return None;
        }
        let vertices = &self.existing_table(instance.slot())?.vertices;
        let vertex = Vertex(vertices.get(instance.index())?);
        self.edges.is_old(vertex.sources()).then_some(vertex)
    }

    /// The record of a value from an earlier revision. During an edit, all are that.
    #[inline]
    pub(crate) fn record(&self, instance: Instance) -> Option<RecordId> {
        self.old_vertex(instance).map(|_| RecordId(instance))
    }

    /// `record`, for a query that asks for the value.
    #[inline]
    pub(crate) fn find(&self, instance: Instance) -> Option<RecordId> {
        self.old_vertex(instance)?.raise(USED);
        Some(RecordId(instance))
    }

    /// The records of one slot, during an edit.
    pub(crate) fn records_in(&self, slot: u32) -> impl Iterator<Item = RecordId> {
        (self
            .existing_table(slot)
            .into_iter()
            .flat_map(|it| it.vertices.iter()))
        .filter(|(_, words)| Vertex(words).sources() != 0)
        .map(move |(index, _)| RecordId(Instance::new(slot, index)))
    }

    /// The slots that have a table, that of the components too.
    pub(super) fn slots(&self) -> impl Iterator<Item = u32> + use<> {
        let last = self.place_of_table(COMPONENTS);
        (self.tables.used()).map(move |place| {
            if place == last {
                COMPONENTS
            } else {
                place as u32
            }
        })
    }

    pub(super) fn records(&self) -> impl Iterator<Item = RecordId> {
        self.slots().flat_map(|slot| self.records_in(slot))
    }

    /// About how many records and edges there are.
    pub(crate) fn size(&self) -> usize {
        self.edges.census().0
    }

    #[inline]
    pub(crate) fn status(&self, record: RecordId) -> Status {
        self.at(record).status()
    }

    /// Whether there is no point in verifying the record.
    #[inline]
    pub(crate) fn must_run(&self, record: RecordId) -> bool {
        self.at(record).has(DIRTY | MUST_RUN)
    }

    pub(crate) fn note_failure(&self, record: RecordId) {
        self.at(record).raise(MUST_RUN);
    }

    /// What the record read, in order, but for the facets of its own node.
    pub(super) fn sources(&self, record: RecordId) -> impl Iterator<Item = Instance> {
        self.edges.sources(self.at(record).sources())
    }

    /// The values and components among its sources.
    pub(crate) fn source_records(&self, record: RecordId) -> impl Iterator<Item = RecordId> {
        let is_record = |source: &Instance| !self.table(source.slot()).is_facet;
        self.sources(record).filter(is_record).map(RecordId)
    }

    pub(super) fn first_reader(&self, source: Instance) -> Option<&AtomicU32> {
        let (table, index) = (self.existing_table(source.slot())?, source.index());
        match table.is_facet {
            true => Some(&table.first_readers.get(index)?[0]),
            false => Some(Vertex(table.vertices.get(index)?).first_reader()),
        }
    }

    /// The records from earlier revisions that have an edge to `source`.
    pub(crate) fn readers(&self, source: Instance) -> impl Iterator<Item = RecordId> {
        self.edges_to(source).map(|(_, reader)| reader)
    }

    /// It unlinks the dead edges that it meets. A race may link one again, but loses no other.
    pub(super) fn edges_to(&self, source: Instance) -> impl Iterator<Item = (Entry<'_>, RecordId)> {
        let mut link = self.first_reader(source);
        std::iter::from_fn(move || {
            loop {
                // Acquire pairs with `List::push`.
                let position = link?.load(Acquire);
                if !self.edges.is_old(position) {
                    link = Some((position != 0).then(|| self.edges.at(position))?.link());
                    continue;
                }
                let (edge, list, header) = self.edges.with_header(position);
                let reader = RecordId(header.instance());
                if self.at(reader).sources() == list {
                    link = Some(edge.link());
                    return Some((edge, reader));
                }
                // If another thread has put an edge in front, the next turn goes past that.
                _ = link?.compare_exchange(position, edge.link().load(Relaxed), Relaxed, Relaxed);
            }
        })
    }

    /// The records that read `facet` as one of their own node, during an edit.
    pub(super) fn own_readers(&self, facet: Instance) -> impl Iterator<Item = RecordId> {
        let slots = self.own_readers.get(&facet.slot()).into_iter().flatten();
        slots.filter_map(move |&slot| {
            let flag = self.table(slot).flag_of(facet.slot())?;
            let reader = Instance::new(slot, facet.index());
            (self.old_vertex(reader)?.has(flag)).then_some(RecordId(reader))
        })
    }

    pub(super) fn list_own_readers(&mut self) {
        let mut readers: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for slot in self.slots() {
            let table = self.table(slot);
            for facet in table.facets_in(table.facets_read.load(Relaxed)) {
                readers.entry(facet).or_default().push(slot);
            }
        }
        self.own_readers = readers;
    }

    /// The bytes of the vertices of one slot.
    #[cfg(feature = "inspect")]
    pub(crate) fn bytes_by_slot(&self) -> impl Iterator<Item = (u32, usize)> {
        let slots = self.slots().filter(|&slot| slot != COMPONENTS);
        slots.map(|slot| (slot, self.bytes_of(slot)))
    }

    #[cfg(feature = "inspect")]
    fn bytes_of(&self, slot: u32) -> usize {
        (self.existing_table(slot)).map_or(0, |it| it.vertices.bytes() + it.first_readers.bytes())
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn bytes_of_edges(&self) -> usize {
        self.edges.bytes() + self.bytes_of(COMPONENTS)
    }
}
