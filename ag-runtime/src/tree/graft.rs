//! Trees that higher-order attributes and rewrites add to a store that is being read.

use super::key::NodeKey;
use super::load::Loader;
use super::store::Store;
use super::stored::Stored;
use crate::memo::{Column, Pool};
use std::sync::Arc;

/// What a tree weighs beyond its nodes, so that a long chain of small ones meets the limit too.
const WEIGHT_OF_A_STEP: u64 = 100;

/// The value of a higher-order attribute: the number of its `GraftRecord`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Graft(pub(crate) u32);

impl Graft {
    /// No tree: the value of a rewrite where no rule applies. No record has this number.
    pub(crate) const NONE: Self = Self(1);
}

pub(crate) struct GraftRecord {
    /// The top nodes, held as a field would hold them.
    pub(crate) top: Box<dyn Stored>,
    /// The size of this tree and of all that led to it.
    pub(crate) weight: u64,
    /// The distinct attributes and rules that made those.
    pub(crate) trail: Arc<[&'static str]>,
}

pub(crate) struct Grafts {
    records: Column<GraftRecord>,
    pool: Pool,
}

impl Default for Grafts {
    fn default() -> Self {
        Self {
            records: Column::new(0),
            pool: Pool::default(),
        }
    }
}

impl Grafts {
    pub(crate) fn get(&self, graft: Graft) -> &GraftRecord {
        self.records.get(graft.0).expect("a graft in use exists")
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Graft> {
        let exists = |&index: &u32| self.records.get(index).is_some();
        self.pool.used().filter(exists).map(Graft)
    }
}

impl Store {
    /// Stores the tree that `maker`, an attribute or rule, made at the node `from`.
    pub(crate) fn graft(
        &self,
        from: NodeKey,
        maker: &'static str,
        load: impl FnOnce(&mut Loader<'_>) -> Box<dyn Stored>,
    ) -> Graft {
        let graft = Graft(self.grafts.pool.take());
        let mut loader = Loader::for_graft(self, graft);
        let top = load(&mut loader);
        let outer = self.graft_around(from);
        let weight = outer.map_or(0, |outer| outer.weight) + loader.count + WEIGHT_OF_A_STEP;
        let trail = match outer.map(|outer| &outer.trail) {
            Some(trail) if trail.contains(&maker) => trail.clone(),
            Some(trail) => trail.iter().copied().chain([maker]).collect(),
            None => Arc::from([maker]),
        };
        let record = GraftRecord { top, weight, trail };
        self.grafts.records.fill(graft.0, record);
        graft
    }

    /// The graft that `node` is part of.
    pub(crate) fn graft_around(&self, node: NodeKey) -> Option<&GraftRecord> {
        Some(self.grafts.get(self.grafted(node)?.graft))
    }

    /// Forgets the graft's record, and gives its nodes, which the caller must `remove`.
    pub(crate) fn release_graft(&mut self, graft: Graft) -> Vec<NodeKey> {
        let record = (self.grafts.records.take(graft.0)).expect("a graft is released once");
        self.grafts.pool.release(graft.0);
        let mut tops = Vec::new();
        record.top.push_children(&mut tops);
        self.subtrees(tops).collect()
    }
}
