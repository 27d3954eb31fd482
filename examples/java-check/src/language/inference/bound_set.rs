//! Bounds on inference variables, §18.1.3, and their incorporation, §18.3.
//!
//! A variable that equals a type is replaced by it everywhere, so only subtype bounds are kept.

use crate::language::types::{Effort, InferenceVariable, Relation, Relations, Type};
use ag_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Value)]
pub(super) struct Bounds<'t> {
    pub variable: InferenceVariable,
    /// It mentions no variable that has one.
    pub equal: Option<Type<'t>>,
    pub upper: Vec<Type<'t>>,
    pub lower: Vec<Type<'t>>,
    /// Whether it stands in a `throws` clause.
    pub is_thrown: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Value)]
pub(crate) struct BoundSet<'t> {
    pub(super) all: Vec<Bounds<'t>>,
    effort: Effort,
}

impl<'t> BoundSet<'t> {
    pub fn declare(&mut self, variable: InferenceVariable) {
        self.all.push(Bounds {
            variable,
            equal: None,
            upper: Vec::new(),
            lower: Vec::new(),
            is_thrown: false,
        });
    }

    /// Takes in a set whose variables are all new.
    pub fn join(&mut self, other: Self) {
        self.all.extend(other.all);
    }

    pub(super) fn place_of(&self, variable: InferenceVariable) -> Option<usize> {
        self.all.iter().position(|it| it.variable == variable)
    }

    /// `None` unless the type is a variable of this set.
    pub(super) fn of(&self, ty: &Type<'t>) -> Option<&Bounds<'t>> {
        let Type::Inference(variable) = ty else {
            return None;
        };
        Some(&self.all[self.place_of(*variable)?])
    }

    /// Whether only an unchecked conversion can lead from `ty` to `target`.
    pub(super) fn is_raw_for(&self, ty: Type<'t>, target: &Type<'t>) -> bool {
        let ty = self.apply(ty);
        let lower = self.of(&ty).into_iter().flat_map(|it| &it.lower);
        [&ty].into_iter().chain(lower).any(|it| it.is_raw_for(target))
    }

    pub fn mark_thrown(&mut self, ty: &Type<'t>) {
        if let Type::Inference(variable) = self.apply(ty.clone())
            && let Some(place) = self.place_of(variable)
        {
            self.all[place].is_thrown = true;
        }
    }

    /// Replaces the variables that equal a type.
    pub fn apply(&self, ty: Type<'t>) -> Type<'t> {
        ty.replaced(&|part| match part {
            Type::Inference(variable) => self.all[self.place_of(*variable)?].equal.clone(),
            _ => None,
        })
    }

    fn equate(&mut self, place: usize, ty: Type<'t>) -> bool {
        let own = Type::Inference(self.all[place].variable);
        if ty.mentions(&mut |it| *it == own) {
            // Only a capture can mention its own instantiation.
            return ty.mentions(&mut |it| matches!(it, Type::Captured(_)));
        }
        let (upper, lower) = (
            std::mem::take(&mut self.all[place].upper),
            std::mem::take(&mut self.all[place].lower),
        );
        self.all[place].equal = Some(ty.clone());
        if self.all[place].is_thrown {
            self.mark_thrown(&ty);
        }

        let mut outdated = Vec::new();
        for bounds in &mut self.all {
            let has_own = |bound: &mut Type<'t>| bound.mentions(&mut |it| *it == own);
            let variable = bounds.variable;
            bounds.equal = bounds
                .equal
                .take()
                .map(|it| it.replaced(&|part| (*part == own).then(|| ty.clone())));
            outdated.extend(
                bounds.upper.extract_if(.., has_own).map(|it| (variable, Relation::Upper, it)),
            );
            outdated.extend(
                bounds.lower.extract_if(.., has_own).map(|it| (variable, Relation::Lower, it)),
            );
        }
        // All are added even after one fails, since resolution goes on with what it has.
        let mut holds = true;
        for bound in &upper {
            holds &= self.subtype_unchecked(&ty, &self.apply(bound.clone()));
        }
        for bound in &lower {
            holds &= self.subtype_unchecked(&self.apply(bound.clone()), &ty);
        }
        for (variable, relation, bound) in outdated {
            holds &= self.bound(variable, relation, &bound);
        }
        holds
    }

    fn add_upper(&mut self, place: usize, ty: Type<'t>) -> bool {
        let Bounds { variable, upper, lower, .. } = &mut self.all[place];
        if ty.is_object() || upper.contains(&ty) {
            return true;
        }
        let (own, others, lower) = (Type::Inference(*variable), upper.clone(), lower.clone());
        upper.push(ty.clone());
        self.mirror(&ty, Relation::Lower, &own)
            && lower.iter().all(|it| self.subtype_unchecked(it, &ty))
            && others.iter().all(|it| self.agree(it, &ty))
    }

    fn add_lower(&mut self, place: usize, ty: Type<'t>) -> bool {
        let Bounds { variable, upper, lower, .. } = &mut self.all[place];
        if lower.contains(&ty) {
            return true;
        }
        let (own, upper) = (Type::Inference(*variable), upper.clone());
        lower.push(ty.clone());
        self.mirror(&ty, Relation::Upper, &own)
            && upper.iter().all(|it| self.subtype_unchecked(&ty, it))
    }

    /// A bound between two variables is kept with both.
    fn mirror(&mut self, bound: &Type<'t>, converse: Relation, own: &Type<'t>) -> bool {
        match bound {
            Type::Inference(other) => self.bound(*other, converse, own),
            _ => true,
        }
    }

    /// Two upper bounds must give the same arguments to a generic class that both extend.
    fn agree(&mut self, left: &Type<'t>, right: &Type<'t>) -> bool {
        let Some(class) = left.class().filter(|_| right.class().is_some()) else {
            return true;
        };
        class.lineage().iter().filter(|it| it.is_generic()).all(|ancestor| {
            let Some((right, left)) =
                right.as_super(ancestor).and_then(|it| Some((it, left.as_super(ancestor)?)))
            else {
                return true;
            };
            let is_exact = |ty: &Type<'t>| {
                !ty.mentions(
                    &mut |it| matches!(it, Type::Captured(capture) if capture.site.is_none()),
                )
            };
            left.arguments()
                .iter()
                .zip(right.arguments())
                .all(|(left, right)| !is_exact(left) || !is_exact(right) || self.same(left, right))
        })
    }
}

impl<'t> Relations<'t> for BoundSet<'t> {
    fn bound(&mut self, variable: InferenceVariable, relation: Relation, ty: &Type<'t>) -> bool {
        let Some(place) = self.place_of(variable) else {
            return true;
        };
        let ty = self.apply(ty.clone());
        match (self.all[place].equal.clone(), relation) {
            _ if ty == Type::Inference(variable) => true,
            (Some(equal), Relation::Equal) => self.same(&equal, &ty),
            (Some(equal), Relation::Upper) => self.subtype_unchecked(&equal, &ty),
            (Some(equal), Relation::Lower) => self.subtype_unchecked(&ty, &equal),
            (None, _) if ty.is_unknown() => self.equate(place, ty),
            (None, Relation::Equal) => self.equate(place, ty),
            (None, Relation::Upper) => match ty {
                Type::Intersection(parts) => {
                    parts.iter().all(|it| self.bound(variable, relation, it))
                }
                _ => self.add_upper(place, ty),
            },
            (None, Relation::Lower) => self.add_lower(place, ty),
        }
    }

    fn effort(&mut self) -> &mut Effort {
        &mut self.effort
    }
}
