//! Arguments, between the types that the user wrote and those that are stored.

use super::{Argument, Expansion, timeless};
use crate::expand::gate::Gate;
use crate::expand::{generated, quiet};
use crate::syntax::{Parameter, Passing, bare};
use proc_macro2::{Span, TokenStream};
use syn::Type;

impl Gate {
    /// The `Params` of these arguments.
    pub(super) fn params(&self, arguments: &[Argument]) -> TokenStream {
        let plumbing = &self.plumbing;
        arguments.iter().rfold(code!(()), |rest, argument| {
            let key = self.key(argument);
            code!(#plumbing::Param<#key, #rest>)
        })
    }

    /// What the runtime sees a reference to.
    pub(super) fn key(&self, argument: &Argument) -> TokenStream {
        match argument.passing() {
            Passing::Str => code!(::core::primitive::str),
            Passing::Slice(item) => {
                let item = self.stored(item);
                code!([#item])
            }
            Passing::Reference(ty) | Passing::Value(ty) => self.stored(ty),
        }
    }

    /// `name: (&A, (&B, ()))`, the parameter that takes the arguments from the runtime.
    pub(super) fn packed_parameter(&self, arguments: &[Argument]) -> TokenStream {
        if arguments.is_empty() {
            return code!(_: ());
        }
        let (pattern, params) = (packed_pattern(arguments), self.params(arguments));
        code!(#pattern: <#params as __ag::Params>::Ref<'_>)
    }

    /// The arguments, which are in scope as the user passed them, for the runtime.
    pub(super) fn pack(&self, arguments: &[Argument]) -> TokenStream {
        arguments.iter().rfold(code!(()), |rest, argument| {
            let name = &argument.name;
            let key = match argument.passing() {
                Passing::Slice(item) if let Some(shape) = self.shape(item) => {
                    code!(&*#shape::store_all(#name, node))
                }
                Passing::Reference(ty) if let Some(shape) = self.shape(ty) => {
                    code!(&#shape::store(::core::clone::Clone::clone(#name), node))
                }
                Passing::Value(ty) => {
                    let stored = self.store(ty, code!(#name));
                    code!(&#stored)
                }
                _ => code!(#name),
            };
            code!((#key, #rest))
        })
    }

    /// One argument, which is in scope as the runtime passed it, for the user.
    pub(super) fn unpack(&self, argument: &Argument) -> TokenStream {
        let name = &argument.name;
        let owned = |ty: &Type| {
            let stored = self.stored(ty);
            let copy = code!(<#stored as ::core::clone::Clone>::clone(#name));
            match self.shape(ty) {
                Some(shape) => code!(#shape::load_argument(#copy, node)),
                None => copy,
            }
        };
        match argument.passing() {
            Passing::Slice(item) if let Some(shape) = self.shape(item) => {
                code!(&#shape::load_arguments(#name, node))
            }
            Passing::Reference(ty) if self.shape(ty).is_some() => {
                let owned = owned(ty);
                code!(&#owned)
            }
            Passing::Value(ty) => owned(ty),
            _ => code!(#name),
        }
    }
}

/// Binds the name of each argument to a reference to its key.
pub(super) fn packed_pattern(arguments: &[Argument]) -> TokenStream {
    arguments.iter().rfold(code!(()), |rest, argument| {
        let name = &argument.name;
        code!((#name, #rest))
    })
}

/// The type of a parameter, without the lifetime of its outermost reference.
pub(super) fn for_any_caller(ty: Type) -> Type {
    match bare(&ty) {
        Type::Reference(reference) if !matches!(Passing::of(&ty), Passing::Value(_)) => {
            let mut reference = reference.clone();
            reference.lifetime = None;
            Type::Reference(reference)
        }
        _ => ty,
    }
}

impl Expansion<'_> {
    pub(super) fn arguments(&self) -> Vec<Argument> {
        let argument = |(place, parameter): (usize, &Parameter)| Argument {
            name: match parameter.name() {
                Some(name) => quiet(name),
                None => generated(&format!("argument{place}"), Span::call_site()),
            },
            ty: self.parameter_type(parameter),
        };
        self.method.arguments().enumerate().map(argument).collect()
    }

    pub(super) fn parameter_type(&self, parameter: &Parameter) -> Type {
        for_any_caller(self.scope.live(&parameter.ty))
    }

    /// The type that the body gives.
    pub(super) fn output_type(&self) -> Type {
        self.scope.live(&self.method.output)
    }

    /// `fn(&str) -> bool`, by which equations are compared with their declaration.
    pub(super) fn signature(&self) -> TokenStream {
        let parameters = self
            .arguments()
            .into_iter()
            .map(|argument| timeless(&argument.ty));
        let (keyword, output) = (
            self.method.function.sig.fn_token,
            timeless(&self.output_type()),
        );
        code!(#keyword(#(#parameters),*) -> #output)
    }
}
