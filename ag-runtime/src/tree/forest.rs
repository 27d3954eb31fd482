//! Structural equality and hashing of stored subtrees, without recursion.

use super::compare::{Difference, SameTokens};
use super::key::NodeKey;
use super::schema::FieldKind;
use super::store::Store;
use super::stored::Stored;
use crate::abilities::Abilities;
use rustc_hash::FxHasher;
use std::hash::Hasher;

/// Trees as a field holds them, with the store that has their nodes.
#[derive(Clone, Copy)]
pub(crate) struct Forest<'s> {
    pub(super) store: &'s Store,
    pub(super) top: &'s dyn Stored,
}

impl<'s> Forest<'s> {
    /// In the order in which they pop from a stack.
    pub(super) fn tops(self) -> Vec<NodeKey> {
        let mut tops = Vec::new();
        self.top.push_children(&mut tops);
        tops
    }

    pub(super) fn nodes(self) -> impl Iterator<Item = NodeKey> + use<'s> {
        self.store.subtrees(self.tops())
    }

    /// Whether no reader can tell two values of one field type apart.
    pub(crate) fn is_like(self, other: Forest<'_>) -> bool {
        self.is_same_by(other, Abilities::is_unchanged)
    }

    /// Likewise, but tokens go by `==`, as all values on a cycle do.
    pub(crate) fn equals(self, other: Forest<'_>) -> bool {
        self.is_same_by(other, |token, left, right| {
            token.same(left, right) || token.is_unchanged(left, right)
        })
    }

    fn is_same_by(self, other: Forest<'_>, same: SameTokens) -> bool {
        let is_same_node = |(left, right): (NodeKey, NodeKey)| {
            let infos = self.store.node_type(left).schema.fields;
            let mut pairs = self.store.fields(left).zip(other.store.fields(right));
            self.store.variant_number(left) == other.store.variant_number(right)
                && pairs.all(|((number, left), (_, right))| {
                    let kind = &infos[usize::from(number)].kind;
                    kind.difference_by(left, right, same) <= Difference::Unseen
                })
        };
        FieldKind::Scalars.difference_by(self.top, other.top, same) <= Difference::Unseen
            && self.nodes().zip(other.nodes()).all(is_same_node)
    }

    /// Equal trees have equal hashes.
    pub(crate) fn hash(self) -> u64 {
        let mut hasher = FxHasher::default();
        for node in self.nodes() {
            let infos = self.store.node_type(node).schema.fields;
            hasher.write_usize(self.store.variant_number(node));
            for (number, field) in self.store.fields(node) {
                infos[usize::from(number)].kind.hash(field, &mut hasher);
            }
        }
        hasher.finish()
    }
}
