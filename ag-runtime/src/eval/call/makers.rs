//! Reading higher-order trees that their attribute may patch: it must be up to date first.

use super::context::{AnyRef, Context};
use crate::error::attempt;
use crate::eval::instance::{Facet, Instance};
use crate::tree::{Graft, NodeKey, Stored};

impl<'t> AnyRef<'t> {
    /// The top nodes of a higher-order tree, as a field would hold them.
    #[inline]
    pub(crate) fn top_of_graft(self, graft: Graft) -> &'t dyn Stored {
        if self.is_tracked() && self.context.depend_on_maker(graft) {
            self.context.note(Instance::top_of(graft));
        }
        self.store().grafts.get(graft).top()
    }

    /// Whether a node whose handle came from an id is in the tree, and not just in its store.
    #[inline]
    pub(crate) fn depend_on_presence(self) -> bool {
        !self.context.mode.attentive || {
            self.depend_on(Facet::Existence);
            !(self.key.is_grafted() && self.is_tracked()) || self.context.is_present(self.key)
        }
    }

    /// The same, for a caller that is no equation and expects no failure.
    pub(crate) fn is_surely_present(self) -> bool {
        !(self.key.is_grafted() && self.is_tracked())
            || attempt(|| self.context.is_present(self.key)) == Some(true)
    }
}

impl Context<'_> {
    fn maker_of(&self, graft: Graft) -> Option<Instance> {
        let (slot, index) = self.world().store.grafts.get(graft).patcher()?;
        Some(Instance::new(slot, index))
    }

    fn maker_around(&self, node: NodeKey) -> Option<Instance> {
        self.maker_of(self.world().store.graft_around(node)?)
    }

    fn is_undecided(&self, maker: Instance) -> bool {
        let graph = &self.world().graph;
        graph
            .find(maker)
            .is_some_and(|it| graph.known_outcome(it).is_none())
    }

    /// Reads the value that may patch this tree. False if there is none.
    pub(super) fn depend_on_maker(&self, graft: Graft) -> bool {
        let Some(maker) = self.maker_of(graft) else {
            return false;
        };
        if self.is_undecided(maker) {
            // Its own node may be in such a tree, and so on. The outermost goes first.
            let above = |&it: &Instance| self.maker_around(self.world().node_of(it));
            let makers = std::iter::successors(Some(maker), above);
            let undecided = Vec::from_iter(makers.take_while(|&it| self.is_undecided(it)));
            for maker in undecided.into_iter().rev() {
                self.evaluator(maker).refresh(self, maker);
            }
        } else {
            self.note(maker);
        }
        true
    }

    #[inline(never)]
    pub(super) fn is_present(&self, node: NodeKey) -> bool {
        let (world, store) = (self.world(), &self.world().store);
        let Some(graft) = store
            .graft_around(node)
            .filter(|&it| self.depend_on_maker(it))
        else {
            return true;
        };
        let record = self.maker_of(graft).and_then(|it| world.graph.record(it));
        let outcome = record.and_then(|it| world.graph.outcome(it));
        outcome.is_none_or(|it| *it.value_or(&graft) == graft) && !store.is_struck_off(node)
    }
}
