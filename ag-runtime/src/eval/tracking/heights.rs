//! Keeps each record higher than all that it read. The graph has no cycles: the members of a
//! fixed point read their component, and that reads what they read from outside.

use super::marks::MANY_READERS;
use super::records::{Graph, RecordId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The room left under a record with many readers, so that they need not all rise whenever the
/// tree below it gets deeper.
const HEADROOM: u64 = 1 << 20;

impl Graph {
    /// Mends the heights after these records got new sources.
    pub(crate) fn place(&mut self, computed: &[RecordId]) {
        for &record in computed {
            self.at_mut(record).unplaced = true;
        }
        // By old height, which puts a record before its readers.
        let mut risen = BinaryHeap::new();
        let mut stack = Vec::new();
        for &start in computed {
            stack.push((start, false));
            while let Some((record, sources_placed)) = stack.pop() {
                if sources_placed {
                    let highest = self
                        .sources(record)
                        .map(|source| self.at(source).height)
                        .max();
                    // A new record has height zero, and only readers that are yet to be placed.
                    if let Some(old @ 1..) = self.raise_above(record, highest.unwrap_or(0)) {
                        risen.push(Reverse((old, record)));
                    }
                } else if std::mem::take(&mut self.at_mut(record).unplaced) {
                    stack.push((record, true));
                    let unplaced = self
                        .sources(record)
                        .filter(|&source| self.at(source).unplaced);
                    stack.extend(unplaced.map(|source| (source, false)));
                }
            }
        }
        let mut readers = Vec::new();
        while let Some(Reverse((_, record))) = risen.pop() {
            readers.extend(self.readers(record));
            for reader in readers.drain(..) {
                if let Some(old) = self.raise_above(reader, self.at(record).height) {
                    risen.push(Reverse((old, reader)));
                }
            }
        }
    }

    /// Gives the old height, if it had to change.
    fn raise_above(&mut self, record: RecordId, floor: u64) -> Option<u64> {
        let record = self.at_mut(record);
        let room = if record.readers > MANY_READERS {
            HEADROOM
        } else {
            1
        };
        (record.height <= floor).then(|| std::mem::replace(&mut record.height, floor + room))
    }
}
