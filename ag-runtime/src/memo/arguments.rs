//! Numbers each pair of a node and arguments, and stores equal arguments once.
//!
//! A name is looked up at many nodes. So arguments that are large, or own memory, get a number
//! first, and a node's keys are those numbers.

use super::keys::{Keys, Vacancy};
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

    /// The index for `node` and the arguments that `matches`.
    #[inline]
    pub(crate) fn find(
        &self,
        node: u32,
        hash: impl Fn() -> u64,
        matches: impl Fn(&K) -> bool,
    ) -> Result<u32, Vacancy<'_>> {
        let hash = hash();
        if !Self::SHARED {
            return self.owned.find(node, hash as u32, matches);
        }
        match self.owned.find(self.bucket(hash), hash as u32, matches) {
            Ok(shared) => self.pairs.find(node, spread(shared), |()| true),
            Err(_) => Err(Vacancy::UNKNOWN),
        }
    }

    /// The index for arguments that `find` did not find. `make` copies them.
    #[inline]
    pub(crate) fn insert(
        &self,
        mut vacancy: Vacancy<'_>,
        node: u32,
        hash: impl Fn() -> u64,
        matches: impl Fn(&K) -> bool,
        make: impl Fn() -> K,
    ) -> u32 {
        if !Self::SHARED {
            if vacancy.link.is_none() {
                vacancy.hash = hash() as u32;
            }
            return self.owned.insert(vacancy, node, matches, make);
        }
        if vacancy.link.is_none() {
            let hash = hash();
            let anywhere = Vacancy::anywhere(hash as u32);
            vacancy.hash = spread((self.owned).insert(anywhere, self.bucket(hash), matches, make));
        }
        self.pairs.insert(vacancy, node, |()| true, || ())
    }

    #[inline]
    fn bucket(&self, hash: u64) -> u32 {
        (hash >> 32) as u32 & self.bucket_mask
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
            self.owned.resolve(gather(self.pairs.hash_of(index))).1,
        )
    }

    /// Forgets the indices that `keep` refuses. The others stay what they are.
    pub(crate) fn retain(&mut self, keep: impl Fn(u32) -> bool, discard: impl FnMut(K)) {
        if !Self::SHARED {
            self.owned.retain(keep, discard);
            return;
        }
        let kept = self.pairs.retain(keep, drop).into_iter();
        let used: FxHashSet<u32> = kept
            .map(|index| gather(self.pairs.hash_of(index)))
            .collect();
        self.owned.retain(|index| used.contains(&index), discard);
    }

    /// Takes all arguments out, before this is dropped.
    pub(crate) fn drain(&mut self, take: impl FnMut(K)) {
        self.owned.drain(take);
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn bytes(&self) -> usize {
        self.owned.bytes() + self.pairs.bytes()
    }
}

/// Indices come in blocks and in chunks, and a trie branches on the lowest bits.
#[inline]
fn spread(index: u32) -> u32 {
    index.wrapping_mul(0x9E37_79B9).swap_bytes()
}

/// The reverse of `spread`.
#[inline]
fn gather(hash: u32) -> u32 {
    hash.swap_bytes().wrapping_mul(0x144C_BC89)
}
