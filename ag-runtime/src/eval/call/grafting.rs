//! Gives equal higher-order trees one identity.
//!
//! On a cycle, each round and each thread builds its own tree, and ids of its nodes may end up in
//! circular values. Those converge, and agree between threads, only if equal trees are the same
//! nodes. After an edit, the same rule keeps the old nodes and all that is known about them.

use super::context::AnyRef;
use super::report;
use crate::eval::instance::{Facet, Instance};
use crate::memo::{Keep, OnceBox};
use crate::sync::DashMap;
use crate::tree::{Graft, Loader, NodeKey, Store, Stored};
use rustc_hash::FxBuildHasher;

/// The instance that made a tree, the node that it was made from, and its hash.
type Origin = (Instance, NodeKey, u64);

/// The grafts of the present revision.
#[derive(Default)]
pub(in crate::eval) struct Nursery {
    /// In a tree that tracks reads: each with the instance that made it.
    pub(in crate::eval) made: Keep<(Instance, Graft)>,
    /// Those that were made from approximations.
    provisional: OnceBox<DashMap<Origin, Vec<Graft>, FxBuildHasher>>,
}

impl Nursery {
    /// The first of the trees that are equal to `graft` and were offered with the same key.
    fn canonical(&self, store: &Store, instance: Instance, from: NodeKey, graft: Graft) -> Graft {
        let top = &*store.grafts.get(graft).top;
        let key = (instance, from, store.hash_trees(top));
        let provisional = self.provisional.get_or_make(DashMap::default);
        let mut position = 0;
        loop {
            let other = {
                let mut offered = provisional.entry(key).or_default();
                let Some(&other) = offered.get(position) else {
                    offered.push(graft);
                    return graft;
                };
                other
            };
            // Comparing runs the user's code, so it happens outside the lock.
            if store.equal_trees(&*store.grafts.get(other).top, top) {
                return other;
            }
            position += 1;
        }
    }
}

impl AnyRef<'_> {
    /// Stores a tree as the value of the running higher-order attribute or rewrite. `maker`
    /// names that in messages, and `self` is the node that the tree was made from.
    pub(crate) fn graft(
        self,
        maker: &'static str,
        load: impl FnOnce(&mut Loader<'_>) -> Box<dyn Stored>,
    ) -> Graft {
        let graft = self.store().graft(self.key, maker, load);
        self.adopt(graft)
    }

    fn adopt(self, graft: Graft) -> Graft {
        let (world, store) = (self.world(), self.store());
        let instance = self.context.activation.instance;
        if world.tracked {
            world.nursery.made.push((instance, graft));
        }
        let source = store.graft_around(self.key);
        if source.is_some_and(|source| source.weight > world.limits.nesting) {
            (self.context).fail_with_jobs(report::endless_grafting(world, self.key, graft));
        }
        let stored = world.graft_of(instance);
        if let Some(stored) = stored.filter(|&stored| stored != Graft::NONE) {
            let (old, new) = (store.grafts.get(stored), store.grafts.get(graft));
            // A rule that gives back what it was given has not come to rest.
            let is_source = source.is_some_and(|source| std::ptr::eq(source, old));
            if !is_source && store.same_trees(&*old.top, &*new.top) {
                return stored;
            }
        }
        if self.context.has_read_approximations() || world.nursery.provisional.get().is_some() {
            let graft = world.nursery.canonical(store, instance, self.key, graft);
            // If threads share out the wins of a component, none stores this value. The next edit
            // then drops the tree, and must drop the values that name its nodes too.
            if let Some(top) = store.grafts.get(graft).top.first_child(false) {
                self.with(top).depend_on(Facet::Existence);
            }
            return graft;
        }
        graft
    }
}
