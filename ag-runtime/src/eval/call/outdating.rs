//! Reaching stored values from outside their equations: to outdate them, or to look at them.

use super::attribute::Attribute;
use super::context::AnyRef;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::eval::world::{Address, World};
use crate::tree::NodeKey;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// The instance that has a stored value, perhaps an outdated one, with that value.
    fn stored<'w>(
        &self,
        world: &'w World,
        node: NodeKey,
        arguments: P::Ref<'_>,
    ) -> Option<(Instance, &'w V)> {
        let table = self.existing_table(world, node)?;
        let address @ Address::Cell(index) = table.address(node, arguments) else {
            return None;
        };
        Some((Instance::new(self.slot(node), index), table.get(address)?))
    }

    pub(crate) fn instance(
        &self,
        world: &World,
        node: NodeKey,
        arguments: P::Ref<'_>,
    ) -> Option<Instance> {
        Some(self.stored(world, node, arguments)?.0)
    }

    /// Its slot on each node type that has it.
    pub(crate) fn slots(&self, world: &World) -> impl Iterator<Item = u32> {
        let kinds = world.catalog.kinds_of(self.parts().info.owner);
        kinds.map(|kind| self.slot(NodeKey::new(kind, 0)))
    }

    /// For the equation itself: its value from before the last edit.
    pub(crate) fn previous<'t>(&self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> Option<&'t V> {
        Some(self.stored(node.world(), node.key, arguments)?.1)
    }

    /// The value, if it is known to be right. The running equation does not come to depend on it.
    pub(crate) fn glance<'t>(&self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> Option<&'t V> {
        let (instance, stored) = self.stored(node.world(), node.key, arguments)?;
        node.context.current(instance, stored)
    }
}

impl<V: Send + Sync + 'static> Attribute<(), V> {
    /// Has the equation run again at these nodes, since it has only glanced at the value that is
    /// being computed. Each must have read another value that reads that one.
    pub(crate) fn outdate(&self, near: AnyRef<'_>, nodes: impl Iterator<Item = NodeKey>) {
        let graph = &near.world().graph;
        graph.outdate(
            nodes.filter_map(|node| graph.record(Instance::new(self.slot(node), node.index()))),
        );
    }
}

/// Lives while an input is read. If that fails, whoever catches the failure has read something
/// that is not stored and so cannot be refreshed: it runs again after any edit.
pub(crate) struct ReadingInput<'t>(pub(crate) AnyRef<'t>);

impl Drop for ReadingInput<'_> {
    fn drop(&mut self) {
        if self.0.is_tracked() {
            self.0.context.note(Instance::REVISION);
        }
    }
}
