//! A method or a constructor as one invocation sees it.

use super::bound_set::BoundSet;
use crate::{
    language::types::{InferenceVariable, Relations, Substitution, Type},
    syntax::*,
};
use ag_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Callee<'t> {
    pub method: MethodRef<'t>,
    /// For the type parameters of the class and of the method.
    pub substitution: Substitution<'t>,
    /// Whether it is a member of a raw type, §4.8.
    pub is_erased: bool,
    /// The type parameters whose arguments are inference variables.
    pub inferred: Vec<TypeParameterRef<'t>>,
    pub site: AnyId,
    /// Where that is not the declared one: for a constructor, `getClass`, and an array's `clone`.
    pub result: Option<Type<'t>>,
}

/// The phases of §15.12.2, in their order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    Strict,
    Loose,
    VariableArity,
}

/// The method that overload resolution has chosen.
#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Choice<'t> {
    pub callee: Callee<'t>,
    pub phase: Phase,
    /// Whether an argument needs an unchecked conversion, which erases the result.
    pub is_unchecked: bool,
    /// Abstract methods that are as specific. Only what all of them throw is thrown.
    pub peers: Vec<MethodRef<'t>>,
}

impl<'t> Callee<'t> {
    pub fn variables(site: AnyId) -> impl Iterator<Item = Type<'t>> {
        (0..).map(move |index| Type::Inference(InferenceVariable { site, index }))
    }

    pub fn apply(&self, declared: Type<'t>) -> Type<'t> {
        if self.is_erased { declared.erased() } else { self.substitution.apply(declared) }
    }

    /// The type that the argument at `place` is converted to.
    pub fn parameter(&self, place: usize, phase: Phase) -> Type<'t> {
        let parameters = self.method.parameter_types();
        let declared = match phase {
            Phase::VariableArity if place + 1 >= parameters.len() => {
                parameters.last().and_then(|it| it.component())
            }
            _ => parameters.get(place),
        };
        self.apply(declared.unwrap_or(Type::Unknown))
    }

    pub fn result(&self) -> Type<'t> {
        self.result.clone().unwrap_or_else(|| self.apply(self.method.result_type()))
    }

    /// The bounds that the declaration puts on the inference variables, §18.1.3.
    pub fn initial_bounds(&self) -> BoundSet<'t> {
        let mut bounds = BoundSet::default();
        (0..self.inferred.len())
            .for_each(|index| bounds.declare(InferenceVariable { site: self.site, index }));
        for (parameter, variable) in self.inferred.iter().zip(Self::variables(self.site)) {
            for bound in parameter.bounds() {
                bounds.subtype(&variable, &self.apply(bound));
            }
        }
        if !self.inferred.is_empty() {
            self.method.thrown_types().iter().for_each(|it| bounds.mark_thrown(&self.apply(it)));
        }
        bounds
    }
}

impl<'t> Choice<'t> {
    pub fn method(&self) -> MethodRef<'t> {
        self.callee.method
    }

    pub fn parameter(&self, place: usize) -> Type<'t> {
        self.callee.parameter(place, self.phase)
    }

    /// With inference variables in it. A class type is erased after an unchecked conversion, §15.12.2.6.
    pub fn result(&self) -> Type<'t> {
        let is_constructed = self.method().is_constructor() && self.callee.inferred.is_empty();
        if self.is_unchecked && !is_constructed {
            self.callee.result().erased()
        } else {
            self.callee.result()
        }
    }

    /// With inference variables in them.
    pub fn thrown(&self) -> Vec<Type<'t>> {
        if self.callee.result.is_some() && !self.method().is_constructor() {
            return Vec::new();
        }
        let declared = self.method().thrown_types().iter().map(|it| {
            if self.is_unchecked { self.callee.apply(it).erased() } else { self.callee.apply(it) }
        });
        let all = declared.chain(
            self.peers.iter().flat_map(|it| it.thrown_types()).filter(|it| it.class().is_some()),
        );
        let allows = |method: &MethodRef<'t>, ty: &Type<'t>| {
            method.thrown_types().iter().any(|it| ty.is_subtype_of(&it.erased()))
        };
        all.filter(|ty| self.peers.iter().all(|it| allows(it, ty))).collect()
    }
}
