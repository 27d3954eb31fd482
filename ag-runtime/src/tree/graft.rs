//! What a store knows of each tree that a higher-order attribute or a rewrite has added to it.

use super::compare::Difference;
use super::key::{Link, NodeKey};
use super::stored::Stored;
use crate::memo::{AtomicStack, Column, OnceBox, Pool};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
    pub(super) trail: Arc<[&'static str]>,
    pub(super) patcher: (u32, u32),
    pub(super) is_patchable: AtomicBool,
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

/// One way in which the new tree differs from the old.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    Top,
    Field(NodeKey, u16, Difference),
    /// With the old and the new link.
    Link(NodeKey, Link, Link),
    /// There are other nodes somewhere below this one.
    Below(NodeKey),
    Dropped(NodeKey),
}

pub(crate) struct Patch {
    pub(crate) changes: Vec<Change>,
    pub(super) top: Box<dyn Stored>,
    pub(super) size: usize,
    /// Each node with its stand-in, children before their parents.
    pub(super) stand_ins: Vec<(NodeKey, NodeKey)>,
}

impl Patch {
    pub(super) fn dropped(&self) -> impl Iterator<Item = NodeKey> {
        self.changes.iter().filter_map(|it| match *it {
            Change::Dropped(node) => Some(node),
            _ => None,
        })
    }
}

pub(crate) struct Grafts {
    pub(super) records: Column<GraftRecord>,
    pub(super) pool: Pool,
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
