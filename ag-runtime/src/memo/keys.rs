//! Numbers the keys of each node, so that values for them fit in a column.
//!
//! Each node has a small insert-only hash trie, in which an entry is linked with one
//! compare-and-swap. Keys that fall through its last level go on in a `DashMap`. That holds
//! integers only, so none of the user's code, not even `Eq`, runs under a shard lock.

use super::cells::Published;
use super::once_box::OnceBox;
use super::pool::Lanes;
use super::spread::{Column, Words};
use crate::sync::{AcqRel, Acquire, AtomicU32, DashMap};
use rustc_hash::FxBuildHasher;

/// With four branches a level, a trie holds up to 1,365 keys.
const LEVELS: u32 = if cfg!(ag_loom) { 4 } else { 6 };

struct Entry<K> {
    node: u32,
    hash: u32,
    key: K,
    /// Zero, or the index of an entry. Past the last level, the first chains equal hashes.
    branches: [AtomicU32; 4],
}

pub(crate) struct Keys<K> {
    roots: Words,
    entries: Column<Entry<K>>,
    pool: Lanes,
    overflow: OnceBox<DashMap<(u32, u32), u32, FxBuildHasher>>,
}

impl<K> Keys<K> {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            roots: Words::new(nodes),
            entries: Column::new(0),
            pool: Lanes::default(),
            overflow: OnceBox::default(),
        }
    }

    /// The index of the key that `matches` at `node`, which `make` gives if it is new.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern(
        &self,
        node: u32,
        hash: u32,
        matches: impl Fn(&K) -> bool,
        make: impl Fn() -> K,
    ) -> u32 {
        // This is `link`, for a key that fits in the trie and meets no race.
        let (mut link, mut path) = (self.roots.at(node), hash);
        for _ in 0..LEVELS {
            let index = link.load(Acquire);
            if index == 0 {
                let own = self.add(node, hash, make());
                return match link.compare_exchange(0, own, AcqRel, Acquire) {
                    Ok(_) => own,
                    Err(_) => self.link(node, hash, matches, || own),
                };
            }
            // SAFETY: an entry is filled before it is linked, and the load acquires that. Only
            // `retain` takes one out, and it clears the root of that entry's trie at once.
            let entry = unsafe { self.entries.filled(index) };
            if entry.hash == hash && matches(&entry.key) {
                return index;
            }
            (link, path) = (&entry.branches[path as usize % 4], path >> 2);
        }
        let mut own = None;
        self.link(node, hash, matches, move || {
            *own.get_or_insert_with(|| self.add(node, hash, make()))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&self, node: u32, hash: u32, key: K) -> u32 {
        let index = self.pool.take(node);
        let filled = self.entries.set_added(index, Entry::new(node, hash, key));
        assert!(matches!(filled, Published::Won(_)), "an index is new");
        index
    }

    /// Finds the matching entry, or links the one from `own`. An entry that loses a race stays
    /// unlinked until `retain`.
    #[cold]
    #[inline(never)]
    fn link(
        &self,
        node: u32,
        hash: u32,
        matches: impl Fn(&K) -> bool,
        mut own: impl FnMut() -> u32,
    ) -> u32 {
        let mut link = self.roots.at(node);
        let mut level = 0;
        loop {
            // Acquire pairs with the swap that linked the entry, which was filled before it.
            let mut index = link.load(Acquire);
            let mut linked = false;
            if level == LEVELS {
                (index, linked) = self.overflow_chain(node, hash, &mut own);
            } else if index == 0 {
                match link.compare_exchange(0, own(), AcqRel, Acquire) {
                    Ok(_) => return own(),
                    Err(winner) => index = winner,
                }
            }
            let entry = self.entry(index);
            if linked || (entry.hash == hash && matches(&entry.key)) {
                return index;
            }
            let branch = if level < LEVELS {
                hash >> (2 * level)
            } else {
                0
            };
            link = &entry.branches[branch as usize % 4];
            level += 1;
        }
    }

    /// The first entry with this hash, and whether it is the one from `own`.
    #[cold]
    fn overflow_chain(&self, node: u32, hash: u32, own: &mut dyn FnMut() -> u32) -> (u32, bool) {
        let overflow = self.overflow.get_or_make(DashMap::default);
        let known = overflow.get(&(node, hash)).map(|index| (*index, false));
        known.unwrap_or_else(|| {
            let own = own();
            let first = *overflow.entry((node, hash)).or_insert(own);
            (first, first == own)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry(&self, index: u32) -> &Entry<K> {
        self.entries
            .get_added(index)
            .expect("a linked entry is filled")
    }

    /// The node and the key that `index` stands for.
    #[inline]
    pub(crate) fn resolve(&self, index: u32) -> (u32, &K) {
        let entry = self.entry(index);
        (entry.node, &entry.key)
    }

    #[inline]
    pub(super) fn hash_of(&self, index: u32) -> u32 {
        self.entry(index).hash
    }

    /// Forgets the keys that `keep` refuses. Gives the indices of the others, which stay.
    pub(super) fn retain(&mut self, keep: impl Fn(u32) -> bool) -> Vec<u32> {
        self.overflow.take();
        let (mut kept, mut released) = (Vec::new(), Vec::new());
        for index in self.pool.used() {
            let Some(Entry {
                node, hash, key, ..
            }) = self.entries.take(index)
            else {
                released.push(index);
                continue;
            };
            self.roots.at(node).swap(0, AcqRel);
            if keep(index) {
                self.entries.fill(index, Entry::new(node, hash, key));
                kept.push(index);
            } else {
                released.push(index);
            }
        }
        released.reverse();
        self.pool.reset(released);
        for &index in &kept {
            let entry = self.entry(index);
            self.link(entry.node, entry.hash, |_| false, || index);
        }
        kept
    }
}

impl<K> Entry<K> {
    fn new(node: u32, hash: u32, key: K) -> Self {
        let branches = std::array::from_fn(|_| AtomicU32::new(0));
        Self {
            node,
            hash,
            key,
            branches,
        }
    }
}
