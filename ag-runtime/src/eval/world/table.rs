//! The values of one attribute on one node type.

use crate::eval::fixed_point::{Approximations, OnCycle};
use crate::eval::params::Params;
use crate::memo::{Arguments, Column, OnceBox, Published, Vacancy, Words};
use crate::sync::{AcqRel, Acquire};
use crate::tree::{Graft, NodeKey, Panics};
use rustc_hash::FxHasher;
use std::any::Any;
use std::hash::Hasher;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(crate) type ShowArguments<P> = fn(<P as Params>::Ref<'_>) -> Vec<String>;

pub(in crate::eval) struct MemoTable<P: Params, V> {
    /// By node or, with parameters, by the number of the node and the arguments.
    pub(in crate::eval) values: Column<V>,
    keys: Arguments<P::Owned>,
    /// For a higher-order attribute: the graft that won. A cell's loser may keep its own value,
    /// which will do only where equal values cannot be told apart.
    winners: OnceBox<Words>,
    pub(in crate::eval) approximations: Approximations,
    pub(in crate::eval) slot: u32,
    /// The attribute's, at hand.
    pub(in crate::eval) on_cycle: OnCycle,
    nodes: usize,
    /// Whether the equation may run as a plain call. That ends once it is seen on a cycle.
    is_plain: AtomicBool,
    show_arguments: ShowArguments<P>,
}

/// Where a value belongs. Arguments get their number only when there is something to store under
/// it, so that a query which fails leaves none behind.
#[derive(Clone, Copy)]
pub(in crate::eval) enum Address<'t> {
    Cell(u32),
    Unnumbered(Vacancy<'t>),
}

impl<P: Params, V: 'static> MemoTable<P, V> {
    pub(in crate::eval) fn new(
        slot: u32,
        nodes: usize,
        is_plain: bool,
        on_cycle: OnCycle,
        show_arguments: ShowArguments<P>,
    ) -> Self {
        let (valued, keyed) = if P::KEYED { (0, nodes) } else { (nodes, 0) };
        Self {
            values: Column::new(valued),
            keys: Arguments::new(keyed),
            winners: OnceBox::default(),
            approximations: Approximations::default(),
            slot,
            on_cycle,
            nodes: valued,
            is_plain: is_plain.into(),
            show_arguments,
        }
    }

    #[inline]
    pub(in crate::eval) fn is_plain(&self) -> bool {
        self.is_plain.load(Relaxed)
    }

    pub(in crate::eval) fn note_cycle(&self) {
        self.is_plain.store(false, Relaxed);
    }

    #[inline]
    pub(in crate::eval) fn address(&self, node: NodeKey, arguments: P::Ref<'_>) -> Address<'_> {
        if P::KEYED {
            self.find_arguments(node, arguments)
        } else {
            Address::Cell(node.index())
        }
    }

    #[inline(never)]
    fn find_arguments(&self, node: NodeKey, arguments: P::Ref<'_>) -> Address<'_> {
        let matches = |owned: &P::Owned| P::matches(owned, arguments);
        (self
            .keys
            .find(node.index(), || hash::<P>(arguments), matches))
        .map_or_else(Address::Unnumbered, Address::Cell)
    }

    /// The index of the cell at `address`, which is that of this node and these arguments.
    #[inline]
    pub(in crate::eval) fn number(
        &self,
        address: Address<'_>,
        node: NodeKey,
        arguments: P::Ref<'_>,
    ) -> u32 {
        match address {
            _ if !P::KEYED => node.index(),
            Address::Cell(index) => index,
            Address::Unnumbered(vacancy) => self.insert_arguments(vacancy, node, arguments),
        }
    }

    #[inline(never)]
    fn insert_arguments(&self, vacancy: Vacancy<'_>, node: NodeKey, arguments: P::Ref<'_>) -> u32 {
        let matches = |owned: &P::Owned| P::matches(owned, arguments);
        let (hash, own) = (|| hash::<P>(arguments), || P::own(arguments));
        self.keys.insert(vacancy, node.index(), hash, matches, own)
    }

    /// The node's index and the arguments that a cell stands for.
    #[inline]
    pub(in crate::eval) fn resolve(&self, index: u32) -> (u32, P::Ref<'_>) {
        if let Some(none) = P::NONE {
            return (index, P::borrow(none));
        }
        let (node, owned) = self.keys.resolve(index);
        (node, P::borrow(owned))
    }

    #[inline]
    pub(in crate::eval) fn get(&self, address: Address<'_>) -> Option<&V> {
        match address {
            Address::Cell(index) if P::KEYED => self.values.get_added(index),
            Address::Cell(index) => self.values.get(index),
            Address::Unnumbered(_) => None,
        }
    }

    #[inline]
    pub(in crate::eval) fn set(&self, index: u32, mut value: V) -> Published<'_, V> {
        if let Some(graft) = (&mut value as &mut dyn Any).downcast_mut() {
            *graft = self.agree_on(index, *graft);
        }
        if P::KEYED {
            self.values.set_added(index, value)
        } else {
            self.values.set(index, value)
        }
    }

    /// The first graft that any thread offers for this cell.
    fn agree_on(&self, index: u32, graft: Graft) -> Graft {
        let winners = self.winners.get_or_make(|| Words::new(self.nodes));
        // Release publishes the nodes of the graft, and acquire sees those of the winner.
        (winners.at(index))
            .compare_exchange(0, graft.0, AcqRel, Acquire)
            .map_or_else(Graft, |_| graft)
    }
}

#[inline]
fn hash<P: Params>(arguments: P::Ref<'_>) -> u64 {
    let mut hasher = FxHasher::default();
    P::hash(arguments, &mut hasher);
    // The hash is as wide as a pointer, and the high half is needed too.
    if cfg!(target_pointer_width = "64") {
        hasher.finish()
    } else {
        hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }
}

/// A [`MemoTable`] for those who hold only an instance.
pub(in crate::eval) trait AnyTable: Send + Sync {
    fn node_index(&self, index: u32) -> u32;
    fn arguments(&self, index: u32) -> Vec<String>;
    /// The stored value, if it is that of a higher-order attribute.
    fn graft(&self, index: u32) -> Option<Graft>;
    /// The cells that are filled.
    fn filled(&self) -> Vec<u32>;
    fn take(&mut self, index: u32) -> Option<Box<dyn Any>>;
    /// Stores a value that was computed in the last revision or, with `None`, forgets the value.
    fn replace(&mut self, index: u32, value: Option<Box<dyn Any>>);
    /// Forgets the arguments that `keep` refuses, and gives back the memory of empty cells.
    fn shrink(&mut self, keep: &dyn Fn(u32) -> bool, panics: &Panics);
    /// Drops the values and arguments one by one, since a second panic in one `drop` would abort.
    fn drop_each(&mut self, panics: &Panics);
    /// The number of values, and the bytes of all cells and arguments.
    #[cfg(feature = "inspect")]
    fn memory(&self) -> (usize, usize);
    /// The cells that are filled with a higher-order tree.
    #[cfg(feature = "explorer")]
    fn cells_with_grafts(&self) -> Vec<u32>;
}

impl<P: Params, V: Send + Sync + 'static> AnyTable for MemoTable<P, V> {
    fn node_index(&self, index: u32) -> u32 {
        self.resolve(index).0
    }

    fn arguments(&self, index: u32) -> Vec<String> {
        (self.show_arguments)(self.resolve(index).1)
    }

    fn graft(&self, index: u32) -> Option<Graft> {
        let value: &dyn Any = self.values.get(index)?;
        value.downcast_ref().copied()
    }

    fn filled(&self) -> Vec<u32> {
        self.values.indices()
    }

    fn take(&mut self, index: u32) -> Option<Box<dyn Any>> {
        let value = self.values.take(index)?;
        self.replace(index, None);
        Some(Box::new(value))
    }

    fn replace(&mut self, index: u32, value: Option<Box<dyn Any>>) {
        if let Some(winners) = self.winners.get() {
            winners.at(index).store(0, Relaxed);
        }
        let old = self.values.take(index);
        if let Some(value) = value {
            let value = value.downcast().expect("a value has its attribute's type");
            self.values.fill(index, *value);
        }
        drop(old);
    }

    fn shrink(&mut self, keep: &dyn Fn(u32) -> bool, panics: &Panics) {
        if P::KEYED {
            self.keys
                .retain(keep, |arguments| panics.contain(|| drop(arguments)));
        }
        self.winners.take();
        if self.values.shrink() {
            self.nodes = 0;
        }
    }

    fn drop_each(&mut self, panics: &Panics) {
        if std::mem::needs_drop::<V>() {
            self.values.drain(|value| panics.contain(|| drop(value)));
        }
        if std::mem::needs_drop::<P::Owned>() {
            self.keys
                .drain(|arguments| panics.contain(|| drop(arguments)));
        }
    }

    #[cfg(feature = "inspect")]
    fn memory(&self) -> (usize, usize) {
        (
            self.values.indices().len(),
            self.values.bytes() + self.keys.bytes(),
        )
    }

    #[cfg(feature = "explorer")]
    fn cells_with_grafts(&self) -> Vec<u32> {
        let indices = self.values.indices().into_iter();
        indices
            .take_while(|&index| self.graft(index).is_some())
            .collect()
    }
}
