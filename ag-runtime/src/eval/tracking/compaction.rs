//! Giving back the memory of dead edges and removed records, by copying what is live.

use super::edges::{Block, COMPONENTS};
use super::graph::Graph;
use super::record::RecordId;
use super::vertex::{POPULAR, Vertex};
use crate::eval::instance::Instance;
use crate::memo::ADDED;
use rustc_hash::FxHashMap;

/// So much garbage is never worth a compaction.
const SLACK: usize = 4096;

/// The indices of one slot that are in use.
#[derive(Clone, Copy, Default)]
struct Usage {
    count: usize,
    end: usize,
}

impl Usage {
    fn add(&mut self, index: u32) {
        if index < ADDED {
            self.count += 1;
            self.end = self.end.max(index as usize + 1);
        }
    }

    /// One array is the fastest to reach, but where it would be mostly blank, chunks are smaller.
    fn array_len(self) -> usize {
        if self.end <= 4 * self.count {
            self.end
        } else {
            0
        }
    }
}

impl Graph {
    /// Copies the graph if most of it is garbage, and says whether it did.
    pub(crate) fn compact_if_due(&mut self) -> bool {
        let (live, garbage) = self.edges.census();
        let is_due = garbage > live + SLACK;
        if is_due {
            self.compact();
        }
        is_due
    }

    fn compact(&mut self) {
        let components = Vec::from_iter(self.records_in(COMPONENTS));
        // All the members of one may have lost their races.
        components
            .into_iter()
            .for_each(|it| self.remove_if_empty(it));
        let mut usages = FxHashMap::<u32, Usage>::default();
        for record in self.records() {
            let facets = (self.sources(record)).filter(|it| self.table(it.slot()).is_facet);
            for instance in facets.chain([record.instance()]) {
                if !instance.is_component() {
                    usages
                        .entry(instance.slot())
                        .or_default()
                        .add(instance.index());
                }
            }
        }

        let old = Vec::from_iter(self.slots().filter_map(|slot| {
            let len = usages.remove(&slot).unwrap_or_default().array_len();
            Some((slot, self.existing_table_mut(slot)?.reset(len)))
        }));
        let edges = std::mem::take(&mut self.edges);
        let mut block = Block::NONE;
        for (slot, vertices) in old {
            for (index, words) in vertices.iter() {
                let (instance, old) = (Instance::new(slot, index), Vertex(words));
                if old.sources() == 0 {
                    continue;
                }
                let sources = || edges.sources(old.sources());
                let mut list = self.edges.list(&mut block, instance, sources().count());
                for source in sources() {
                    list.push(
                        source,
                        self.table(source.slot()).first_reader(source.index()),
                    );
                }
                let new = self.at(RecordId(instance));
                new.set_sources(list.finish());
                new.set_height(old.height());
                new.set_flags(old.flags() & !POPULAR);
            }
        }
        self.edges.begin_revision();
    }
}
