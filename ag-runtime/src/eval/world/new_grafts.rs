//! The higher-order trees that were made in the present revision.
//!
//! On a cycle, each round and each thread builds its own tree, and ids of its nodes may end up in
//! circular values. Those converge, and agree between threads, only if equal trees are the same
//! nodes. The same rule keeps a cycle that fails from adding its trees again when it is retried.

use crate::eval::instance::Instance;
use crate::memo::{AtomicStack, OnceBox};
use crate::sync::DashMap;
use crate::tree::{Forest, Graft, NodeKey, Store};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

/// The instance that made a tree, and the node that it was made from.
pub(in crate::eval) type Maker = (Instance, NodeKey);
type ByHash = FxHashMap<u64, SmallVec<[Graft; 1]>>;

#[derive(Default)]
pub(in crate::eval) struct NewGrafts {
    /// In a tree that tracks reads: each with the instance that made it.
    pub(in crate::eval) made: AtomicStack<(Instance, Graft)>,
    /// Those since the first that was made from approximations.
    offered: OnceBox<DashMap<Maker, ByHash, FxBuildHasher>>,
}

impl NewGrafts {
    pub(in crate::eval) fn has_offers(&self) -> bool {
        self.offered.get().is_some()
    }

    pub(in crate::eval) fn has_offers_of(&self, maker: Maker) -> bool {
        self.offered.get().is_some_and(|it| it.contains_key(&maker))
    }

    /// The first offer of `maker` that is equal to `trees`. If there is none, that is `own`.
    pub(in crate::eval) fn first_equal(
        &self,
        store: &Store,
        maker: Maker,
        trees: Forest<'_>,
        own: Option<Graft>,
    ) -> Option<Graft> {
        let (offered, hash) = (self.offered.get_or_make(DashMap::default), trees.hash());
        let mut position = 0;
        loop {
            let other = {
                let mut by_hash = offered.entry(maker).or_default();
                let equals = by_hash.entry(hash).or_default();
                let Some(&other) = equals.get(position) else {
                    equals.extend(own);
                    return own;
                };
                other
            };
            // Comparing runs the user's code, so it happens outside the lock.
            if store.forest(other).equals(trees) {
                return Some(other);
            }
            position += 1;
        }
    }
}
