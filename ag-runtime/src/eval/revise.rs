//! Going from one revision to the next: what an edit must tell the evaluator.

use super::catalog::{Facet, Instance};
use super::grafting::Nursery;
use super::graph::{Event, Outcome, RecordId, Status};
use super::world::World;
use crate::tree::{Graft, NodeKey, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// Unused arguments are swept after this many new ones, and one for every eighth record.
const SWEEP_AFTER: usize = 1024;

/// What a world remembers from edit to edit, beside its graph.
#[derive(Default)]
pub(super) struct Ledger {
    /// The grafts that each instance made when it last ran.
    grafts: FxHashMap<Instance, Vec<Graft>>,
    arguments_since_sweep: usize,
}

/// An edit in progress. Change the [`store`](Self::store), and report each change; dropping the
/// revision marks whatever those may reach.
pub(crate) struct Revision<'w> {
    world: &'w mut World,
    /// Newly marked records.
    seeds: Vec<RecordId>,
    frontier: Vec<RecordId>,
    /// Grafts that have lost their owner.
    orphans: Vec<Graft>,
}

impl<'w> Revision<'w> {
    pub(crate) fn begin(world: &'w mut World) -> Self {
        world.store.begin_edit();
        let mut nursery = std::mem::take(&mut world.nursery);
        let mut revision = Self {
            frontier: world.graph.take_frontier(),
            world,
            seeds: Vec::new(),
            orphans: Vec::new(),
        };
        if revision.world.tracked {
            revision.fold_in_journals(&mut nursery);
        } else {
            revision.world.forget_all_values();
            revision.orphans = revision.world.store.grafts.all().collect();
        }
        revision.remove_orphans();
        revision
    }

    pub(crate) fn store(&mut self) -> &mut Store {
        &mut self.world.store
    }

    /// Reports that this part of the node is no longer what it was.
    pub(crate) fn touch(&mut self, node: NodeKey, facet: Facet) {
        if let Some(record) = self.world.graph.find(self.world.catalog.facet(node, facet)) {
            self.spoil_readers(record);
        }
    }

    /// Removes one node, not its children, with its values and its higher-order trees.
    pub(crate) fn remove(&mut self, node: NodeKey) {
        self.remove_alone(node);
        self.remove_orphans();
    }

    fn remove_alone(&mut self, node: NodeKey) {
        let catalog = self.world.catalog;
        if let Some(arguments) = self.world.graph.find(catalog.facet(node, Facet::Arguments)) {
            let keyed: Vec<RecordId> = self.world.graph.readers(arguments).collect();
            keyed.into_iter().for_each(|record| self.forget(record));
        }
        if self.world.tracked {
            for &slot in &catalog.slots_by_kind[usize::from(node.kind())] {
                let index = node.index();
                let instance = Instance { slot, index };
                if let Some(record) = self.world.graph.find(instance)
                    && !self.is_keyed(instance)
                {
                    self.forget(record);
                }
            }
        }
        self.world.store.remove(node);
    }

    fn remove_orphans(&mut self) {
        while let Some(graft) = self.orphans.pop() {
            for node in self.world.store.release_graft(graft) {
                self.remove_alone(node);
            }
        }
    }

    fn is_keyed(&self, instance: Instance) -> bool {
        (self.world.catalog.attribute(instance)).is_some_and(|attribute| attribute.is_keyed())
    }

    fn spoil(&mut self, record: RecordId) {
        match self.world.graph.status(record) {
            Status::Clean => self.seeds.push(record),
            Status::Suspect => {}
            Status::Dirty | Status::Vacant => return,
        }
        self.world.graph.set_status(record, Status::Dirty);
    }

    fn spoil_readers(&mut self, record: RecordId) {
        let readers: Vec<RecordId> = self.world.graph.readers(record).collect();
        readers.into_iter().for_each(|reader| self.spoil(reader));
    }

    /// Drops a value, with its record and its grafts.
    fn forget(&mut self, record: RecordId) {
        self.spoil_readers(record);
        let instance = self.world.graph.instance(record);
        if let Some(attribute) = self.world.catalog.attribute(instance) {
            attribute.replace(self.world, instance, None);
            (self.orphans).extend(
                self.world
                    .ledger
                    .grafts
                    .remove(&instance)
                    .into_iter()
                    .flatten(),
            );
        }
        self.world.graph.remove(record);
    }

    /// Makes the graph describe the values of the revision that ends.
    fn fold_in_journals(&mut self, nursery: &mut Nursery) {
        let journals = self.world.graph.journals.drain();
        let events = || journals.iter().flat_map(|journal| journal.events());
        let decided = events().filter_map(|event| match event {
            Event::Decided(record) => Some(record),
            Event::Computed(..) => None,
        });
        let decided: Vec<RecordId> = decided.collect();
        self.settle(&decided);

        let graph = &mut self.world.graph;
        let components = std::mem::take(graph.components.get_mut());
        let components: Vec<RecordId> = (0..components)
            .map(|_| graph.add(Instance::component(0)))
            .collect();
        let mut computed = Vec::new();
        let mut sources = Vec::new();
        for event in events() {
            if let Event::Computed(instance, reads) = event {
                computed.push(self.record(instance, reads, &components, &mut sources));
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

        if self.world.ledger.arguments_since_sweep > SWEEP_AFTER + self.world.graph.len() / 8 {
            computed.extend(decided);
            self.sweep_arguments(computed);
        }
    }

    /// Moves changed values into their cells. Readers that have not seen the change are dirty.
    fn settle(&mut self, decided: &[RecordId]) {
        let mut behind = Vec::new();
        let graph = &self.world.graph;
        for &record in decided {
            if let Some(Outcome::Changed(_)) = graph.outcome(record) {
                behind.extend(
                    graph
                        .readers(record)
                        .filter(|&it| graph.outcome(it).is_none()),
                );
            }
        }
        for &record in decided {
            self.world.graph.set_status(record, Status::Clean);
            let instance = self.world.graph.instance(record);
            if let Some(Outcome::Changed(value)) = self.world.graph.take_outcome(record) {
                match self.world.catalog.attribute(instance) {
                    Some(attribute) => attribute.replace(self.world, instance, Some(value)),
                    None => behind.push(record),
                }
            }
        }
        behind.into_iter().for_each(|record| self.spoil(record));
    }

    fn record(
        &mut self,
        instance: Instance,
        reads: &[Instance],
        components: &[RecordId],
        sources: &mut Vec<RecordId>,
    ) -> RecordId {
        let keyed = (self.world.catalog.attribute(instance)).filter(|it| it.is_keyed());
        let node = keyed.map(|attribute| attribute.node(self.world, instance));
        let owner = node.map(|node| self.world.catalog.facet(node, Facet::Arguments));
        self.world.ledger.arguments_since_sweep += usize::from(keyed.is_some());

        let graph = &mut self.world.graph;
        let mut record_of = |instance: Instance| match instance.is_component() {
            true => components[instance.index as usize],
            false => graph.find(instance).unwrap_or_else(|| graph.add(instance)),
        };
        sources.clear();
        sources.extend(reads.iter().chain(&owner).map(|&read| record_of(read)));
        let record = record_of(instance);
        graph.clear_sources(record);
        graph.set_sources(record, sources);
        record
    }

    /// An instance that ran keeps the grafts of that run, and its value, which may be older.
    fn assign_grafts(&mut self, made: Vec<(Instance, Graft)>, computed: &[RecordId]) {
        let mut by_maker: FxHashMap<Instance, Vec<Graft>> = FxHashMap::default();
        for (instance, graft) in made {
            by_maker.entry(instance).or_default().push(graft);
        }
        for &record in computed {
            let instance = self.world.graph.instance(record);
            let mut kept = by_maker.remove(&instance).unwrap_or_default();
            for old in self
                .world
                .ledger
                .grafts
                .remove(&instance)
                .into_iter()
                .flatten()
            {
                let attribute = self.world.catalog.attribute(instance);
                let is_value = attribute.and_then(|it| it.graft(self.world, instance)) == Some(old);
                let list = if is_value {
                    &mut kept
                } else {
                    &mut self.orphans
                };
                list.push(old);
            }
            if !kept.is_empty() {
                self.world.ledger.grafts.insert(instance, kept);
            }
        }
        self.orphans.extend(by_maker.into_values().flatten());
    }

    /// Forgets the parameterized values that were not used in the last revision, and that no
    /// unparameterized one needs. Nothing else bounds their number.
    fn sweep_arguments(&mut self, mut needed: Vec<RecordId>) {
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
            if let Some(attribute) = attribute.filter(|attribute| attribute.is_keyed()) {
                attribute.sweep_arguments(self.world, slot);
            }
        }
        self.world.ledger.arguments_since_sweep = 0;
    }
}

impl Drop for Revision<'_> {
    fn drop(&mut self) {
        let (seeds, frontier) = (
            std::mem::take(&mut self.seeds),
            std::mem::take(&mut self.frontier),
        );
        self.world.graph.mark_from(seeds, frontier);
    }
}
