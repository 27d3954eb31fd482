//! A memoized function of a node and arguments, with and without its types.
#![allow(missing_docs, reason = "plumbing")]

use super::catalog::Catalog;
use super::context::{AnyRef, Context};
use super::frame::Here;
use super::world::World;
use crate::abilities::{Abilities, identical};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::tracking::Reads;
use crate::tree::{Graft, NodeKey, NodeType, Place, UNREGISTERED};
use std::any::Any;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// What messages and inspection say of an attribute.
#[derive(Clone, Copy)]
pub(crate) struct Info {
    pub(crate) name: &'static str,
    pub(crate) place: Place,
    /// `None` for an attribute of every node.
    pub(crate) owner: Option<&'static NodeType>,
    pub(crate) role: Role,
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
    pub(crate) cached: bool,
}

impl Info {
    /// For the library's own bookkeeping, on every node.
    pub(crate) fn internal(name: &'static str) -> Self {
        Self {
            name,
            place: Place {
                file: file!(),
                line: line!(),
                column: column!(),
            },
            owner: None,
            role: Role::Internal,
            cached: true,
        }
    }
}

/// What an [`Attribute`] is to the user's attribute of the same name.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    /// It is that attribute.
    Declared,
    /// It is one equation of that inherited attribute.
    Equation,
    /// It finds that collection's contributors. The text is the cure for a cycle through it.
    Survey(&'static str),
    /// It applies the rewrite rules that the name lists.
    Rewrite,
    /// It is bookkeeping, which messages leave out.
    Internal,
}

pub(crate) type Compute<P, V> =
    Box<dyn for<'a> Fn(AnyRef<'_>, <P as Params>::Ref<'a>) -> V + Send + Sync>;

/// What a fixed point needs of a value.
pub struct Circular<V> {
    pub(in crate::eval) clone: fn(&V) -> V,
    pub(in crate::eval) same: fn(&V, &V) -> bool,
}

impl<V: Clone + PartialEq + 'static> Circular<V> {
    pub const NEW: Self = Self {
        clone: V::clone,
        same: identical,
    };
}

impl<V> Clone for Circular<V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Circular<V> {}

pub(crate) struct Parts<P: Params, V> {
    pub(crate) info: Info,
    pub(crate) compute: Compute<P, V>,
    /// With the bottom value.
    pub(crate) circular: Option<(Circular<V>, Compute<P, V>)>,
    pub(crate) abilities: Abilities,
    pub(crate) show_arguments: fn(P::Ref<'_>) -> Vec<String>,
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
        }
    }
}

/// Lives in a static, and is installed by the registry before any tree exists. So relaxed loads
/// see its numbers, and its `OnceLock` never blocks.
pub(crate) struct Attribute<P: Params, V> {
    first_slot: AtomicU32,
    /// All ones if there is a slot for each node type; zero if there is one slot.
    kind_mask: AtomicU32,
    circular: AtomicBool,
    parts: OnceLock<Parts<P, V>>,
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    pub(crate) const fn new() -> Self {
        Self {
            first_slot: AtomicU32::new(u32::MAX),
            kind_mask: AtomicU32::new(0),
            circular: AtomicBool::new(false),
            parts: OnceLock::new(),
        }
    }

    /// Gives the attribute slots of its own, which is what makes the casts in `World` sound.
    pub(crate) fn install(&'static self, catalog: &mut Catalog, parts: Parts<P, V>) {
        let circular = parts.circular.is_some();
        let owner = parts.info.owner;
        assert!(self.parts.set(parts).is_ok(), "registered twice");
        self.circular.store(circular, Relaxed);
        self.first_slot.store(catalog.slots.len() as u32, Relaxed);
        match owner {
            Some(owner) => catalog.add_slot(owner.kind(), Some(self)),
            None => {
                self.kind_mask.store(u32::MAX, Relaxed);
                (0..catalog.types.len() as u16).for_each(|kind| catalog.add_slot(kind, Some(self)));
            }
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn slot(&self, node: NodeKey) -> u32 {
        self.first_slot.load(Relaxed) + (u32::from(node.kind()) & self.kind_mask.load(Relaxed))
    }

    #[inline(always)]
    pub(in crate::eval) fn is_circular(&self) -> bool {
        self.circular.load(Relaxed)
    }

    #[inline(always)]
    pub(in crate::eval) fn is_higher_order() -> bool {
        std::any::TypeId::of::<V>() == std::any::TypeId::of::<Graft>()
    }

    #[inline]
    pub(crate) fn parts(&self) -> &Parts<P, V> {
        (self.parts.get()).expect(UNREGISTERED)
    }

    /// The node and the arguments of an instance.
    #[inline]
    pub(in crate::eval) fn resolve<'w>(
        &self,
        world: &'w World,
        instance: Instance,
    ) -> (NodeKey, P::Ref<'w>) {
        let kind = world.catalog.slots[instance.slot() as usize].kind;
        self.resolve_on(kind, world, instance)
    }

    /// `resolve`, where the node's type is known.
    #[inline(always)]
    pub(in crate::eval) fn resolve_on<'w>(
        &self,
        kind: u16,
        world: &'w World,
        instance: Instance,
    ) -> (NodeKey, P::Ref<'w>) {
        if let Some(none) = P::NONE {
            return (NodeKey::new(kind, instance.index()), P::borrow(none));
        }
        let memos = world.memos(self, NodeKey::new(kind, 0));
        let (index, arguments) = memos.resolve(instance.index());
        (NodeKey::new(kind, index), arguments)
    }
}

/// An [`Attribute`] for those who hold only an [`Instance`].
pub(crate) trait AnyAttribute: Sync {
    fn info(&self) -> &Info;
    fn is_keyed(&self) -> bool;
    fn node(&self, world: &World, instance: Instance) -> NodeKey;
    fn arguments(&self, world: &World, instance: Instance) -> Vec<String>;
    /// The stored value, if it is that of a higher-order attribute.
    fn graft(&self, world: &World, instance: Instance) -> Option<Graft>;

    /// Reads the value. False if there is only an approximation yet.
    fn refresh(&'static self, context: &Context<'_>, instance: Instance) -> bool;
    /// Runs the equation of a circular entry again, for the component that begins at `root`.
    fn rerun(&'static self, here: Here<'_>, root: u32, entry: u32, instance: Instance, kind: u16);
    /// Makes final the solver's entries from `next` on, while they are of one slot, and moves
    /// `next` past them. False if another thread's value came first for one.
    fn publish(&'static self, here: Here<'_>, next: &mut u32, reads: Reads) -> bool;

    /// Stores a value that was computed in the last revision or, with `None`, forgets the value.
    fn replace(&self, world: &mut World, instance: Instance, value: Option<Box<dyn Any>>);
    /// Forgets the arguments of this slot for which the graph has no record.
    fn sweep_arguments(&self, world: &mut World, slot: u32);
}

impl<P: Params, V: Send + Sync + 'static> AnyAttribute for Attribute<P, V> {
    fn info(&self) -> &Info {
        &self.parts().info
    }

    fn is_keyed(&self) -> bool {
        P::KEYED
    }

    fn node(&self, world: &World, instance: Instance) -> NodeKey {
        self.resolve(world, instance).0
    }

    fn arguments(&self, world: &World, instance: Instance) -> Vec<String> {
        (self.parts().show_arguments)(self.resolve(world, instance).1)
    }

    fn graft(&self, world: &World, instance: Instance) -> Option<Graft> {
        let memos = world.memos(self, self.node(world, instance));
        let value: &dyn Any = memos.values.get(instance.index())?;
        value.downcast_ref().copied()
    }

    fn refresh(&'static self, context: &Context<'_>, instance: Instance) -> bool {
        let (key, arguments) = self.resolve(context.world(), instance);
        self.find(context.at(key), arguments).is_final()
    }

    fn rerun(&'static self, here: Here<'_>, root: u32, entry: u32, instance: Instance, kind: u16) {
        self.run_again::<true>(here, root, entry, instance, kind);
    }

    fn publish(&'static self, here: Here<'_>, next: &mut u32, reads: Reads) -> bool {
        self.publish_entries(here, next, reads)
    }

    fn replace(&self, world: &mut World, instance: Instance, value: Option<Box<dyn Any>>) {
        let value = value.map(|value| *value.downcast().expect("a value has its attribute's type"));
        if let Some((memos, _)) = world.memos_mut(self, instance.slot()) {
            memos.replace(instance.index(), value);
        }
    }

    fn sweep_arguments(&self, world: &mut World, slot: u32) {
        if let Some((memos, graph)) = world.memos_mut(self, slot) {
            memos.retain_arguments(|index| graph.find(Instance::new(slot, index)).is_some());
        }
    }
}
