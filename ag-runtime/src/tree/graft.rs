//! Trees that higher-order attributes and rewrites add to a store that is being read.

use super::compare::Forest;
use super::draft::Draft;
use super::key::NodeKey;
use super::load::Loader;
use super::patch::Patch;
use super::store::Store;
use super::stored::Stored;
use crate::memo::{AtomicStack, Column, OnceBox, Pool};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What a tree weighs beyond its nodes, so that a long chain of small ones meets the limit too.
const WEIGHT_OF_A_STEP: u64 = 100;

/// The value of a higher-order attribute: the number of its `GraftRecord`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Graft(pub(crate) u32);

impl Graft {
    /// No tree: the value of a rewrite where no rule applies. No record has this number.
    pub(crate) const NONE: Self = Self(1);
}

/// Where a tree comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// The node that it is made from.
    pub(crate) from: NodeKey,
    /// The name of the attribute or rule.
    pub(crate) name: &'static str,
    /// The slot and the index of the value, if a later run may patch the tree.
    pub(crate) patcher: Option<(u32, u32)>,
}

pub(crate) struct GraftRecord {
    /// The top nodes, held as a field would hold them.
    pub(super) top: Box<dyn Stored>,
    /// The number of its nodes.
    pub(crate) size: usize,
    /// The size of this tree and of all that led to it.
    pub(crate) weight: u64,
    /// The distinct attributes and rules that made those.
    trail: Arc<[&'static str]>,
    patcher: (u32, u32),
    is_patchable: AtomicBool,
    pub(super) patch: OnceBox<Patch>,
}

impl GraftRecord {
    #[inline]
    pub(crate) fn top(&self) -> &dyn Stored {
        self.patch.get().map_or(&*self.top, |patch| &*patch.top)
    }

    #[inline]
    pub(crate) fn patcher(&self) -> Option<(u32, u32)> {
        self.is_patchable.load(Relaxed).then_some(self.patcher)
    }

    /// Rules out patches, in the revision that made the tree. Relaxed: the caller needs this only
    /// for its own reads, and an edit comes before any patch.
    pub(crate) fn freeze(&self) {
        self.is_patchable.store(false, Relaxed);
    }
}

pub(crate) struct Grafts {
    records: Column<GraftRecord>,
    pool: Pool,
    /// Those that got a patch in this revision.
    pub(super) patched: AtomicStack<Graft>,
    /// The nodes of the patches that lost a race.
    pub(super) unused_places: AtomicStack<Vec<NodeKey>>,
}

impl Default for Grafts {
    fn default() -> Self {
        Self {
            records: Column::new(0),
            pool: Pool::default(),
            patched: AtomicStack::default(),
            unused_places: AtomicStack::default(),
        }
    }
}

impl Grafts {
    pub(crate) fn get(&self, graft: Graft) -> &GraftRecord {
        self.records.get(graft.0).expect("a graft in use exists")
    }

    pub(super) fn change<R>(
        &mut self,
        graft: Graft,
        change: impl FnOnce(&mut GraftRecord) -> R,
    ) -> R {
        let mut record = self.records.take(graft.0).expect("a graft in use exists");
        let result = change(&mut record);
        self.records.fill(graft.0, record);
        result
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Graft> {
        self.records.indices().into_iter().map(Graft)
    }
}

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
