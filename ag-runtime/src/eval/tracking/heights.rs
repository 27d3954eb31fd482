//! Keeps each record higher than all that it read. The graph has no cycles: the members of a
//! fixed point read their component, and that reads what they read from outside.

use super::graph::Graph;
use super::record::RecordId;
use super::vertex::{POPULAR, UNPLACED};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The room left under a record with many readers, so that they need not all rise whenever the
/// tree below it gets deeper.
const HEADROOM: u32 = 1 << 16;

impl Graph {
    /// Mends the heights after these records, which are `UNPLACED`, got new sources.
    pub(super) fn place(&mut self, unplaced: &[RecordId]) {
        // By old height, which puts a record before its readers.
        let mut risen = BinaryHeap::new();
        let mut stack = Vec::new();
        for &start in unplaced {
            stack.push((start, false));
            while let Some((record, sources_placed)) = stack.pop() {
                let vertex = self.at(record);
                if !sources_placed {
                    if !vertex.has(UNPLACED) {
                        continue;
                    }
                    vertex.set_flags(vertex.flags() & !UNPLACED);
                }
                let (waiting, mut floor) = (stack.len(), 0);
                for source in self.source_records(record) {
                    let below = self.at(source);
                    floor = below.height().max(floor);
                    if below.has(UNPLACED) {
                        if stack.len() == waiting {
                            stack.push((record, true));
                        }
                        stack.push((source, false));
                    }
                }
                // A new record has height zero, and only readers that are yet to be placed.
                if stack.len() == waiting
                    && let Some(old @ 1..) = self.raise_above(record, floor)
                {
                    risen.push(Reverse((old, record)));
                }
            }
        }
        while let Some(Reverse((_, record))) = risen.pop() {
            let floor = self.at(record).height();
            for reader in self.readers(record.instance()) {
                if let Some(old) = self.raise_above(reader, floor) {
                    risen.push(Reverse((old, reader)));
                }
            }
        }
    }

    /// Gives the old height, if it had to change. Heights stop at the top, which is above any
    /// horizon.
    fn raise_above(&self, record: RecordId, floor: u32) -> Option<u32> {
        let vertex = self.at(record);
        let old = vertex.height();
        (old <= floor && old < u32::MAX).then(|| {
            let room = if vertex.has(POPULAR) { HEADROOM } else { 1 };
            vertex.set_height(floor.saturating_add(room));
            old
        })
    }
}
