//! Numbers the keys of each node, so that values for them fit in a column.
//!
//! Each node has a small insert-only hash trie, in which an entry is linked with one
//! compare-and-swap. Keys that fall through its last level go on in a `DashMap`. That holds
//! integers only, so none of the user's code, not even `Eq`, runs under a shard lock.

use super::chunked::{Column, Words};
use super::once_box::OnceBox;
use super::pool::Lanes;
use crate::sync::{AcqRel, Acquire, AtomicU32, DashMap, Relaxed};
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

/// Where the search for a key ended.
#[derive(Clone, Copy)]
pub(crate) struct Vacancy<'k> {
    /// The link that was empty, if it is known.
    pub(super) link: Option<&'k AtomicU32>,
    pub(super) hash: u32,
}

impl Vacancy<'_> {
    pub(super) const UNKNOWN: Self = Self::anywhere(0);

    pub(super) const fn anywhere(hash: u32) -> Self {
        Self { link: None, hash }
    }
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

    /// The index of the key that `matches` at `node`.
    #[inline]
    pub(crate) fn find(
        &self,
        node: u32,
        hash: u32,
        matches: impl Fn(&K) -> bool,
    ) -> Result<u32, Vacancy<'_>> {
        let (mut link, mut path) = (self.roots.at(node), hash);
        let mut reader = self.entries.reader();
        for _ in 0..LEVELS {
            let index = link.load(Acquire);
            if index == 0 {
                let link = Some(link);
                return Err(Vacancy { link, hash });
            }
            // SAFETY: an entry is filled before it is linked, and the load acquires that. Only
            // `retain` takes one out, and it clears the root of that entry's trie at once.
            let entry = unsafe { reader.filled(index) };
            if entry.hash == hash && matches(&entry.key) {
                return Ok(index);
            }
            (link, path) = (&entry.branches[path as usize % 4], path >> 2);
        }
        (self.find_in_overflow(node, hash, &matches)).ok_or(Vacancy::UNKNOWN)
    }

    #[inline(never)]
    fn find_in_overflow(&self, node: u32, hash: u32, matches: &dyn Fn(&K) -> bool) -> Option<u32> {
        let first = *self.overflow.get()?.get(&(node, hash))?;
        let next = |&index: &u32| Some(self.entry(index).branches[0].load(Acquire));
        let chain = std::iter::successors(Some(first), |index| next(index).filter(|&it| it != 0));
        { chain }.find(|&index| matches(&self.entry(index).key))
    }

    /// Adds a key that `find` did not find, unless someone else has done so since.
    #[inline]
    pub(crate) fn insert(
        &self,
        Vacancy { link, hash }: Vacancy<'_>,
        node: u32,
        matches: impl Fn(&K) -> bool,
        make: impl Fn() -> K,
    ) -> u32 {
        let mut own = None;
        if let Some(link) = link.filter(|link| link.load(Relaxed) == 0) {
            let index = self.add(node, hash, make());
            if link.compare_exchange(0, index, AcqRel, Acquire).is_ok() {
                return index;
            }
            own = Some(index);
        }
        self.link(node, hash, matches, move || {
            *own.get_or_insert_with(|| self.add(node, hash, make()))
        })
    }

    #[inline]
    fn add(&self, node: u32, hash: u32, key: K) -> u32 {
        let index = self.pool.take();
        // SAFETY: the pool hands out each index once, and nobody else knows this one yet.
        unsafe { self.entries.fill_own(index, Entry::new(node, hash, key)) };
        index
    }

    /// Finds the matching entry, or links the one from `own`. An entry that loses a race stays
    /// unlinked until `retain`.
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

    #[inline]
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
    pub(super) fn retain(
        &mut self,
        keep: impl Fn(u32) -> bool,
        mut discard: impl FnMut(K),
    ) -> Vec<u32> {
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
                discard(key);
                released.push(index);
            }
        }
        self.pool.reset(released);
        self.entries.shrink();
        if 16 * kept.len() < self.roots.capacity() {
            self.roots = Words::new(0);
        }
        for &index in &kept {
            let entry = self.entry(index);
            self.link(entry.node, entry.hash, |_| false, || index);
        }
        kept
    }

    /// Takes all keys out.
    pub(super) fn drain(&mut self, mut take: impl FnMut(K)) {
        self.roots = Words::new(0);
        self.overflow.take();
        self.entries.drain(|entry| take(entry.key));
    }

    #[cfg(feature = "inspect")]
    pub(super) fn bytes(&self) -> usize {
        self.roots.capacity() * size_of::<u32>() + self.entries.bytes()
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
