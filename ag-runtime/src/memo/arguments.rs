//! Numbers each pair of a node and arguments, and stores equal arguments once.
//!
//! A name is looked up at many nodes. So arguments that are large, or own memory, get a number
//! first, and a node's keys are those numbers.

use super::keys::Keys;
use rustc_hash::FxHashSet;

pub(crate) struct Arguments<K> {
    /// By node or, if they are shared, by some bits of their hash.
    owned: Keys<K>,
    /// If they are shared: by node, with an index in `owned` as the hash.
    pairs: Keys<()>,
    bucket_mask: u32,
}

impl<K> Arguments<K> {
    const SHARED: bool = std::mem::needs_drop::<K>() || size_of::<K>() > 16;

    pub(crate) fn new(nodes: usize) -> Self {
        let buckets = (nodes / 4).next_power_of_two();
        let (owned, pairs) = if Self::SHARED {
            (buckets, nodes)
        } else {
            (nodes, 0)
        };
        Self {
            owned: Keys::new(owned),
            pairs: Keys::new(pairs),
            bucket_mask: buckets as u32 - 1,
        }
    }

    /// The index for `node` and the arguments that `matches`, which `make` gives if they are new.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern(
        &self,
        node: u32,
        hash: u64,
        matches: impl Fn(&K) -> bool,
        make: impl Fn() -> K,
    ) -> u32 {
        if !Self::SHARED {
            return self.owned.intern(node, hash as u32, matches, make);
        }
        let bucket = (hash >> 32) as u32 & self.bucket_mask;
        let shared = self.owned.intern(bucket, hash as u32, matches, make);
        self.pairs.intern(node, spread(shared), |()| true, || ())
    }

    /// The node and the arguments that `index` stands for.
    #[inline]
    pub(crate) fn resolve(&self, index: u32) -> (u32, &K) {
        if !Self::SHARED {
            return self.owned.resolve(index);
        }
        let (node, _) = self.pairs.resolve(index);
        (
            node,
            self.owned.resolve(spread(self.pairs.hash_of(index))).1,
        )
    }

    /// Forgets the indices that `keep` refuses. The others stay what they are.
    pub(crate) fn retain(&mut self, keep: impl Fn(u32) -> bool) {
        if !Self::SHARED {
            self.owned.retain(keep);
            return;
        }
        let kept = self.pairs.retain(keep).into_iter();
        let used: FxHashSet<u32> = kept
            .map(|index| spread(self.pairs.hash_of(index)))
            .collect();
        self.owned.retain(|index| used.contains(&index));
    }
}

/// Indices come in blocks, and a trie branches on the lowest bits. This is its own inverse.
#[inline(always)]
fn spread(index: u32) -> u32 {
    index ^ (index >> 6 ^ index >> 12) & 0x3F
}
