//! Makes a higher-order tree equal to a new one while the store is being read.
//!
//! The new tree is matched against the old, as in an update. Rows are lent out, so none can be
//! overwritten: a node that has changed gets a *stand-in*, a second row and link to which its
//! readers are sent. The next edit puts those in place.

use super::compare::Difference;
use super::draft::Draft;
use super::graft::{Change, Graft, Patch};
use super::key::NodeKey;
use super::matching::{At, Matching, Outline};
use super::schema::FieldKind;
use super::store::Store;
use super::stored::Stored;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

impl Store {
    /// Gives the graft the nodes of the draft, unless it has got others in this revision. All
    /// threads get the one patch, and when they do, it is in force.
    pub(crate) fn patch(&self, graft: Graft, draft: Draft) -> &Patch {
        let record = self.grafts.get(graft);
        if record.patch.get().is_none() {
            let (patch, places) = self.make_patch(graft, draft);
            match record.patch.set(patch) {
                Ok(_) => _ = self.grafts.patched.push(graft),
                Err(_) => _ = self.grafts.unused_places.push(places),
            }
        }
        let patch = record.patch.get().expect("some thread has set it");
        // No thread waits for the winner, so each does this. In this order, all that is below a
        // changed node is new, so a loser that still compares meets no cycle.
        for &(node, stand_in) in &patch.stand_ins {
            self.table(node.kind())
                .redirect(node.index(), stand_in.index());
        }
        for node in patch.dropped() {
            self.table(node.kind()).strike_off(node.index());
        }
        patch
    }

    /// With the places that it has taken.
    fn make_patch(&self, graft: Graft, mut draft: Draft) -> (Patch, Vec<NodeKey>) {
        let (old, new) = (self.forest(graft), draft.forest());
        let [olds, news] = [old, new].map(|it| Outline::of_forest(it.store, it.tops()));
        let matching = Matching::new([self, new.store], olds, news);
        // The first entry of each outline stands for the field that holds the tops.
        let news = || (1..matching.new.len()).map(|at| (at, matching.new[at].key));
        let partner = |at: At| Some(matching.old[matching.partner_of_new(at)?].key);
        let mut images =
            FxHashMap::from_iter(news().filter_map(|(at, it)| Some((it, partner(at)?))));

        // Comparing runs the user's code, so it comes before any place is taken.
        let mut changes = Vec::new();
        if difference(&FieldKind::Scalars, old.top, new.top, &images) > Difference::Unseen {
            changes.push(Change::Top);
        }
        let (mut changed, mut reshaped) = (Vec::new(), FxHashSet::default());
        for (node, kept) in news().filter_map(|(at, node)| Some((node, partner(at)?))) {
            let before = changes.len();
            let infos = self.node_type(kept).schema.fields;
            for ((number, old), (_, new)) in self.fields(kept).zip(draft.store.fields(node)) {
                let kind = &infos[usize::from(number)].kind;
                let difference = difference(kind, old, new, &images);
                if difference != Difference::None {
                    changes.push(Change::Field(kept, number, difference));
                }
                let reshapes =
                    difference == Difference::Seen && matches!(kind, FieldKind::Nodes(..));
                let mut above = Some(node).filter(|_| reshapes);
                while let Some(node) = above.filter(|&it| reshaped.insert(it)) {
                    above = draft.store.link(node).holder().map(|(parent, _)| parent);
                }
            }
            changed.push(changes.len() > before);
        }
        changes.extend(
            reshaped
                .iter()
                .filter_map(|it| images.get(it))
                .map(|&it| Change::Below(it)),
        );
        let dropped = (1..matching.old.len()).filter(|&at| matching.partner_of_old(at).is_none());
        changes.extend(dropped.map(|at| Change::Dropped(matching.old[at].key)));

        let added = news().filter(|&(at, _)| partner(at).is_none());
        let mut moves = Vec::from_iter(added.map(|(_, node)| (node, self.place_for(node))));
        images.extend(moves.iter().copied());
        let mut image = |node| images[&node];
        let mut stand_ins = Vec::new();
        let kept = news().filter_map(|(at, node)| Some((node, partner(at)?)));
        for ((node, kept), has_changed) in kept.zip(changed) {
            let (old, new) = (self.link(kept), draft.link(node, image));
            changes.extend((old != new).then_some(Change::Link(kept, old, new)));
            if has_changed || old != new {
                let stand_in = self.place_for(node);
                moves.push((node, stand_in));
                stand_ins.push((kept, stand_in));
            }
        }
        stand_ins.reverse();
        for &(node, place) in &moves {
            self.transplant((&mut draft, node), (graft, place), image);
        }
        draft.top.map_children(&mut image);
        let patch = Patch {
            changes,
            top: draft.top,
            size: images.len(),
            stand_ins,
        };
        (patch, moves.into_iter().map(|(_, place)| place).collect())
    }

    /// Puts the stand-ins of the last revision in place. Gives the nodes that the caller must
    /// `remove`.
    pub(crate) fn commit_patches(&mut self) -> Vec<NodeKey> {
        let mut dropped = Vec::new();
        for graft in self.grafts.patched.drain() {
            let patch = self.grafts.change(graft, |record| {
                let mut patch = record.patch.take().expect("it was listed when it got one");
                std::mem::swap(&mut record.top, &mut patch.top);
                record.size = patch.size;
                patch
            });
            dropped.extend(patch.dropped());
            for (node, stand_in) in patch.stand_ins {
                self.tables[usize::from(node.kind())].exchange(node.index(), stand_in.index());
                self.remove(stand_in);
            }
            self.panics.contain(|| drop(patch.top));
        }
        for place in self.grafts.unused_places.drain().into_iter().flatten() {
            self.remove(place);
        }
        dropped
    }
}

/// How two values of a field differ. A new child is as good as the old one that is its image.
fn difference(
    kind: &FieldKind,
    old: &dyn Stored,
    new: &dyn Stored,
    images: &FxHashMap<NodeKey, NodeKey>,
) -> Difference {
    let mut children = SmallVec::<[NodeKey; 8]>::new();
    old.scan(None, true, &mut |child| {
        children.push(child);
        true
    });
    match new.scan(None, false, &mut |child| {
        images.get(&child).copied() == children.pop()
    }) {
        true => kind.difference(old, new),
        false => Difference::Seen,
    }
}
