//! Subtyping, §4.10, and containment of type arguments, §4.5.1.
//!
//! The same rules reduce the constraints of inference (§18.2.3, §18.2.4), where they end in bounds.

use super::{
    known::Known,
    substitution::Substitution,
    ty::{InferenceVariable, Type},
};
use crate::syntax::ClassRef;

/// How a type bounds an inference variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    Equal,
    Upper,
    Lower,
}

/// Subtyping is undecidable in Java. A question that takes more than this is answered with yes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Effort {
    depth: u32,
    steps: u32,
}

impl Effort {
    const DEPTH: u32 = 120;
    const STEPS: u32 = 1_000_000;
    /// Types that grow with each step are measured from this depth on.
    const SUSPECT_DEPTH: u32 = 16;
    const SIZE: u32 = 2_000;

    pub fn is_spent(&self) -> bool {
        self.steps > Self::STEPS
    }

    fn allows(&mut self, ty: &Type<'_>) -> bool {
        let mut size = 0;
        let is_huge = self.depth > Self::SUSPECT_DEPTH
            && ty.mentions(&mut |_| {
                size += 1;
                size > Self::SIZE
            });
        self.steps = if is_huge || self.depth > Self::DEPTH {
            u32::MAX
        } else {
            self.steps.saturating_add(1)
        };
        !self.is_spent()
    }
}

pub(crate) trait Relations<'t> {
    /// Whether `variable` can be bounded so.
    fn bound(&mut self, variable: InferenceVariable, relation: Relation, ty: &Type<'t>) -> bool;

    fn effort(&mut self) -> &mut Effort;

    fn subtype(&mut self, sub: &Type<'t>, sup: &Type<'t>) -> bool {
        if sub == sup || !self.effort().allows(sub) {
            return true;
        }
        self.effort().depth += 1;
        let holds = match (sub, sup) {
            (Type::Unknown, other) | (other, Type::Unknown) => self.unknown(other),
            (Type::Primitive(sub), Type::Primitive(sup)) => sub.is_subtype_of(*sup),
            _ if !sub.is_reference() || !sup.is_reference() => false,
            (Type::Null, _) => true,
            (Type::Inference(variable), _) => self.bound(*variable, Relation::Upper, sup),
            (_, Type::Inference(variable)) => self.bound(*variable, Relation::Lower, sub),
            (_, Type::Intersection(parts)) => parts.iter().all(|it| self.subtype(sub, it)),
            (_, Type::Class(class, arguments)) => match sub.as_super(*class) {
                Some(Type::Class(_, given)) if !arguments.is_empty() => {
                    given.len() == arguments.len()
                        && given
                            .iter()
                            .zip(arguments)
                            .all(|(it, within)| self.contained(it, within))
                }
                Some(_) => true,
                None => {
                    sub.is_incomplete()
                        || sub.concrete_bounds().iter().any(|it| {
                            !it.is_proper()
                                && it.class().is_none()
                                && it != sub
                                && self.subtype(it, sup)
                        })
                }
            },
            (Type::Array(sub), Type::Array(sup)) if sub.is_primitive() || sup.is_primitive() => {
                self.same(sub, sup)
            }
            (Type::Array(sub), Type::Array(sup)) => self.subtype(sub, sup),
            _ => {
                let lower =
                    if let Type::Captured(capture) = sup { capture.lower_bound() } else { None };
                sub.has_among_bounds(sup)
                    || lower.is_some_and(|it| self.subtype(sub, it))
                    || sub.upper_bounds().iter().any(|it| self.subtype(it, sup))
            }
        };
        self.effort().depth -= 1;
        holds
    }

    /// Subtyping, or else unchecked conversion, §5.1.9.
    fn subtype_unchecked(&mut self, sub: &Type<'t>, sup: &Type<'t>) -> bool {
        sub.is_raw_for(sup) || self.subtype(sub, sup)
    }

    fn contained(&mut self, argument: &Type<'t>, within: &Type<'t>) -> bool {
        match (argument, within) {
            (_, Type::Unbounded) => true,
            (Type::Extends(argument), Type::Extends(bound)) => self.subtype(argument, bound),
            (Type::Unbounded | Type::Super(_), Type::Extends(bound)) => bound.is_object(),
            (_, Type::Extends(bound)) => self.subtype(argument, bound),
            (Type::Super(argument), Type::Super(bound)) => self.subtype(bound, argument),
            (_, Type::Super(bound)) => !argument.is_wildcard() && self.subtype(bound, argument),
            _ => self.same(argument, within),
        }
    }

    fn same(&mut self, left: &Type<'t>, right: &Type<'t>) -> bool {
        match (left, right) {
            _ if left == right => true,
            (Type::Unknown, other) | (other, Type::Unknown) => self.unknown(other),
            (Type::Inference(variable), other) | (other, Type::Inference(variable)) => {
                other.is_reference()
                    && !other.is_wildcard()
                    && self.bound(*variable, Relation::Equal, other)
            }
            (Type::Class(left_class, left), Type::Class(right_class, right)) => {
                // `?` is short for `? extends B`, where `B` is the declared bound.
                let is_spelt_out = |index, short: &Type<'t>, long: &Type<'t>| matches!((short, long), (Type::Unbounded, Type::Extends(bound)) if left_class.is_bounded_by(index, bound));
                left_class == right_class
                    && left.len() == right.len()
                    && left.iter().zip(right).enumerate().all(|(index, (left, right))| {
                        is_spelt_out(index, left, right)
                            || is_spelt_out(index, right, left)
                            || self.same(left, right)
                    })
            }
            (Type::Array(left), Type::Array(right))
            | (Type::Extends(left), Type::Extends(right))
            | (Type::Super(left), Type::Super(right)) => self.same(left, right),
            (Type::Unbounded, Type::Extends(bound)) | (Type::Extends(bound), Type::Unbounded) => {
                bound.is_object() || !bound.is_proper()
            }
            (Type::Captured(left), Type::Captured(right)) => {
                // One that subtyping made stands for any capture of its wildcard.
                let is_one =
                    (left.site, left.class, left.index) == (right.site, right.class, right.index);
                is_one && self.all_same(&left.arguments, &right.arguments)
                    || (left.site.is_none() || right.site.is_none())
                        && self.same(left.wildcard(), right.wildcard())
            }
            (Type::Intersection(left), Type::Intersection(right)) => {
                left.len() == right.len()
                    && left.iter().all(|it| {
                        right
                            .iter()
                            .any(|other| it.class() == other.class() && self.same(it, other))
                    })
            }
            _ => false,
        }
    }

    fn all_same(&mut self, left: &[Type<'t>], right: &[Type<'t>]) -> bool {
        left.len() == right.len()
            && left.iter().zip(right).all(|(left, right)| self.same(left, right))
    }

    /// What is compared with an unknown type is unknown too.
    fn unknown(&mut self, ty: &Type<'t>) -> bool {
        for variable in ty.inference_variables() {
            self.bound(variable, Relation::Equal, &Type::Unknown);
        }
        true
    }
}

/// The relations among proper types.
impl<'t> Relations<'t> for Effort {
    fn bound(&mut self, _: InferenceVariable, _: Relation, _: &Type<'t>) -> bool {
        true
    }

    fn effort(&mut self) -> &mut Effort {
        self
    }
}

impl<'t> Type<'t> {
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        Effort::default().subtype(self, other)
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        Effort::default().same(self, other)
    }

    /// The supertype that is a parameterization of `ancestor`, with wildcards captured.
    pub fn as_super(&self, ancestor: ClassRef<'t>) -> Option<Self> {
        match self {
            Self::Class(class, _) if *class == ancestor => Some(self.clone().captured_at(None)),
            Self::Class(class, _) if !class.is_subclass_of(ancestor) => None,
            Self::Class(..) if !ancestor.is_generic() || self.is_raw() => Some(Self::raw(ancestor)),
            Self::Class(class, _) => {
                let substitution =
                    Substitution::of_class(*class, self.clone().captured_at(None).arguments());
                class.generic_supertype(ancestor).map(|it| substitution.apply(it))
            }
            Self::Array(_) => {
                let is_of_arrays = ancestor.is_object()
                    || ancestor.is(Known::Cloneable)
                    || ancestor.is(Known::Serializable);
                is_of_arrays.then(|| Self::raw(ancestor))
            }
            _ if ancestor.is_object() && self.has_bounds() => Some(Self::raw(ancestor)),
            _ => self
                .upper_bounds()
                .iter()
                .filter_map(|it| it.as_super(ancestor))
                .min_by_key(Self::is_raw),
        }
    }

    /// Whether only an unchecked conversion leads from this type to `target`.
    pub fn is_raw_for(&self, target: &Self) -> bool {
        match target {
            Self::Class(class, arguments) => {
                !arguments.is_empty() && self.as_super(*class).is_some_and(|it| it.is_raw())
            }
            Self::Array(target) => self.component().is_some_and(|it| it.is_raw_for(target)),
            _ => false,
        }
    }

    fn has_among_bounds(&self, other: &Self) -> bool {
        self.is_same_as(other) && self.is_proper()
            || self.upper_bounds().iter().any(|it| it.has_among_bounds(other))
    }
}
