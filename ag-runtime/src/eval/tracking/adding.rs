//! Entering a computed value in the graph, while other threads do the same.

use super::edges::Block;
use super::graph::Graph;
use super::notes::Note;
use super::record::RecordId;
use super::vertex::{DECIDED, UNPLACED, USED};
use crate::eval::instance::Instance;
use crate::sync::Relaxed;

/// A record lies this far above its sources at first, so that a tree can get deeper without
/// raising all that is above it.
const SPACING: u32 = 64;

impl Graph {
    /// Records what `reader` read. Only the thread whose value was stored does this.
    #[inline]
    pub(super) fn add(
        &self,
        block: &mut Block,
        reader: Instance,
        reads: &[Instance],
    ) -> Option<Note> {
        let table = self.table(reader.slot());
        let own_facets = table.own_facets_at(reader.index());
        let mut list = self.edges.list(block, reader, reads.len());
        let (mut facets, mut seen, mut floor) = (0, 0, 0);
        for &source in reads {
            if let Some(flag) = own_facets.flag_of(source) {
                facets |= flag;
                continue;
            }
            let sources = self.table(source.slot());
            let first_reader = if sources.is_facet {
                sources.first_reader(source.index())
            } else {
                let vertex = sources.vertex(source.index());
                let height = vertex.height();
                floor = height.max(floor);
                seen |= if height == 0 {
                    UNPLACED
                } else {
                    vertex.flags()
                };
                vertex.first_reader()
            };
            list.push(source, first_reader);
        }
        let sources = list.finish();
        if facets & !table.facets_read.load(Relaxed) != 0 {
            std::hint::cold_path();
            table.facets_read.fetch_or(facets, Relaxed);
            self.outcomes.has_new_own_readers.store(true, Relaxed);
        }

        let vertex = table.vertex(reader.index());
        if vertex.sources() != 0 {
            // Should one of the sources rise, it takes its readers along.
            let is_too_low = floor >= vertex.height() || seen & UNPLACED != 0;
            let flags = facets | if is_too_low { UNPLACED } else { 0 };
            return Some(Note::Rerun(RecordId(reader), sources, flags));
        }
        // What was decided may have got higher sources, which only the next edit looks at.
        let is_unplaced = seen & (UNPLACED | DECIDED) != 0;
        vertex.set_flags(facets | USED | if is_unplaced { UNPLACED } else { 0 });
        vertex.set_sources(sources);
        vertex.set_height(floor.saturating_add(SPACING));
        is_unplaced.then_some(Note::Unplaced(RecordId(reader)))
    }
}
