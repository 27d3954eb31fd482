//! All that one tree owns: its nodes, its memoized values and their dependencies.
#![allow(unsafe_code)]

use super::attribute::Attribute;
use super::context::Context;
use super::grafting::Nursery;
use super::solver::Board;
use crate::eval::call::catalog::Catalog;
use crate::eval::params::Params;
use crate::eval::revise::Ledger;
use crate::eval::tracking::Graph;
use crate::limits::Limits;
use crate::memo::{Arguments, Column, OnceBox, Published, Shelf, Words};
use crate::sync::Relaxed;
use crate::tree::{NodeKey, Store};
use rustc_hash::FxHasher;
use std::hash::Hasher;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) struct World {
    pub(crate) store: Store,
    pub(crate) catalog: &'static Catalog,
    pub(crate) limits: Limits,
    /// Whether reads are recorded.
    pub(crate) tracked: bool,
    /// While this is set, queries unwind with a `Cancellation`.
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    /// By slot: the [`Memos`] of the attribute that owns the slot.
    shelf: Shelf,
    pub(in crate::eval) graph: Graph,
    pub(in crate::eval) nursery: Nursery,
    pub(in crate::eval) ledger: Ledger,
}

impl World {
    pub(crate) fn new(catalog: &'static Catalog, store: Store, tracked: bool) -> Self {
        Self {
            store,
            catalog,
            limits: Limits::default(),
            tracked,
            interrupt: None,
            shelf: Shelf::new(catalog.slots.len()),
            graph: Graph::default(),
            nursery: Nursery::default(),
            ledger: Ledger::default(),
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn existing_memos<P: Params, V: Send + Sync + 'static>(
        &self,
        attribute: &Attribute<P, V>,
        node: NodeKey,
    ) -> Option<&Memos<P, V>> {
        Some(self.slot_and_memos(attribute, node)?.1)
    }

    #[inline(always)]
    pub(in crate::eval) fn slot_and_memos<P: Params, V: Send + Sync + 'static>(
        &self,
        attribute: &Attribute<P, V>,
        node: NodeKey,
    ) -> Option<(u32, &Memos<P, V>)> {
        let slot = attribute.slot(node);
        // SAFETY: `Attribute::install` gives each slot to one attribute, so to one `P` and `V`.
        Some((slot, unsafe { self.shelf.get(slot as usize) }?))
    }

    #[inline]
    pub(in crate::eval) fn memos<P: Params, V: Send + Sync + 'static>(
        &self,
        attribute: &Attribute<P, V>,
        node: NodeKey,
    ) -> &Memos<P, V> {
        (self.existing_memos(attribute, node)).unwrap_or_else(|| self.make_memos(attribute, node))
    }

    #[cold]
    fn make_memos<P: Params, V: Send + Sync + 'static>(
        &self,
        attribute: &Attribute<P, V>,
        node: NodeKey,
    ) -> &Memos<P, V> {
        // Explains an attribute that was never installed, before its slot is used.
        attribute.parts();
        let frameless = !attribute.is_circular() && !Attribute::<P, V>::is_higher_order();
        let memos = Memos::new(self.store.places(node.kind()), frameless);
        // SAFETY: as in `slot_and_memos`.
        unsafe { self.shelf.set(attribute.slot(node) as usize, memos) }
    }

    pub(in crate::eval) fn memos_mut<P: Params, V: Send + Sync + 'static>(
        &mut self,
        attribute: &Attribute<P, V>,
        slot: u32,
    ) -> Option<(&mut Memos<P, V>, &Graph)> {
        let node = NodeKey::new(self.catalog.slots[slot as usize].kind, 0);
        // SAFETY: as in `slot_and_memos`.
        let memos = unsafe { self.shelf.get_mut(attribute.slot(node) as usize) }?;
        Some((memos, &self.graph))
    }

    pub(in crate::eval) fn forget_all_values(&mut self) {
        self.shelf = Shelf::new(self.catalog.slots.len());
    }
}

/// The values of one attribute on one node type.
pub(in crate::eval) struct Memos<P: Params, V> {
    pub(in crate::eval) values: Column<V>,
    keys: Arguments<P::Owned>,
    /// For a higher-order attribute: the graft that won. A cell's loser may keep its own value,
    /// which will do only where equal values cannot be told apart.
    winners: OnceBox<Words>,
    pub(in crate::eval) board: Board<V>,
    nodes: usize,
    /// Whether a value may be computed in the caller's window, with no frame of its own.
    frameless: AtomicBool,
}

impl<P: Params, V> Memos<P, V> {
    fn new(nodes: usize, frameless: bool) -> Self {
        let (valued, keyed) = if P::KEYED { (0, nodes) } else { (nodes, 0) };
        Self {
            values: Column::new(valued),
            keys: Arguments::new(keyed),
            winners: OnceBox::default(),
            board: Board::default(),
            nodes: valued,
            frameless: frameless.into(),
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn is_frameless(&self) -> bool {
        self.frameless.load(Relaxed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn value(&self, index: u32) -> Option<&V> {
        if P::KEYED {
            self.values.get_added(index)
        } else {
            self.values.get(index)
        }
    }

    pub(in crate::eval) fn require_frames(&self) {
        self.frameless.store(false, Relaxed);
    }

    /// Stores a value that was computed in the window of `context`, unless it may rest on an
    /// approximation. It then counts as a part of that context's equation, and from then on the
    /// attribute gets entries in the solver.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn publish(
        &self,
        context: &Context<'_>,
        index: u32,
        value: V,
    ) -> Published<'_, V> {
        if context.is_tainted() {
            std::hint::cold_path();
            self.require_frames();
            return Published::Busy(value);
        }
        if P::KEYED {
            self.values.set_added(index, value)
        } else {
            self.values.set(index, value)
        }
    }

    /// Where the value for this node and these arguments belongs.
    #[inline(always)]
    pub(in crate::eval) fn index(&self, node: NodeKey, arguments: P::Ref<'_>) -> u32 {
        if P::KEYED {
            self.intern(node, arguments)
        } else {
            node.index()
        }
    }

    #[inline(never)]
    fn intern(&self, node: NodeKey, arguments: P::Ref<'_>) -> u32 {
        let mut hasher = FxHasher::default();
        P::hash(arguments, &mut hasher);
        let matches = |owned: &P::Owned| P::matches(owned, arguments);
        (self.keys).intern(node.index(), hasher.finish(), matches, || P::own(arguments))
    }

    /// The reverse of `index`.
    #[inline]
    pub(in crate::eval) fn resolve(&self, index: u32) -> (u32, P::Ref<'_>) {
        P::NONE.map_or_else(
            || {
                let (node, owned) = self.keys.resolve(index);
                (node, P::borrow(owned))
            },
            |none| (index, P::borrow(none)),
        )
    }

    pub(in crate::eval) fn winners(&self) -> &Words {
        self.winners.get_or_make(|| Words::new(self.nodes))
    }

    pub(in crate::eval) fn replace(&mut self, index: u32, value: Option<V>) {
        if let Some(winners) = self.winners.get() {
            winners.at(index).store(0, Relaxed);
        }
        self.values.take(index);
        if let Some(value) = value {
            self.values.fill(index, value);
        }
    }

    pub(in crate::eval) fn retain_arguments(&mut self, keep: impl Fn(u32) -> bool) {
        self.keys.retain(keep);
    }
}
