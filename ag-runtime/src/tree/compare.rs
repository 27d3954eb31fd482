//! Structural equality and hashing of fields and of stored subtrees, without recursion.

use super::key::NodeKey;
use super::schema::{Arity, FieldKind};
use super::store::Store;
use super::stored::Stored;
use crate::abilities::Abilities;
use rustc_hash::FxHasher;
use std::any::Any;
use std::hash::Hasher;

type SameTokens = fn(&Abilities, &dyn Any, &dyn Any) -> bool;

/// How two values of one field differ, apart from which children they hold. Later ones say more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Difference {
    None,
    /// No reader can tell, as far as is known. But a token of the user's may hide something.
    Unseen,
    /// Only in the positions among the field's parts.
    Spans,
    Seen,
}

impl FieldKind {
    pub(crate) fn difference(&self, left: &dyn Stored, right: &dyn Stored) -> Difference {
        self.difference_by(left, right, Abilities::is_unchanged)
    }

    fn difference_by(&self, left: &dyn Stored, right: &dyn Stored, same: SameTokens) -> Difference {
        match self {
            Self::Token(token) | Self::Position(token) => of_tokens(token, left, right, same),
            _ if !left.same_outline(right) => Difference::Seen,
            Self::Scalars | Self::Nodes(_, Arity::Nested) => of_parts(left, right, same),
            Self::Nodes(..) => Difference::None,
        }
    }

    /// Hashes what `difference` compares, where it can, leaving out positions.
    pub(crate) fn hash(&self, field: &dyn Stored, hasher: &mut dyn Hasher) {
        field.hash_outline(hasher);
        self.for_each_token(field, &mut |abilities, token| {
            abilities.hash.inspect(|hash| hash(token, hasher));
        });
    }

    /// Visits the tokens in a field, but not its positions.
    pub(crate) fn for_each_token(
        &self,
        field: &dyn Stored,
        visit: &mut dyn FnMut(&Abilities, &dyn Any),
    ) {
        match self {
            Self::Token(abilities) => field
                .token()
                .into_iter()
                .for_each(|it| visit(abilities, it)),
            Self::Scalars | Self::Nodes(_, Arity::Nested) => {
                for part in field.items() {
                    (part.token_kind().unwrap_or(self)).for_each_token(part, visit);
                }
            }
            Self::Position(_) | Self::Nodes(..) => {}
        }
    }
}

fn of_tokens(
    abilities: &Abilities,
    left: &dyn Stored,
    right: &dyn Stored,
    same: SameTokens,
) -> Difference {
    match left.token().zip(right.token()) {
        Some((left, right)) if same(abilities, left, right) => match abilities.is_exact {
            true => Difference::None,
            false => Difference::Unseen,
        },
        _ => Difference::Seen,
    }
}

/// Both have one outline.
fn of_parts(left: &dyn Stored, right: &dyn Stored, same: SameTokens) -> Difference {
    let of_part = |(left, right): (&dyn Stored, &dyn Stored)| match left.token_kind() {
        Some(FieldKind::Token(token)) => of_tokens(token, left, right, same),
        Some(FieldKind::Position(token)) => {
            of_tokens(token, left, right, same).min(Difference::Spans)
        }
        _ => of_parts(left, right, same),
    };
    let parts = left.items().zip(right.items());
    parts.map(of_part).max().unwrap_or(Difference::None)
}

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
