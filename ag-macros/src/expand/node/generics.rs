//! The parameters of a node type, in the two forms that its expansion needs.

use crate::syntax::Node;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{GenericParam, Ident, Path, Type, WherePredicate, parse_quote};

pub struct Generics {
    /// The type as it is in a tree: `Term<'static, T>`.
    pub loaded: Type,
    /// The parameters of that, without bounds: `T, const N: usize,`.
    pub parameters: TokenStream,
    /// The same with their defaults.
    pub declared: TokenStream,
    /// `T, N,`
    pub arguments: TokenStream,
    /// The `where` clause for those.
    pub bounds: TokenStream,
    pub given: Given,
}

/// For the type as the user gives it, whose lifetimes and parameters may borrow.
pub struct Given {
    /// `Term<'src, T>`
    pub ty: Type,
    /// `'src, T,`
    pub parameters: TokenStream,
    pub bounds: TokenStream,
    /// What it becomes: `Term<'static, T::Static>`.
    pub loaded: Type,
}

impl Generics {
    pub fn new(node: &Node, runtime: &Path) -> Self {
        let (tokens, fields) = node.token_and_field_parameters();
        let keep = |_: &Ident| None;
        let load = |name: &Ident| {
            (fields.contains(&name))
                .then(|| parse_quote!(<#name as #runtime::plumbing::Source>::Static))
        };
        let bounds = |types: &dyn Fn(&Ident) -> Option<Type>| -> Vec<WherePredicate> {
            let mut bounds = node.bounds();
            (bounds.iter_mut()).for_each(|it| node.loading(types).visit_where_predicate_mut(it));
            bounds
        };
        let (written, kept, mapped) = (node.bounds(), bounds(&keep), bounds(&load));
        let token_bounds = token_bounds(&tokens);
        let (parameters, lifetimes) = (parameters(node, false), node.generics.lifetimes());
        let mut given_loaded = node.own_type();
        node.loading(&load).visit_type_mut(&mut given_loaded);
        let arguments = node.parameters();
        Self {
            loaded: node.loaded(&node.own_type()),
            declared: self::parameters(node, true),
            arguments: code!(#(#arguments,)*),
            bounds: code!(where #(#kept,)* #token_bounds #(#fields: #runtime::plumbing::Field,)*),
            given: Given {
                ty: node.own_type(),
                parameters: code!(#(#lifetimes,)* #parameters),
                bounds: code! {
                    where #(#written,)* #(#mapped,)* #token_bounds
                        #(#fields: #runtime::plumbing::Source,)*
                },
                loaded: given_loaded,
            },
            parameters,
        }
    }

    /// `<'t, T>`, for an `impl`.
    pub fn with_tree(&self) -> TokenStream {
        let parameters = &self.parameters;
        code!(<'t, #parameters>)
    }
}

/// Generic code cannot ask what a token's type can do, so a parameter must do it all.
pub fn token_bounds(parameters: &[&Ident]) -> TokenStream {
    code! {#(
        #parameters: ::core::clone::Clone + ::core::cmp::PartialEq + ::core::fmt::Debug
            + ::core::marker::Send + ::core::marker::Sync + 'static,
    )*}
}

pub fn parameters(node: &Node, with_defaults: bool) -> TokenStream {
    let parameters = node.generics.params.iter().cloned().filter_map(|mut it| {
        match &mut it {
            GenericParam::Lifetime(_) => return None,
            GenericParam::Type(it) => {
                it.bounds.clear();
                it.default.take_if(|_| !with_defaults);
            }
            GenericParam::Const(it) => _ = it.default.take_if(|_| !with_defaults),
        }
        node.loading(&|_| None).visit_generic_param_mut(&mut it);
        Some(it.into_token_stream())
    });
    code!(#(#parameters,)*)
}
