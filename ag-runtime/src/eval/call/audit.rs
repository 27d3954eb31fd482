//! Taking values out of a tree that tracks nothing, and computing them again, for `check_tree`.

use super::host::Host;
use super::report::{brief_debug, describe_instance};
use crate::error::attempt;
use crate::eval::fixed_point::OnCycle;
use crate::eval::info::Info;
use crate::eval::instance::Instance;
use crate::eval::world::{Signature, World};
use crate::tree::{Graft, NodeKey, Store};
use std::any::Any;

/// Where one attribute has its value for one node and list of arguments.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    instance: Instance,
    signature: &'static Signature,
    pub(crate) node: NodeKey,
    pub(crate) has_nodes: bool,
    /// Whether it is on a cycle, and has its recovery value.
    pub(crate) has_recovered: bool,
}

/// What was in a cell. It is empty if the equation failed.
pub(crate) struct Taken(Option<Box<dyn Any>>);

impl Cell {
    pub(crate) fn info(self) -> &'static Info {
        &self.signature.info
    }

    pub(crate) fn on_cycle(self) -> OnCycle {
        self.signature.on_cycle
    }

    pub(crate) fn is_input(self) -> bool {
        self.signature.is_input
    }

    /// `1 and 2`, as far as the values can be shown.
    pub(crate) fn show_both(self, values: [&Taken; 2]) -> String {
        let show = self.signature.abilities.show.filter(|_| !self.has_nodes);
        let texts = values.map(|value| match value.0.as_deref() {
            Some(value) => show.map(|show| brief_debug(show(value))),
            None => Some("a failure".into()),
        });
        match texts {
            [None, None] => "two different values".into(),
            texts => texts.map(|it| it.unwrap_or("a value".into())).join(" and "),
        }
    }
}

impl Host {
    /// Keeps the nodes and the limits, and from now on tracks nothing.
    pub(crate) fn start_afresh(&mut self) {
        let world = self.world_mut();
        let (store, limits) = (
            std::mem::replace(&mut world.store, Store::empty(&[])),
            world.limits,
        );
        *world = World::new(world.catalog, store, false);
        world.limits = limits;
    }

    pub(crate) fn filled_cells(&self) -> Vec<Cell> {
        let (world, mut cells) = (self.context().world(), Vec::new());
        for place in world.tables.used() {
            let (slot, it) = (place as u32, &world.catalog.slots[place]);
            let Some((signature, table)) = it.attribute.zip(world.tables.erased(place)) else {
                continue;
            };
            cells.extend(table.filled().into_iter().map(|index| Cell {
                instance: Instance::new(slot, index),
                signature,
                node: NodeKey::new(it.kind, table.node_index(index)),
                has_nodes: table.graft(index).is_some(),
                has_recovered: world.cycle_members.contains(Instance::new(slot, index)),
            }));
        }
        cells
    }

    pub(crate) fn take(&mut self, cell: Cell) -> Taken {
        let table = self
            .world_mut()
            .tables
            .erased_mut(cell.instance.slot() as usize);
        Taken(table.and_then(|table| table.take(cell.instance.index())))
    }

    pub(crate) fn put_back(&mut self, cell: Cell, value: Taken) {
        self.world_mut().replace(cell.instance, value.0);
    }

    /// Asks for the value. The cell stays empty if that fails.
    pub(crate) fn fill(&self, cell: Cell) {
        let context = self.context();
        attempt(|| {
            context
                .evaluator(cell.instance)
                .refresh(context, cell.instance)
        });
    }

    /// `Expr::value at Expr#3 (declared at …)`
    pub(crate) fn describe(&self, cell: Cell) -> String {
        describe_instance(self.context().world(), cell.instance)
    }

    /// Whether two values of `cell` are known to differ.
    pub(crate) fn differ(&self, cell: Cell, left: &Taken, right: &Taken) -> bool {
        let (Some(left), Some(right)) = (left.0.as_deref(), right.0.as_deref()) else {
            return left.0.is_some() != right.0.is_some();
        };
        if let Some((&left, &right)) = left.downcast_ref::<Graft>().zip(right.downcast_ref()) {
            let store = &self.context().world().store;
            return store.forest(left).hash() != store.forest(right).hash();
        }
        let abilities = cell.signature.abilities;
        let texts = || {
            abilities
                .show
                .map(|show| [left, right].map(|it| format!("{:?}", show(it))))
        };
        if abilities.same(left, left) {
            // The text overrules a `==` that compares addresses.
            return !abilities.same(left, right)
                && texts().is_none_or(|[left, right]| left != right);
        }
        // Equal hash maps print the same letters, in another order.
        texts().is_some_and(|texts| {
            let [mut left, mut right] = texts.map(String::into_bytes);
            left.sort_unstable();
            right.sort_unstable();
            left != right
        })
    }
}
