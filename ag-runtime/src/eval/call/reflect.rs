//! Asking an attribute for its value without knowing its types.

use super::attribute::Attribute;
use super::context::AnyRef;
use crate::eval::instance::Instance;
use crate::eval::observe::Seen;
use crate::eval::params::{Params, Supply};
use crate::eval::world::Address;

pub(crate) trait Reflect: Sync {
    fn evaluate(&'static self, node: AnyRef<'_>, arguments: Supply, take: &mut dyn FnMut(Seen<'_>));

    /// Calls `take` only if the value is stored, and known to be up to date.
    fn peek(&'static self, node: AnyRef<'_>, arguments: Supply, take: &mut dyn FnMut(Seen<'_>));
}

impl<P: Params, V: Send + Sync + 'static> Reflect for Attribute<P, V> {
    fn evaluate(
        &'static self,
        node: AnyRef<'_>,
        mut arguments: Supply,
        take: &mut dyn FnMut(Seen<'_>),
    ) {
        let (parts, owned) = (self.parts(), P::assemble(&mut arguments));
        if parts.info.cached {
            take(self.seen(self.get_ref(node, P::borrow(&owned))));
        } else {
            take(self.seen(&self.uncached(node, P::borrow(&owned), &parts.compute)));
        }
    }

    fn peek(
        &'static self,
        node: AnyRef<'_>,
        mut arguments: Supply,
        take: &mut dyn FnMut(Seen<'_>),
    ) {
        let Some(table) = self.existing_table(node.world(), node.key) else {
            return;
        };
        let address = table.address(node.key, P::borrow(&P::assemble(&mut arguments)));
        if let (Some(stored), Address::Cell(index)) = (table.get(address), address)
            && let instance = Instance::new(self.slot(node.key), index)
            && let Some(value) = node.context.current(instance, stored)
        {
            take(self.seen(value));
        }
    }
}

#[cfg(feature = "explorer")]
impl<'t> AnyRef<'t> {
    /// The trees that this node's parameterized attributes have made and that are known to be up
    /// to date, each behind its call, such as `file("main")`.
    pub(crate) fn trees_made_for_arguments(self) -> Vec<(String, &'t dyn crate::tree::Stored)> {
        let (world, mut trees) = (self.world(), Vec::new());
        for &slot in world.catalog.attribute_slots(self.key.kind()) {
            let signature = world.catalog.slots[slot as usize]
                .attribute
                .filter(|it| it.is_keyed());
            let Some((signature, table)) = signature.zip(world.tables.erased(slot as usize)) else {
                continue;
            };
            for index in table.cells_with_grafts() {
                let stored = table
                    .graft(index)
                    .filter(|_| table.node_index(index) == self.key.index());
                let current = |graft| self.context.current(Instance::new(slot, index), graft);
                if let Some(&graft) = stored.as_ref().and_then(current) {
                    let call = format!(
                        "{}({})",
                        signature.info.name,
                        table.arguments(index).join(", ")
                    );
                    trees.push((call, world.store.grafts.get(graft).top()));
                }
            }
        }
        trees.sort_by(|left, right| left.0.cmp(&right.0));
        trees
    }
}
