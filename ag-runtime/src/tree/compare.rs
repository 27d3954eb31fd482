//! Structural equality and hashing of stored subtrees, without recursion.

use super::key::NodeKey;
use super::schema::FieldKind;
use super::store::Store;
use super::stored::Stored;
use crate::abilities::Abilities;
use rustc_hash::FxHasher;
use std::any::Any;
use std::hash::Hasher;

type SameTokens = fn(&Abilities, &dyn Any, &dyn Any) -> bool;

impl FieldKind {
    /// Whether no reader can tell two values of one field apart, but for what is in their children.
    pub(crate) fn same(&self, left: &dyn Stored, right: &dyn Stored) -> bool {
        self.same_by(left, right, Abilities::is_unchanged)
    }

    fn same_by(&self, left: &dyn Stored, right: &dyn Stored, same: SameTokens) -> bool {
        match (self, left.token().zip(right.token())) {
            (Self::Token(token) | Self::Position(token), Some((left, right))) => {
                same(token, left, right)
            }
            _ => left.same_outline(right),
        }
    }

    /// Hashes what `same` compares, where it can, leaving out positions.
    pub(crate) fn hash(&self, field: &dyn Stored, hasher: &mut dyn Hasher) {
        match (self, field.token()) {
            (Self::Token(abilities), Some(token)) => {
                abilities.hash.inspect(|hash| hash(token, hasher));
            }
            _ => field.hash_outline(hasher),
        }
    }
}

impl Store {
    /// Whether no reader can tell the trees in two values of one field type apart.
    pub(crate) fn same_trees(&self, left: &dyn Stored, right: &dyn Stored) -> bool {
        self.same_trees_by(left, right, Abilities::is_unchanged)
    }

    /// Likewise, but tokens go by `==`, as all values on a cycle do.
    pub(crate) fn equal_trees(&self, left: &dyn Stored, right: &dyn Stored) -> bool {
        self.same_trees_by(left, right, |token, left, right| {
            token.same(left, right) || token.is_unchanged(left, right)
        })
    }

    fn same_trees_by(&self, left: &dyn Stored, right: &dyn Stored, same: SameTokens) -> bool {
        let mut pairs = self.nodes_in(left).zip(self.nodes_in(right));
        left.same_outline(right) && pairs.all(|(left, right)| self.same_node(left, right, same))
    }

    /// Equal trees have equal hashes.
    pub(crate) fn hash_trees(&self, top: &dyn Stored) -> u64 {
        let mut hasher = FxHasher::default();
        for node in self.nodes_in(top) {
            let infos = self.node_type(node).schema.fields;
            hasher.write_usize(self.row(node).variant());
            for (number, field) in self.fields(node) {
                infos[usize::from(number)].kind.hash(field, &mut hasher);
            }
        }
        hasher.finish()
    }

    fn nodes_in(&self, top: &dyn Stored) -> impl Iterator<Item = NodeKey> {
        let mut tops = Vec::new();
        top.push_children(&mut tops);
        self.subtrees(tops)
    }

    fn same_node(&self, left: NodeKey, right: NodeKey, same: SameTokens) -> bool {
        let infos = self.node_type(left).schema.fields;
        let mut pairs = self.fields(left).zip(self.fields(right));
        self.row(left).variant() == self.row(right).variant()
            && pairs.all(|((number, left), (_, right))| {
                infos[usize::from(number)].kind.same_by(left, right, same)
            })
    }
}
