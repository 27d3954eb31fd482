//! Makes a subtree equal to a new one, and keeps as many of its nodes as it can.
//!
//! The new subtree is loaded beside the old. Each new node that has a partner hands over the
//! fields that differ and is thrown away; the others are linked in.

use super::place::FieldOf;
use super::surgery::Surgery;
use crate::tree::matching::{At, Matching, Outline};
use crate::tree::{Difference, FieldKind, NodeKey, Store};

pub(super) struct Update {
    matching: Matching,
    /// The fields of new nodes that differ from their partners', or hold another node than the
    /// one that was loaded.
    handovers: Vec<Handover>,
}

struct Handover {
    difference: Difference,
    node: At,
    field: u16,
    /// The entry of the field's first child.
    children: At,
}

impl Update {
    /// Compares the subtrees, and changes nothing.
    pub(super) fn new(store: &Store, old: NodeKey, new: NodeKey) -> Self {
        let [old, new] = [old, new].map(|top| Outline::new(store, top));
        let mut update = Self {
            matching: Matching::new([store; 2], old, new),
            handovers: Vec::new(),
        };
        (0..update.matching.new.len()).for_each(|node| update.compare(store, node));
        update
    }

    /// The node that will stand for a new one.
    fn survivor(&self, new: At) -> NodeKey {
        let Matching {
            old: olds,
            new: news,
            ..
        } = &self.matching;
        (self.matching.partner_of_new(new)).map_or(news[new].key, |old| olds[old].key)
    }

    fn compare(&mut self, store: &Store, node: At) {
        let (key, survivor) = (self.matching.new[node].key, self.survivor(node));
        let (infos, kept) = (store.node_type(key).schema.fields, store.row(survivor));
        let mut next = node + 1;
        for (field, new) in store.fields(key) {
            let old = kept.field(field).expect("partners are of one variant");
            let kind = &infos[usize::from(field)].kind;
            let children = next;
            let mut difference = match survivor == key {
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
                    if child != self.survivor(next) {
                        difference = Difference::Seen;
                    }
                    next = self.matching.new.end(next);
                    true
                });
            }
            if difference != Difference::None {
                self.handovers.push(Handover {
                    difference,
                    node,
                    field,
                    children,
                });
            }
        }
    }

    /// Gives the top of the result, which the caller must put in the place of the old top.
    pub(super) fn carry_out(self, surgery: &mut Surgery<'_>) -> NodeKey {
        let Matching { old, new, .. } = &self.matching;
        for handover in &self.handovers {
            let (node, number) = (new[handover.node].key, handover.field);
            let loaded = FieldOf { node, number };
            let mut next = handover.children;
            loaded.get_mut(surgery.store()).map_children(&mut |_| {
                let child = self.survivor(next);
                next = new.end(next);
                child
            });
            match self.survivor(handover.node) {
                survivor if survivor == node => surgery.adopt_children(loaded),
                survivor => {
                    surgery.store().swap_field(survivor, node, number);
                    surgery.field_changed(
                        FieldOf {
                            node: survivor,
                            number,
                        },
                        handover.difference,
                    );
                }
            }
        }
        for (at, entry) in old.iter().enumerate() {
            if self.matching.partner_of_old(at).is_none() {
                surgery.drop_node(entry.key);
            }
        }
        // Backward, so that the next update is loaded into these places in the same order.
        for (at, entry) in new.iter().enumerate().rev() {
            if self.matching.partner_of_new(at).is_some() {
                surgery.store().remove(entry.key);
            }
        }
        self.survivor(0)
    }
}
