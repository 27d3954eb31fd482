//! Adding higher-order trees to a store that is being read, and taking them out.

use super::draft::Draft;
use super::forest::Forest;
use super::graft::{Graft, GraftRecord, Origin};
use super::key::NodeKey;
use super::load::Loader;
use super::store::Store;
use super::stored::Stored;
use crate::memo::OnceBox;
use std::sync::Arc;

/// What a tree weighs beyond its nodes, so that a long chain of small ones meets the limit too.
const WEIGHT_OF_A_STEP: u64 = 100;

impl Store {
    /// Stores the tree that `load` gives.
    pub(crate) fn graft(
        &self,
        origin: Origin,
        load: impl FnOnce(&mut Loader<'_>) -> Box<dyn Stored>,
    ) -> Graft {
        let graft = Graft(self.grafts.pool.take());
        let mut loader = Loader::for_graft(self, graft);
        let top = load(&mut loader);
        self.register(graft, origin, (top, loader.count as usize))
    }

    pub(crate) fn graft_draft(&self, origin: Origin, draft: Draft) -> Graft {
        let graft = Graft(self.grafts.pool.take());
        self.register(graft, origin, self.transplant_all(draft, graft))
    }

    fn register(
        &self,
        graft: Graft,
        origin: Origin,
        (top, size): (Box<dyn Stored>, usize),
    ) -> Graft {
        let outer = self.graft_around(origin.from).map(|it| self.grafts.get(it));
        let record = GraftRecord {
            top,
            size,
            weight: outer.map_or(0, |outer| outer.weight) + size as u64 + WEIGHT_OF_A_STEP,
            trail: self.trail(origin),
            patcher: origin.patcher.unwrap_or_default(),
            is_patchable: origin.patcher.is_some().into(),
            patch: OnceBox::default(),
        };
        self.grafts.records.fill(graft.0, record);
        graft
    }

    /// The distinct attributes and rules that lead to a new tree.
    pub(crate) fn trail(&self, Origin { from, name, .. }: Origin) -> Arc<[&'static str]> {
        match self.graft_around(from).map(|it| &self.grafts.get(it).trail) {
            Some(trail) if trail.contains(&name) => trail.clone(),
            Some(trail) => trail.iter().copied().chain([name]).collect(),
            None => Arc::from([name]),
        }
    }

    /// The graft that `node` is part of.
    #[inline]
    pub(crate) fn graft_around(&self, node: NodeKey) -> Option<Graft> {
        Some(self.grafted(node)?.graft)
    }

    pub(crate) fn forest(&self, graft: Graft) -> Forest<'_> {
        let top = self.grafts.get(graft).top();
        Forest { store: self, top }
    }

    /// Forgets the graft's record, and gives its nodes, which the caller must `remove`.
    pub(crate) fn release_graft(&mut self, graft: Graft) -> Vec<NodeKey> {
        let nodes = self.forest(graft).nodes().collect();
        let record = self.grafts.records.take(graft.0);
        self.grafts.pool.release(graft.0);
        self.panics.contain(|| drop(record));
        nodes
    }

    /// Gives back the memory of the higher-order nodes that are gone.
    pub(crate) fn shrink_grafts(&mut self) {
        self.grafts.records.shrink();
        self.grafts.pool.shrink();
        for table in self
            .tables
            .iter_mut()
            .filter(|it| !it.graft_pool.is_unused())
        {
            table.grafted.shrink();
            table.graft_pool.shrink();
            table.rows.shrink_grafted();
        }
    }
}
