//! A memoized function of a node and arguments.
#![allow(missing_docs, reason = "plumbing")]
#![allow(unsafe_code)]

use super::context::{Activation, AnyRef, Context};
use super::evaluator::{Commit, Component};
use super::frame::{AnyArguments, Call, SMALL_ARGUMENTS, Sort};
use super::query::{Found, Query};
use crate::abilities::Abilities;
use crate::eval::fixed_point::{Lattice, OnCycle, Step};
use crate::eval::info::Info;
use crate::eval::params::Params;
use crate::eval::world::{MemoTable, ShowArguments, World};
use crate::tree::{Graft, NodeKey, UNREGISTERED};
use std::any::{Any, TypeId};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A value, or arguments, of more bytes than this need stack of their own.
const LARGE_VALUE: usize = 2 << 10;
/// How many copies of a value lie on the stack between two checks, at most.
const COPIES: usize = if cfg!(debug_assertions) { 64 } else { 16 };

pub(crate) type Compute<P, V> =
    Box<dyn for<'a> Fn(AnyRef<'_>, <P as Params>::Ref<'a>) -> V + Send + Sync>;

/// The proof that a value can be iterated.
pub struct Circular<P: Params, V: 'static>(pub(super) &'static Solving<P, V>);

impl<P: Params, V> Clone for Circular<P, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Params, V> Copy for Circular<P, V> {}

type Solve<P, V> =
    for<'t> fn(&'static Attribute<P, V>, &Context<'_>, &Query<'t, '_, P, V>) -> Found<'t, V>;

/// The solver's code for one type of attribute. It is reached only through this table, so that it
/// is compiled only for the types of circular attributes.
pub(super) struct Solving<P: Params, V: 'static> {
    pub(super) lattice: Lattice<V>,
    pub(super) solve: Solve<P, V>,
    pub(super) iterate: fn(&'static Attribute<P, V>, &Context<'_>, &mut Component, Step) -> Step,
    pub(super) publish: fn(&Attribute<P, V>, &Context<'_>, &mut u32, Commit) -> bool,
}

/// What an attribute needs to be read while its equation is still running.
pub(crate) struct Cyclic<P: Params, V: 'static> {
    pub(crate) on_cycle: OnCycle,
    /// That of `solving`, or the attribute's own.
    pub(super) lattice: Lattice<V>,
    pub(super) solving: &'static Solving<P, V>,
    /// The bottom value, or the one to recover with.
    pub(super) start: Compute<P, V>,
}

impl<P: Params, V> Cyclic<P, V> {
    pub(crate) fn new(on_cycle: OnCycle, circular: Circular<P, V>, start: Compute<P, V>) -> Self {
        let Circular(solving) = circular;
        Self {
            on_cycle,
            lattice: Lattice { ..solving.lattice },
            solving,
            start,
        }
    }
}

pub(crate) struct Parts<P: Params, V: 'static> {
    pub(crate) info: Info,
    pub(crate) compute: Compute<P, V>,
    pub(crate) circular: Option<Cyclic<P, V>>,
    pub(crate) abilities: Abilities,
    pub(crate) show_arguments: ShowArguments<P>,
    /// Whether two runs may give different values, of which all threads must get the same.
    pub(crate) is_input: bool,
}

impl<P: Params, V> Parts<P, V> {
    /// For the library's own attributes.
    pub(crate) fn plain(
        info: Info,
        abilities: Abilities,
        compute: impl for<'a> Fn(AnyRef<'_>, P::Ref<'a>) -> V + Send + Sync + 'static,
    ) -> Self {
        Self {
            info,
            compute: Box::new(compute),
            circular: None,
            abilities,
            show_arguments: |_| Vec::new(),
            is_input: false,
        }
    }

    #[inline]
    pub(crate) fn on_cycle(&self) -> OnCycle {
        (self.circular.as_ref()).map_or(OnCycle::Follows, |cyclic| cyclic.on_cycle)
    }
}

/// Lives in a static, and is installed by the registry before any tree exists. So relaxed loads
/// see its numbers, and its `OnceLock` never blocks.
pub(crate) struct Attribute<P: Params, V: 'static> {
    first_slot: AtomicU32,
    /// All ones if there is a slot for each node type; zero if there is one slot.
    kind_mask: AtomicU32,
    parts: OnceLock<Parts<P, V>>,
}

/// The stack that a call with these arguments and this result needs, beyond the red zone.
pub(super) const fn stack_needed<P: Params, R>() -> usize {
    match size_of::<R>() + size_of::<P::Owned>() {
        ..=LARGE_VALUE => 0,
        bytes => bytes.saturating_mul(COPIES),
    }
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    pub(crate) const fn new() -> Self {
        Self {
            first_slot: AtomicU32::new(u32::MAX),
            kind_mask: AtomicU32::new(0),
            parts: OnceLock::new(),
        }
    }

    /// # Safety
    /// No other attribute gets the slot `first_slot` or, without an owner, one of those that follow
    /// for the other node types.
    pub(super) unsafe fn assign(&self, first_slot: u32, parts: Parts<P, V>) {
        let kind_mask = parts.info.owner.map_or(u32::MAX, |_| 0);
        assert!(self.parts.set(parts).is_ok(), "registered twice");
        self.first_slot.store(first_slot, Relaxed);
        self.kind_mask.store(kind_mask, Relaxed);
    }

    #[inline]
    pub(super) fn slot(&self, node: NodeKey) -> u32 {
        self.first_slot.load(Relaxed) + (u32::from(node.kind()) & self.kind_mask.load(Relaxed))
    }

    #[inline]
    pub(super) fn makes_nodes() -> bool {
        TypeId::of::<V>() == TypeId::of::<Graft>()
    }

    #[inline]
    pub(crate) fn parts(&self) -> &Parts<P, V> {
        (self.parts.get()).expect(UNREGISTERED)
    }

    #[inline]
    pub(super) fn cyclic(&self) -> &Cyclic<P, V> {
        self.parts().circular.as_ref().expect("it is circular")
    }

    /// The values on the type of `node`, if it has been asked for any.
    #[inline]
    pub(super) fn existing_table<'w>(
        &self,
        world: &'w World,
        node: NodeKey,
    ) -> Option<&'w MemoTable<P, V>> {
        // SAFETY: `assign` gives each slot to one attribute, so to one `P` and `V`.
        unsafe { world.tables.get(self.slot(node) as usize) }
    }

    #[inline]
    pub(super) fn table<'w>(&self, world: &'w World, node: NodeKey) -> &'w MemoTable<P, V> {
        (self.existing_table(world, node)).unwrap_or_else(|| self.make_table(world, node))
    }

    /// The table of a slot, with the type of its nodes.
    pub(super) fn table_at<'w>(&self, world: &'w World, slot: u32) -> (&'w MemoTable<P, V>, u16) {
        let kind = world.catalog.slots[slot as usize].kind;
        (self.table(world, NodeKey::new(kind, 0)), kind)
    }

    #[cold]
    fn make_table<'w>(&self, world: &'w World, node: NodeKey) -> &'w MemoTable<P, V> {
        // This explains an attribute that was never installed, before its slot is used.
        let parts = self.parts();
        let is_plain = parts.circular.is_none()
            && !parts.is_input
            && !Self::makes_nodes()
            && stack_needed::<P, V>() == 0;
        let (slot, nodes) = (self.slot(node), world.store.places(node.kind()));
        let table = MemoTable::new(
            slot,
            nodes,
            is_plain,
            parts.on_cycle(),
            parts.show_arguments,
        );
        // SAFETY: as in `existing_table`, and the closure only coerces.
        unsafe { (world.tables).set::<MemoTable<P, V>>(slot as usize, table, |table| table) }
    }

    #[inline]
    pub(super) fn needs_no_frame<R>(context: &Context<'_>, arguments: P::Ref<'_>) -> bool {
        (const { stack_needed::<P, R>() == 0 })
            && P::bytes(arguments) <= SMALL_ARGUMENTS
            && context.in_window()
    }

    /// Runs `equation` for `node`, whose context is the innermost, with a handle of its own.
    #[inline]
    pub(super) fn enter<R>(
        &self,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        sort: Sort,
        activation: Activation,
        equation: impl FnOnce(AnyRef<'_>) -> R,
    ) -> R {
        if Self::needs_no_frame::<R>(node.context, arguments) {
            (node.context).in_same_frame(activation, |context| equation(context.at(node.key)))
        } else {
            std::hint::cold_path();
            self.enter_frame(node, arguments, sort, activation, equation)
        }
    }

    #[inline(never)]
    pub(super) fn enter_frame<R>(
        &self,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        sort: Sort,
        activation: Activation,
        equation: impl FnOnce(AnyRef<'_>) -> R,
    ) -> R {
        self.call_in(node, arguments, sort, equation, |call, equation| {
            node.context.in_new_frame(call, activation, equation);
        })
    }

    /// Describes the call to `frame`, which runs the equation without knowing its types.
    #[inline]
    pub(super) fn call_in<R>(
        &self,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        sort: Sort,
        equation: impl FnOnce(AnyRef<'_>) -> R,
        frame: impl FnOnce(&Call<'_>, &mut dyn FnMut(&Context<'_>)),
    ) -> R {
        let call = Call {
            world: node.world(),
            slot: self.slot(node.key),
            node: node.key,
            arguments: &Arguments::<P>(arguments, self.parts().show_arguments),
            sort,
            stack_needed: stack_needed::<P, R>(),
        };
        let (mut equation, mut result) = (Some(equation), None);
        frame(&call, &mut |context| {
            result = (equation.take()).map(|equation| equation(context.at(node.key)));
        });
        result.expect("the frame has run")
    }
}

struct Arguments<'a, P: Params>(P::Ref<'a>, ShowArguments<P>);

impl<P: Params> AnyArguments for Arguments<'_, P> {
    fn show(&self) -> Vec<String> {
        self.1(self.0)
    }

    fn bytes(&self) -> usize {
        P::bytes(self.0)
    }

    fn copy(&self) -> Box<dyn Any + Send + Sync> {
        Box::new(P::own(self.0))
    }

    fn equal(&self, copy: &dyn Any) -> bool {
        (copy.downcast_ref()).is_some_and(|copy| P::matches(copy, self.0))
    }
}
