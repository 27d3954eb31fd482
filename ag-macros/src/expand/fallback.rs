//! Stand-ins for methods whose mistake has been reported, so that their callers still compile.

use super::{attribute_hook, child_hook};
use crate::syntax::{Faulty, Function};
use crate::tool::Tool;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, ReturnType, TypeReference, parse_quote};

/// A method with a marker that is in no aspect.
pub fn without_markers(mut function: Function) -> TokenStream {
    function.remove_markers();
    function.body = Some(no_body());
    if function.sig.receiver().is_some() {
        // In a trait, a method with a body must say so.
        function
            .sig
            .generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(Self: ::core::marker::Sized));
    }
    excuse(&mut function);
    function.into_token_stream()
}

/// `function` as an ordinary method. Its body is kept for the editor's sake, if it `can_compile`.
pub fn ordinary(function: &Function, tree: &Lifetime, can_compile: bool) -> Function {
    let mut function = function.clone();
    if !can_compile || function.body.is_none() || matches!(function.sig.output, ReturnType::Default)
    {
        function.body = Some(no_body());
    }
    NameLifetimes(tree).visit_return_type_mut(&mut function.sig.output);
    excuse(&mut function);
    function
}

/// Hooks whose type is the mistake itself. The compiler reports it once, and has nothing to say
/// about the equations and contributions that find it.
pub fn hooks(faulty: &Faulty) -> TokenStream {
    let error = faulty.error.as_ref().filter(|_| !Tool::is_editor());
    let Some(error) = error.map(syn::Error::to_compile_error) else {
        return TokenStream::new();
    };
    let Function { vis, sig, .. } = &faulty.function;
    let (hooks, body) = (
        [attribute_hook(&sig.ident), child_hook(&sig.ident)],
        no_body(),
    );
    code!(#(#vis fn #hooks(self) -> [(); #error] #body)*)
}

fn no_body() -> Group {
    Group::new(Delimiter::Brace, code!(::core::unreachable!()))
}

fn excuse(function: &mut Function) {
    function.attrs.push(parse_quote!(#[allow(unused)]));
}

/// `self` is no reference, so a reference in the result cannot leave out its lifetime.
struct NameLifetimes<'a>(&'a Lifetime);

impl VisitMut for NameLifetimes<'_> {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime.get_or_insert_with(|| self.0.clone());
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = self.0.clone();
        }
    }
}
