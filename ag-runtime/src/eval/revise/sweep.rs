//! Bounding the memory of parameterized attributes.

use super::Revision;
use crate::eval::tracking::{RecordId, Status};
use rustc_hash::FxHashSet;

/// Unused arguments are swept after this many new ones, and one for every eighth record.
const SWEEP_AFTER: usize = 1024;

impl Revision<'_> {
    /// Forgets the parameterized values that were not used in the last revision, and that no
    /// unparameterized one needs. Nothing else bounds their number.
    pub(super) fn sweep_arguments_if_due(&mut self, used: impl Iterator<Item = RecordId>) {
        if self.world.ledger.arguments_since_sweep <= SWEEP_AFTER + self.world.graph.len() / 8 {
            return;
        }
        let mut needed = Vec::from_iter(used);
        let (graph, catalog) = (&self.world.graph, self.world.catalog);
        let is_keyed = |record| {
            catalog
                .attribute(graph.instance(record))
                .map(|it| it.is_keyed())
        };
        needed.retain(|&record| graph.status(record) != Status::Vacant);
        needed.extend(
            graph
                .all()
                .filter(|&record| is_keyed(record) == Some(false)),
        );
        let mut reached = FxHashSet::default();
        while let Some(record) = needed.pop() {
            if is_keyed(record) == Some(false) || reached.insert(record) {
                let collectable = |&source: &RecordId| {
                    is_keyed(source) == Some(true) || graph.instance(source).is_component()
                };
                needed.extend(graph.sources(record).filter(collectable));
            }
        }
        let unused =
            |record: &RecordId| is_keyed(*record) == Some(true) && !reached.contains(record);
        let unused: Vec<RecordId> = graph.all().filter(unused).collect();
        unused.into_iter().for_each(|record| self.forget(record));
        for (slot, attribute) in (0..).zip(catalog.slots.iter().map(|slot| slot.attribute)) {
            if attribute.is_some_and(|attribute| attribute.is_keyed()) {
                self.world.sweep_arguments(slot);
            }
        }
        self.world.ledger.arguments_since_sweep = 0;
    }
}
