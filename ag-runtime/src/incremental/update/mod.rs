//! Makes a subtree equal to a new one, and keeps as many of its nodes as it can.
//!
//! The new subtree is loaded beside the old. Each new node that has a partner hands over the
//! fields that differ and is thrown away; the others are linked in.

mod twins;

use super::place::FieldOf;
use super::surgery::Surgery;
use crate::tree::matching::{At, Matching, Outline};
use crate::tree::{Difference, FieldKind, NodeKey, Store};
use std::ops::Range;
use twins::Twins;

pub(super) struct Update {
    twins: Twins,
    /// Of all the other nodes.
    matching: Matching,
    /// The first entry of its outlines that is a node.
    first: At,
    /// The node that will stand for the new top.
    top: NodeKey,
    handovers: Handovers,
}

/// The fields of new nodes that differ from their partners', or hold another node than the one
/// that was loaded.
#[derive(Default)]
struct Handovers {
    fields: Vec<Handover>,
    children: Vec<NodeKey>,
}

struct Handover {
    difference: Difference,
    loaded: FieldOf,
    /// The node that will stand for the loaded one.
    survivor: NodeKey,
    /// Where those for its children are.
    children: Range<usize>,
}

impl Update {
    /// Compares the subtrees, and changes nothing.
    pub(super) fn new(store: &Store, old: NodeKey, new: NodeKey) -> Self {
        let (twins, gap) = Twins::around_gap(store, [old, new]).unzip();
        let forest =
            |tops: &[NodeKey]| Outline::of_forest(store, tops.iter().rev().copied().collect());
        let [olds, news] = match &gap {
            Some(gap) => gap.within().map(forest),
            None => [old, new].map(|top| Outline::new(store, top)),
        };
        let matching = Matching::new([store; 2], olds, news);
        let survivor = |new: At| {
            (matching.partner_of_new(new)).map_or(matching.new[new].key, |it| matching.old[it].key)
        };
        let children = |parent: At| matching.new.children(parent).map(survivor);

        let (first, mut handovers) = (At::from(gap.is_some()), Handovers::default());
        if let Some(gap) = &gap {
            let [leading, trailing] = gap.around().map(|it| it.iter().copied());
            handovers.compare(
                store,
                gap.parent,
                leading.chain(children(0)).chain(trailing),
            );
        }
        for node in first..matching.new.len() {
            handovers.compare(
                store,
                [survivor(node), matching.new[node].key],
                children(node),
            );
        }
        Self {
            twins: twins.unwrap_or_default(),
            top: gap.map_or_else(|| survivor(0), |_| old),
            matching,
            first,
            handovers,
        }
    }

    /// Gives the top of the result, which the caller must put in the place of the old top.
    pub(super) fn carry_out(self, surgery: &mut Surgery<'_>) -> NodeKey {
        self.twins.hand_over(surgery);
        self.handovers.carry_out(surgery);
        let (matching, first) = (&self.matching, self.first);
        let Matching { old, new, .. } = matching;
        for at in (first..old.len()).filter(|&at| matching.partner_of_old(at).is_none()) {
            surgery.drop_node(old[at].key);
        }
        // Backward, so that the next update is loaded into these places in the same order.
        let matched = (first..new.len()).filter(|&at| matching.partner_of_new(at).is_some());
        for node in (self.twins).new_nodes_backward(matched.rev().map(|at| new[at].key)) {
            surgery.store().remove(node);
        }
        self.top
    }
}

impl Handovers {
    /// `children` are the nodes that will stand for those of the new node.
    fn compare(
        &mut self,
        store: &Store,
        [survivor, node]: [NodeKey; 2],
        mut children: impl Iterator<Item = NodeKey>,
    ) {
        let (infos, kept) = (store.node_type(node).schema.fields, store.row(survivor));
        for (number, new) in store.fields(node) {
            let old = kept.field(number).expect("partners are of one variant");
            let (kind, start) = (&infos[usize::from(number)].kind, self.children.len());
            let mut difference = match survivor == node {
                true => Difference::None,
                false => kind.difference(old, new),
            };
            if let FieldKind::Nodes(..) = kind {
                // With equal outlines, both fields have equally many children.
                let counted = if difference < Difference::Seen {
                    old
                } else {
                    new
                };
                counted.scan(None, false, &mut |child| {
                    let heir = children.next().expect("each child has a survivor");
                    if child != heir {
                        difference = Difference::Seen;
                    }
                    self.children.push(heir);
                    true
                });
            }
            match difference {
                Difference::None => self.children.truncate(start),
                _ => self.fields.push(Handover {
                    difference,
                    loaded: FieldOf { node, number },
                    survivor,
                    children: start..self.children.len(),
                }),
            }
        }
    }

    fn carry_out(&self, surgery: &mut Surgery<'_>) {
        for handover in &self.fields {
            let (loaded, node) = (handover.loaded, handover.survivor);
            let mut children = self.children[handover.children.clone()].iter();
            (loaded.get_mut(surgery.store()))
                .map_children(&mut |_| *children.next().expect("each child has a survivor"));
            if node == loaded.node {
                surgery.adopt_children(loaded);
            } else {
                surgery.store().swap_field(node, loaded.node, loaded.number);
                surgery.field_changed(FieldOf { node, ..loaded }, handover.difference);
            }
        }
    }
}
