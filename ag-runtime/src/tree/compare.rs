//! Structural equality and hashing of fields.

use super::schema::FieldKind;
use super::stored::{Arity, Stored, TokenKind};
use crate::abilities::Abilities;
use std::any::Any;
use std::hash::Hasher;

pub(super) type SameTokens = fn(&Abilities, &dyn Any, &dyn Any) -> bool;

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

    pub(super) fn difference_by(
        &self,
        left: &dyn Stored,
        right: &dyn Stored,
        same: SameTokens,
    ) -> Difference {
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
                    match part.token_kind().zip(part.token()) {
                        Some((TokenKind::Token(abilities), token)) => visit(abilities, token),
                        Some((TokenKind::Position(_), _)) => {}
                        None => self.for_each_token(part, visit),
                    }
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
        Some(TokenKind::Token(token)) => of_tokens(token, left, right, same),
        Some(TokenKind::Position(token)) => {
            of_tokens(token, left, right, same).min(Difference::Spans)
        }
        _ => of_parts(left, right, same),
    };
    let parts = left.items().zip(right.items());
    parts.map(of_part).max().unwrap_or(Difference::None)
}
