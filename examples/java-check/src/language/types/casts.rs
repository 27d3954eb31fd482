//! Casting contexts, §5.5, and narrowing reference conversion, §5.1.6.

use super::ty::Type;
use crate::syntax::{ClassRef, Flags, ProgramRef};

impl<'t> Type<'t> {
    pub fn is_castable_to(&self, target: &Self, program: ProgramRef<'t>) -> bool {
        match (self, target) {
            (Self::Unknown, _) | (_, Self::Unknown) => true,
            (Self::Void, _) | (_, Self::Void) => false,
            (Self::Primitive(from), Self::Primitive(to)) => from.is_numeric() == to.is_numeric(),
            (Self::Primitive(_), _) => self.is_assignable_to(target, program),
            (_, Self::Primitive(_)) => {
                let boxed = target.clone().boxed(program);
                self.is_assignable_to(target, program)
                    || self.concrete_bounds().iter().all(|it| {
                        boxed.is_subtype_of(it)
                            || !it.arguments().is_empty() && boxed.may_overlap(it)
                    })
            }
            _ => self.may_overlap(target),
        }
    }

    /// Whether a value of this type that is an instance of the erasure of `target` may be one of
    /// `target` itself, for all that is known. If not, the cast is unchecked, §5.1.6.2.
    pub fn determines_arguments_of(&self, target: &Self) -> bool {
        match (self.component(), target) {
            _ if target.is_reifiable() || self.is_incomplete() || self.is_subtype_of(target) => {
                true
            }
            (Some(component), Self::Array(target)) => component.determines_arguments_of(target),
            (_, Self::Class(class, _)) => {
                let gives_arguments = |ancestor: ClassRef<'t>| {
                    self.as_super(ancestor).is_some_and(|it| {
                    it.arguments().iter().any(|it| !matches!(it, Self::Captured(capture) if *capture.wildcard() == Self::Unbounded))
                })
                };
                class.lineage().iter().any(gives_arguments)
            }
            _ => false,
        }
    }

    /// Whether one object might have both reference types.
    fn may_overlap(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unknown | Self::Null, _) | (_, Self::Unknown | Self::Null) => true,
            (bounded, other) | (other, bounded) if bounded.has_bounds() => {
                bounded.upper_bounds().iter().all(|it| it.may_overlap(other))
            }
            (Self::Array(left), Self::Array(right)) => {
                left == right
                    || left.is_reference() && right.is_reference() && left.may_overlap(right)
            }
            (array @ Self::Array(_), other) | (other, array @ Self::Array(_)) => {
                array.is_subtype_of(other)
            }
            (Self::Class(left, _), Self::Class(right, _)) => {
                left.is_incomplete()
                    || right.is_incomplete()
                    || !are_disjoint(*left, *right) && !self.has_distinct_supertype(*left, other)
            }
            _ => false,
        }
    }

    /// Whether the two have provably distinct parameterizations of one class, §4.5.
    fn has_distinct_supertype(&self, class: ClassRef<'t>, other: &Self) -> bool {
        class.lineage().iter().filter(|it| it.is_generic()).any(|ancestor| {
            let Some((left, right)) = self.as_super(ancestor).zip(other.as_super(ancestor)) else {
                return false;
            };
            left.arguments()
                .iter()
                .zip(right.arguments())
                .any(|(left, right)| left.is_provably_distinct_from(right))
        })
    }

    fn is_provably_distinct_from(&self, other: &Self) -> bool {
        let is_open = |ty: &Self| ty.mentions(&mut |it| it.has_bounds() || it.is_unknown());
        match (self, other) {
            _ if !is_open(self) && !is_open(other) => !self.is_same_as(other),
            (Self::Captured(capture), exact) | (exact, Self::Captured(capture))
                if !is_open(exact) && capture.lower_bound().is_some_and(|it| !is_open(it)) =>
            {
                capture.lower_bound().is_some_and(|it| !it.is_subtype_of(exact))
            }
            (bounded, exact) | (exact, bounded) if bounded.has_bounds() && !exact.has_bounds() => {
                bounded.concrete_bounds().iter().any(|it| {
                    !exact.erased().is_subtype_of(&it.erased())
                        && (!matches!(bounded, Self::Variable(_))
                            || !it.erased().may_overlap(&exact.erased()))
                }) && !is_open(exact)
            }
            _ => !self.erased().may_overlap(&other.erased()),
        }
    }
}

/// Whether no class can be a subclass of both, §5.1.6.1.
fn are_disjoint<'t>(left: ClassRef<'t>, right: ClassRef<'t>) -> bool {
    if left.is_subclass_of(right) || right.is_subclass_of(left) {
        return false;
    }
    let is_closed_to = |class: ClassRef<'t>, other: ClassRef<'t>| {
        let is_permitted = |it: &ClassRef<'t>| *it != class && it.is_subclass_of(class);
        class.flags().contains(Flags::FINAL)
            || class.flags().contains(Flags::SEALED)
                && class
                    .permitted()
                    .into_iter()
                    .filter(is_permitted)
                    .all(|it| are_disjoint(it, other))
    };
    !left.is_interface() && !right.is_interface()
        || is_closed_to(left, right)
        || is_closed_to(right, left)
}
