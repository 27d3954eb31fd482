//! Making the graph describe the values of the revision that ends.

use super::Revision;
use crate::eval::call::grafting::Nursery;
use crate::eval::instance::{Facet, Instance};
use crate::eval::tracking::{Journal, Outcome, RecordId, Status};
use crate::tree::Graft;
use rustc_hash::FxHashMap;

impl Revision<'_> {
    pub(super) fn fold_in_journals(&mut self, nursery: &mut Nursery) {
        let journals = self.world.graph.journals.drain();
        let decided: Vec<RecordId> = journals.iter().flat_map(Journal::decided).collect();
        self.settle(&decided);

        let graph = &mut self.world.graph;
        let components = 0..std::mem::take(graph.components.get_mut());
        let components = Vec::from_iter(components.map(|_| graph.add(Instance::component(0))));
        let (mut computed, mut sources) = (Vec::new(), Vec::new());
        for journal in journals {
            for (instance, reads) in journal.computed() {
                let owner = self.note_arguments(instance);
                let graph = &mut self.world.graph;
                let mut record_of = |instance: Instance| match instance.is_component() {
                    true => components[instance.index() as usize],
                    false => graph.find(instance).unwrap_or_else(|| graph.add(instance)),
                };
                sources.clear();
                sources.extend(owner.map(&mut record_of));
                sources.extend(reads.map(&mut record_of));
                sources.reverse();
                let record = record_of(instance);
                graph.clear_sources(record);
                graph.set_sources(record, &sources);
                computed.push(record);
            }
        }
        self.world.graph.place(&computed);
        self.assign_grafts(nursery.made.drain(), &computed);
        for component in components {
            // All its members lost their races.
            if self.world.graph.readers(component).next().is_none() {
                self.world.graph.remove(component);
            }
        }
        self.sweep_arguments_if_due(computed.into_iter().chain(decided));
    }

    /// Moves changed values into their cells. Readers that have not seen the change are dirty.
    fn settle(&mut self, decided: &[RecordId]) {
        let mut behind = Vec::new();
        let graph = &self.world.graph;
        for &record in decided {
            if let Some(Outcome::Changed(_)) = graph.outcome(record) {
                let readers = graph.readers(record);
                behind.extend(readers.filter(|&it| graph.outcome(it).is_none()));
            }
        }
        for &record in decided {
            self.world.graph.set_status(record, Status::Clean);
            let instance = self.world.graph.instance(record);
            if let Some(Outcome::Changed(value)) = self.world.graph.take_outcome(record) {
                match self.world.catalog.attribute(instance) {
                    Some(_) => self.world.replace(instance, Some(value)),
                    None => behind.push(record),
                }
            }
        }
        behind.into_iter().for_each(|record| self.spoil(record));
    }

    /// For a parameterized value: counts it, and gives the facet that ties it to its node.
    fn note_arguments(&mut self, instance: Instance) -> Option<Instance> {
        let catalog = self.world.catalog;
        catalog.attribute(instance).filter(|it| it.is_keyed())?;
        self.world.ledger.arguments_since_sweep += 1;
        Some(catalog.facet(self.world.node_of(instance), Facet::Arguments))
    }

    /// An instance that ran keeps the grafts of that run, and its value, which may be older.
    fn assign_grafts(&mut self, made: Vec<(Instance, Graft)>, computed: &[RecordId]) {
        if made.is_empty() && self.world.ledger.grafts.is_empty() {
            return;
        }
        let mut by_maker: FxHashMap<Instance, Vec<Graft>> = FxHashMap::default();
        for (instance, graft) in made {
            by_maker.entry(instance).or_default().push(graft);
        }
        for &record in computed {
            let instance = self.world.graph.instance(record);
            let mut kept = by_maker.remove(&instance).unwrap_or_default();
            let earlier = self.world.ledger.grafts.remove(&instance);
            for old in earlier.unwrap_or_default() {
                if self.world.graft_of(instance) == Some(old) {
                    kept.push(old);
                } else {
                    self.orphans.push(old);
                }
            }
            if !kept.is_empty() {
                self.world.ledger.grafts.insert(instance, kept);
            }
        }
        self.orphans.extend(by_maker.into_values().flatten());
    }
}
