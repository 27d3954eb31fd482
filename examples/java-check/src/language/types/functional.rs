//! Functional interfaces, §9.8, and function types, §9.9.

use super::{bounds::glb, substitution::Substitution, ty::Type};
use crate::syntax::*;
use ag_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct FunctionType<'t> {
    pub method: MethodRef<'t>,
    pub parameters: Vec<Type<'t>>,
    pub result: Type<'t>,
    pub thrown: Vec<Type<'t>>,
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// The abstract method of a functional interface. Several may be inherited, if one can stand for all.
    #[syn_attr]
    pub(crate) fn function_method(self) -> Option<MethodRef<'t>> {
        if self.kind() != ClassKind::Interface || self.flags().contains(Flags::SEALED) {
            return None;
        }
        let methods: Vec<_> =
            self.abstract_methods().iter().filter(|it| !it.is_public_in_object()).collect();
        let result = |method: MethodRef<'t>| {
            self.this_type().member_type(method.owner(), method.result_type())
        };
        let covers = |one: MethodRef<'t>, other: MethodRef<'t>| {
            one.symbol() == other.symbol() && one.is_subsignature_of(other, self)
        };
        let covering =
            || methods.iter().copied().filter(|&one| methods.iter().all(|&it| covers(one, it)));
        covering()
            .find(|&one| methods.iter().all(|&it| result(one).is_subtype_of(&result(it))))
            .or_else(|| covering().next())
    }
}

impl<'t> Type<'t> {
    /// The type of a member that `owner` declares with the type `declared`, §4.5.2 and §4.8.
    pub fn member_type(&self, owner: ClassRef<'t>, declared: Self) -> Self {
        if !owner.is_generic() {
            return declared;
        }
        match self.as_super(owner) {
            Some(Self::Class(_, arguments)) if !arguments.is_empty() => {
                Substitution::of_class(owner, &arguments).apply(declared)
            }
            _ => declared.erased(),
        }
    }

    /// This type, or the part of an intersection, that is a functional interface.
    pub fn functional_interface(&self) -> Option<&Self> {
        match self {
            Self::Class(class, _) => class.function_method().map(|_| self),
            Self::Intersection(parts) => parts.iter().find_map(Self::functional_interface),
            _ => None,
        }
    }

    pub fn function_type(&self) -> Option<FunctionType<'t>> {
        let ground = self.functional_interface()?.without_wildcards();
        let method = ground.class()?.function_method()?;
        let as_member = |declared| ground.member_type(method.owner(), declared);
        Some(FunctionType {
            method,
            parameters: method.parameter_types().iter().map(as_member).collect(),
            result: as_member(method.result_type()),
            thrown: method.thrown_types().iter().map(as_member).collect(),
        })
    }

    /// The non-wildcard parameterization.
    pub fn without_wildcards(&self) -> Self {
        let Self::Class(class, arguments) = self else {
            return self.clone();
        };
        let ground =
            arguments.iter().zip(class.all_type_parameters()).map(|(argument, parameter)| {
                let declared = || {
                    let is_variable = &mut |it: &Self| matches!(it, Self::Variable(_));
                    parameter
                        .bounds()
                        .into_iter()
                        .map(|it| if it.mentions(is_variable) { it.erased() } else { it })
                        .collect::<Vec<_>>()
                };
                match argument {
                    Self::Unbounded => Self::intersection(declared()),
                    Self::Extends(bound) if bound.is_proper() => {
                        glb(&[vec![(**bound).clone()], declared()].concat())
                            .unwrap_or(Self::Unknown)
                    }
                    Self::Extends(bound) | Self::Super(bound) => (**bound).clone(),
                    _ => argument.clone(),
                }
            });
        Self::Class(*class, ground.collect())
    }
}
