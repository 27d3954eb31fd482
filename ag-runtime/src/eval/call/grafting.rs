//! Storing the tree that a higher-order attribute or a rewrite gives, so that as many nodes as can
//! be are the ones that are there already.
//!
//! After an edit, an attribute that is on no cycle *patches* its old tree, and its value stays the
//! same graft. Whoever reads a part of such a tree also reads that attribute, so it is brought up
//! to date first, and the patch outdates just the readers of the parts that have changed.

use super::context::AnyRef;
use super::report;
use crate::eval::fixed_point::OnCycle;
use crate::eval::instance::{Facet, Instance};
use crate::tree::{Change, Draft, Graft, Loader, Origin, Stored};

impl AnyRef<'_> {
    /// Stores a tree as the value of the running higher-order attribute or rewrite. `name` is
    /// that in messages, and `self` is the node that the tree was made from.
    pub(crate) fn graft(
        self,
        name: &'static str,
        load: impl FnOnce(&mut Loader<'_>) -> Box<dyn Stored>,
    ) -> Graft {
        let mut load = Some(load);
        self.graft_loaded(name, &mut |loader| {
            load.take().expect("it is loaded once")(loader)
        })
    }

    fn graft_loaded(
        self,
        name: &'static str,
        load: &mut dyn FnMut(&mut Loader<'_>) -> Box<dyn Stored>,
    ) -> Graft {
        let (world, store, instance) =
            (self.world(), self.store(), self.context.activation.instance);
        let is_provisional = self.context.has_read_approximations();
        let is_ordinary =
            (world.catalog.attribute(instance)).is_some_and(|it| it.on_cycle == OnCycle::Follows);
        let may_patch = world.tracked && is_ordinary && !is_provisional;
        let origin = Origin {
            from: self.key,
            name,
            patcher: may_patch.then_some((instance.slot(), instance.index())),
        };
        let source = store.graft_around(self.key);
        if source.is_some_and(|it| store.grafts.get(it).weight > world.limits.nesting) {
            // The user's own drop glue recurses, which a deep tree would not survive.
            drop(Draft::new(store, load));
            (self.context).fail_with_jobs(report::endless_grafting(world, origin));
        }

        // A rule that gives back what it was given has not come to rest.
        let stored =
            (world.graft_of(instance)).filter(|&it| it != Graft::NONE && Some(it) != source);
        let (maker, new_grafts) = ((instance, self.key), &world.new_grafts);
        let mut graft = if stored.is_none() && !new_grafts.has_offers_of(maker) {
            store.graft(origin, load)
        } else {
            let draft = Draft::new(store, load);
            match stored.map(|it| (it, store.grafts.get(it).patcher())) {
                Some((stored, Some(_))) if may_patch => return self.patch(instance, stored, draft),
                Some((stored, None)) if store.forest(stored).is_like(draft.forest()) => {
                    return stored;
                }
                _ => {}
            }
            let offered = new_grafts.has_offers_of(maker);
            match offered.then(|| new_grafts.first_equal(store, maker, draft.forest(), None)) {
                Some(Some(equal)) => return self.share(equal, may_patch),
                _ => store.graft_draft(origin, draft),
            }
        };
        if world.tracked {
            new_grafts.made.push((instance, graft));
        }
        if is_provisional || new_grafts.has_offers() {
            let first = new_grafts.first_equal(store, maker, store.forest(graft), Some(graft));
            graft = self.share(first.unwrap_or(graft), may_patch);
        }
        graft
    }

    /// Takes up a tree that other runs may give too.
    fn share(self, graft: Graft, may_patch: bool) -> Graft {
        let (world, record) = (self.world(), self.store().grafts.get(graft));
        if !may_patch {
            // Its readers are on the cycle, so they cannot depend on the finished value.
            record.freeze();
        }
        // If threads share out the wins of a component, none stores this value. The next edit
        // then drops the tree, and must drop the values that name its nodes too.
        if let Some(top) = record.top().first_child(false).filter(|_| world.tracked) {
            self.context
                .note(world.catalog.facet(top, Facet::Existence));
        }
        graft
    }

    fn patch(self, maker: Instance, graft: Graft, draft: Draft) -> Graft {
        let (world, store) = (self.world(), self.store());
        let (graph, catalog) = (&world.graph, world.catalog);
        // Otherwise another thread has been quicker, or this run is only for an observer.
        if graph
            .record(maker)
            .is_some_and(|it| graph.known_outcome(it).is_none())
        {
            let mut facets = Vec::new();
            for &change in &store.patch(graft, draft).changes {
                let mut add = |node, facet| facets.push(catalog.facet(node, facet));
                match change {
                    Change::Field(node, number, difference) => {
                        Facet::of_field(store, node, number, difference)
                            .for_each(|it| add(node, it));
                    }
                    Change::Link(node, old, new) => {
                        Facet::of_link(old, new).for_each(|it| add(node, it))
                    }
                    Change::Below(node) => add(node, Facet::Below),
                    Change::Dropped(node) => {
                        let slots = catalog.facet_slots(node.kind());
                        facets.extend(slots.map(|slot| Instance::new(slot, node.index())));
                    }
                    Change::Top => facets.push(Instance::top_of(graft)),
                }
            }
            let readers = facets.into_iter().flat_map(|facet| graph.readers(facet));
            graph.outdate(readers.filter(|&it| graph.outcome(it).is_none()));
        }
        graft
    }
}
