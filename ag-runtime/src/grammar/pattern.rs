//! Where a method applies, and which of two such conditions is more specific.

use super::guard::Guard;
use crate::eval::AnyRef;
use crate::tree::NodeType;

/// `on = …`, an equation's `when = …`, or both.
pub struct Pattern {
    /// The variants that it can match; empty if that is not known.
    pub variants: &'static [&'static str],
    /// Those of which it matches every node.
    pub total: &'static [&'static str],
    /// It matches what any of these does. Only an equation has them.
    pub alternatives: &'static [Term],
    pub guard: Option<&'static Guard>,
    /// It tests the guard too.
    pub matches: fn(AnyRef<'_>) -> bool,
}

/// A pattern without `|`, as far as it can be read without its type.
pub enum Term {
    /// `_`, or a variable.
    Any,
    /// Integers or characters, with both ends.
    Range(i128, i128),
    /// A variant, a constant or a tuple, with the fields that it tests. Any other pattern is one
    /// without fields, named by its text.
    Case(&'static str, &'static [(&'static str, Term)]),
}

impl Pattern {
    /// Whether `variants` can be trusted. A variant may be imported under another name.
    pub(super) fn names_variants_of(&self, node_type: &NodeType) -> bool {
        let is_known = |name: &&str| node_type.schema.variant_named(name).is_some();
        !self.variants.is_empty() && self.variants.iter().all(is_known)
    }

    /// Whether it is a guard and no more.
    pub(super) fn is_only_a_guard(&self) -> bool {
        self.guard.is_some() && matches!(self.alternatives, [Term::Any])
    }

    /// Whether `other` plainly matches all that this does. Nothing is known of a guard.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        let is_covered = |own: &Term| other.alternatives.iter().any(|it| own.is_within(it));
        other.guard.is_none() && self.alternatives.iter().all(is_covered)
    }
}

impl Term {
    fn is_within(&self, other: &Self) -> bool {
        match (self, other) {
            (_, Self::Any) => true,
            (Self::Range(low, high), Self::Range(least, most)) => least <= low && high <= most,
            (Self::Case(name, own), Self::Case(other_name, others)) => {
                let is_narrowed = |(field, other): &(&str, Self)| {
                    (own.iter()).any(|(name, own)| name == field && own.is_within(other))
                };
                name == other_name && others.iter().all(is_narrowed)
            }
            _ => false,
        }
    }
}
