//! Entering an attribute in the catalog, through which it can be run without its types.
#![allow(unsafe_code)]

use super::attribute::{Attribute, Parts};
use super::context::{AnyRef, Context};
use super::evaluator::{Commit, Component, Evaluator};
use super::follow::downcast;
use crate::eval::fixed_point::{AnyValue, Step};
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::world::{Address, Catalog, Signature};
use crate::tree::{Graft, NodeType};
use std::any::Any;
use std::sync::Arc;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    pub(crate) fn install(&'static self, catalog: &mut Catalog, mut parts: Parts<P, V>) {
        if let Some((cyclic, same)) = parts.circular.as_mut().zip(parts.abilities.same_as()) {
            cyclic.lattice.same = same;
        }
        let signature = &*Box::leak(Box::new(Signature {
            info: parts.info,
            keyed: P::KEYED,
            on_cycle: parts.on_cycle(),
            is_input: parts.is_input,
            abilities: parts.abilities,
            evaluator: Box::<&'static dyn Evaluator>::new(self),
        }));
        // SAFETY: these are the slots that are added next, and a process has one catalog of them.
        unsafe { self.assign(catalog.slots.len() as u32, parts) };
        for kind in catalog.kinds_of(signature.info.owner) {
            catalog.add_slot(kind, Some(signature));
        }
    }
}

impl Attribute<(), Graft> {
    /// Makes this the attribute that gives the replacement of a node of this type.
    pub(crate) fn install_as_rewriter(&'static self, catalog: &mut Catalog, node_type: &NodeType) {
        catalog.rewriters[usize::from(node_type.kind())] = Some(self);
        node_type.note_rewrites();
    }
}

impl AnyRef<'_> {
    /// What the rewrites of its type make of this node.
    pub(crate) fn replacement(self) -> Graft {
        let rewriter = self.world().catalog.rewriters[usize::from(self.key.kind())];
        let rewriter = rewriter.and_then(|it| <dyn Any>::downcast_ref::<Attribute<(), Graft>>(it));
        rewriter.map_or(Graft::NONE, |rewriter| rewriter.get(self, ()))
    }
}

impl<P: Params, V: Send + Sync + 'static> Evaluator for Attribute<P, V> {
    fn refresh(&'static self, context: &Context<'_>, instance: Instance) -> bool {
        let node = context.at(context.world().node_of(instance));
        let (table, index) = (self.table(node.world(), node.key), instance.index());
        let (_, arguments) = table.resolve(index);
        (self.find(node, arguments, table, Address::Cell(index))).is_final()
    }

    fn iterate(
        &'static self,
        context: &Context<'_>,
        component: &mut Component,
        step: Step,
    ) -> Step {
        (self.cyclic().solving.iterate)(self, context, component, step)
    }

    fn publish(&'static self, context: &Context<'_>, next: &mut u32, commit: Commit) -> bool {
        if let Some(cyclic) = &self.parts().circular {
            return (cyclic.solving.publish)(self, context, next, commit);
        }
        let unwrap = |value: AnyValue| Arc::into_inner(downcast(value.into_inner()));
        self.publish_slot(context, next, commit, unwrap)
    }
}
