//! Taking records and edges out of the graph, which only an edit does.

use super::graph::Graph;
use super::record::RecordId;
use super::vertex::{FIRST_FACET, USED};
use crate::eval::instance::Instance;
use crate::sync::Relaxed;

impl Graph {
    /// Gives the component of which the record was a member.
    pub(super) fn replace_sources(
        &mut self,
        record: RecordId,
        sources: u32,
        flags: u32,
    ) -> Option<RecordId> {
        let vertex = self.at(record);
        let component = self.sources(record).next().filter(|it| it.is_component());
        self.edges.discard(vertex.sources());
        vertex.set_sources(sources);
        vertex.set_flags((vertex.flags() % FIRST_FACET) | flags);
        component.map(RecordId)
    }

    /// A component goes with its last member.
    pub(super) fn remove_if_empty(&mut self, RecordId(component): RecordId) {
        if let Some(record) = self.record(component)
            && self.readers(component).next().is_none()
        {
            self.replace_sources(record, 0, 0);
            self.at(record).clear();
            self.component_indices.release(component.index());
        }
    }

    /// Makes the readers of `source` dirty, and adds those that were unmarked to `seeds`. They never
    /// look at their sources again, so their edges to it go.
    fn cut_off_readers(&self, source: Instance, seeds: &mut Vec<RecordId>) {
        if let Some(first_reader) = self.first_reader(source).filter(|it| it.load(Relaxed) != 0) {
            for (edge, reader) in self.edges_to(source) {
                edge.cut();
                seeds.extend(self.invalidate(reader).then_some(reader));
            }
            first_reader.store(0, Relaxed);
        }
    }

    /// Notes that a facet has changed or is gone.
    pub(crate) fn touch(&mut self, facet: Instance, seeds: &mut Vec<RecordId>) {
        self.cut_off_readers(facet, seeds);
        seeds.extend(self.own_readers(facet).filter(|&it| self.invalidate(it)));
    }

    pub(crate) fn remove(&mut self, record: RecordId, seeds: &mut Vec<RecordId>) {
        self.cut_off_readers(record.instance(), seeds);
        let component = self.replace_sources(record, 0, 0);
        self.at(record).clear();
        if let Some(component) = component {
            // A member that is computed again must find the others unfinished.
            seeds.extend(self.invalidate(component).then_some(component));
            self.remove_if_empty(component);
        }
    }

    /// The records that nobody has asked for since the last call, and that neither those nor the
    /// `permanent` ones depend on.
    pub(crate) fn unused(&mut self, permanent: impl Fn(RecordId) -> bool) -> Vec<RecordId> {
        let reach = |record: &RecordId| self.at(*record).raise(USED);
        let is_root = |record: &RecordId| self.at(*record).has(USED) || permanent(*record);
        let mut pending: Vec<RecordId> = self.records().filter(is_root).collect();
        pending.iter().for_each(|root| _ = reach(root));
        while let Some(record) = pending.pop() {
            pending.extend(self.source_records(record).filter(reach));
            if record.instance().is_component() {
                pending.extend(self.readers(record.instance()).filter(reach));
            }
        }
        let is_unused = |record: &RecordId| {
            let (vertex, flags) = (self.at(*record), self.at(*record).flags());
            vertex.set_flags(flags & !USED);
            flags & USED == 0
        };
        self.records().filter(is_unused).collect()
    }
}
