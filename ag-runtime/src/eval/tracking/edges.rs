//! The edges of the graph, in one array that threads append to.
//!
//! A record's sources lie side by side, in the order of reading, behind a header that names the
//! record. The edges that lead to one source are also a linked list, the latest first. An edge is
//! never moved or freed alone: it is dead once its record has other sources, and goes with the
//! next compaction.

use crate::eval::instance::Instance;
use crate::memo::{ADDED, Array, Bookmark};
use crate::sync::{AtomicU32, Relaxed, Release};
use std::sync::atomic::AtomicU64;

/// An edge's distance from its header lies above its slot. From this on, it tells only the
/// highest bit of the distance.
const FAR: u32 = 224;
const SLOT_BITS: u32 = 24;

/// Real slots are below this. The two from here on are the graph's own.
pub(crate) const SLOTS: u32 = (1 << SLOT_BITS) - 2;
/// The finished components of fixed points.
pub(super) const COMPONENTS: u32 = SLOTS;
/// What an edge leads to after its source was removed.
const REMOVED: u32 = SLOTS + 1;

/// A thread takes this many entries at first, and twice as many each time, up to the largest.
const SMALLEST_BLOCK: u32 = if cfg!(ag_loom) { 2 } else { 16 };
const LARGEST_BLOCK: u32 = 1024;

/// A header or an edge.
#[derive(Clone, Copy)]
pub(super) struct Entry<'g>(&'g [AtomicU32; 3]);

impl<'g> Entry<'g> {
    #[inline]
    pub(super) fn instance(self) -> Instance {
        let slot = self.0[0].load(Relaxed) % (1 << SLOT_BITS);
        Instance::new(slot, self.0[1].load(Relaxed))
    }

    /// A header's outcome, or an edge's successor among the readers of its source.
    #[inline]
    pub(super) fn link(self) -> &'g AtomicU32 {
        &self.0[2]
    }

    /// How far to go back toward the header: zero in a header, and in an entry that is blank.
    #[inline]
    fn step_back(self) -> u32 {
        match self.0[0].load(Relaxed) >> SLOT_BITS {
            far @ FAR.. => 1 << (far - FAR),
            near => near,
        }
    }

    #[inline]
    fn write(self, instance: Instance, distance: u32) {
        let step = if distance < FAR {
            distance
        } else {
            std::hint::cold_path();
            FAR + distance.ilog2()
        };
        self.0[0].store(instance.slot() | step << SLOT_BITS, Relaxed);
        self.0[1].store(instance.index(), Relaxed);
    }

    /// Makes the edge lead nowhere.
    pub(super) fn cut(self) {
        let word = self.0[0].load(Relaxed);
        self.0[0].store(word >> SLOT_BITS << SLOT_BITS | REMOVED, Relaxed);
    }
}

pub(super) struct Edges {
    /// Position zero stands for none.
    entries: Array<3>,
    /// The first position that no thread has taken.
    end: AtomicU32,
    /// About how many entries before that are dead or blank.
    garbage: AtomicU32,
    /// The first position of this revision.
    first_new: u32,
    /// Tells this revision from all others, of any tree.
    epoch: u64,
}

/// Entries that one thread has taken, and not yet written.
pub(super) struct Block {
    epoch: u64,
    next: u32,
    end: u32,
    size: u32,
    bookmark: Bookmark,
}

impl Default for Block {
    fn default() -> Self {
        Self::NONE
    }
}

impl Block {
    pub(super) const NONE: Self = Self {
        epoch: 0,
        next: 0,
        end: 0,
        size: 0,
        bookmark: Bookmark::START,
    };
}

fn new_epoch() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Relaxed)
}

impl Default for Edges {
    fn default() -> Self {
        Self {
            entries: Array::new(0),
            end: AtomicU32::new(1),
            garbage: AtomicU32::new(0),
            first_new: 1,
            epoch: new_epoch(),
        }
    }
}

impl Edges {
    #[inline]
    pub(super) fn at(&self, position: u32) -> Entry<'_> {
        Entry(self.entries.at(position))
    }

    #[cold]
    #[inline(never)]
    fn far(&self, position: u32) -> Entry<'_> {
        self.at(position)
    }

    /// Whether there is something at `position`, from an earlier revision.
    #[inline]
    pub(super) fn is_old(&self, position: u32) -> bool {
        (1..self.first_new).contains(&position)
    }

    #[inline]
    pub(super) fn has_old(&self) -> bool {
        self.first_new > 1
    }

    /// The edge at `position`, and the position of its header with that header.
    #[inline]
    pub(super) fn with_header(&self, mut position: u32) -> (Entry<'_>, u32, Entry<'_>) {
        let mut near = self.entries.chunk_up_to(position);
        let edge = Entry(&near[near.len() - 1]);
        loop {
            let entry = Entry(&near[near.len() - 1]);
            let step = entry.step_back();
            if step == 0 {
                return (edge, position, entry);
            }
            position -= step;
            near = match near.len().saturating_sub(step as usize) {
                0 => self.entries.chunk_up_to(position),
                len => &near[..len],
            };
        }
    }

    /// The edges behind a header, those that were cut too.
    fn behind(&self, header: u32) -> impl Iterator<Item = Entry<'_>> {
        let entries = self.entries.starting_at(header + 1).map(Entry);
        entries.take_while(|entry| entry.step_back() != 0)
    }

    pub(super) fn sources(&self, header: u32) -> impl Iterator<Item = Instance> {
        (self.behind(header).map(Entry::instance)).filter(|source| source.slot() != REMOVED)
    }

    /// Starts a list of at most `sources` edges.
    #[inline]
    pub(super) fn list<'g, 'b>(
        &'g self,
        block: &'b mut Block,
        reader: Instance,
        sources: usize,
    ) -> List<'g, 'b> {
        if block.epoch != self.epoch || (block.end - block.next) as usize <= sources {
            self.renew(block, sources + 1);
        }
        let near = self.entries.rest_of_chunk(block.next, &mut block.bookmark);
        Entry(&near[0]).write(reader, 0);
        List {
            edges: self,
            header: block.next,
            block,
            near,
            len: 0,
        }
    }

    #[cold]
    fn renew(&self, block: &mut Block, needed: usize) {
        // Nobody sees how much of a revision's last block stays blank, so the first stands for it.
        let (blank, size) = match block.epoch == self.epoch {
            true => (block.end - block.next, LARGEST_BLOCK.min(2 * block.size)),
            false => (SMALLEST_BLOCK, SMALLEST_BLOCK),
        };
        let taken = needed.clamp(size as usize, ADDED as usize) as u32;
        // Relaxed: the counters publish nothing.
        self.garbage.fetch_add(blank, Relaxed);
        let next = self.end.fetch_add(taken, Relaxed);
        let end = next.saturating_add(taken);
        assert!(end < ADDED, "a tree has at most 2^31 dependencies");
        let epoch = self.epoch;
        *block = Block {
            epoch,
            next,
            end,
            size,
            ..*block
        };
    }

    /// Makes all that is there old.
    pub(super) fn begin_revision(&mut self) {
        (self.first_new, self.epoch) = (self.end.load(Relaxed), new_epoch());
    }

    /// Counts the list as garbage.
    pub(super) fn discard(&self, header: u32) {
        (self.garbage).fetch_add(1 + self.behind(header).count() as u32, Relaxed);
    }

    /// About how many entries are live, and how many are not.
    pub(super) fn census(&self) -> (usize, usize) {
        let (end, garbage) = (self.end.load(Relaxed), self.garbage.load(Relaxed));
        (end.saturating_sub(garbage) as usize, garbage as usize)
    }

    #[cfg(feature = "inspect")]
    pub(super) fn bytes(&self) -> usize {
        self.entries.bytes()
    }
}

/// The sources of one record, as they are written.
pub(super) struct List<'g, 'b> {
    edges: &'g Edges,
    block: &'b mut Block,
    header: u32,
    /// The entries from the header on, as far as they lie in one piece.
    near: &'g [[AtomicU32; 3]],
    len: u32,
}

impl List<'_, '_> {
    /// Adds an edge, unless the source's latest is in this list already.
    #[inline]
    pub(super) fn push(&mut self, source: Instance, first_reader: &AtomicU32) {
        let mut next = first_reader.load(Relaxed);
        if next.wrapping_sub(self.header) <= self.len {
            return;
        }
        self.len += 1;
        let position = self.header + self.len;
        let edge =
            (self.near.get(self.len as usize)).map_or_else(|| self.edges.far(position), Entry);
        edge.write(source, self.len);
        edge.link().store(next, Relaxed);
        // Release: a thread that marks readers may pass this edge on its way to older ones.
        while let Err(other) = first_reader.compare_exchange(next, position, Release, Relaxed) {
            std::hint::cold_path();
            next = other;
            edge.link().store(next, Relaxed);
        }
    }

    /// Gives the position of the header.
    #[inline]
    pub(super) fn finish(self) -> u32 {
        self.block.next = self.header + self.len + 1;
        self.header
    }
}
