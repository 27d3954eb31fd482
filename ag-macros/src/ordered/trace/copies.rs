//! The copy of a helper that one equation calls. It takes that equation's readers as well.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Lifetime, ReceiverKind, Signature, TypeImplTrait, TypeParamBound, parse_quote};

use super::Tracer;
use crate::ordered::catalog::{Helper, Host};
use crate::ordered::names;

impl Tracer<'_> {
    pub(super) fn copy(&self, helper: &Helper, body: &Block) -> TokenStream {
        let signature = self.signature(helper);
        let (attrs, name) = (&helper.attrs, &signature.ident);
        let function = quote!(#signature #body);
        let (generics, arguments, conditions) = helper.generics.split_for_impl();
        match (&helper.host, &helper.self_ty) {
            (Host::EveryNode, _) => {
                let (host, parameters) = (&helper.trait_name, helper.generics.params.iter());
                quote! {
                    #(#attrs)* #[allow(non_camel_case_types)]
                    trait #name #generics: #host #arguments { #function }
                    #(#attrs)*
                    impl<#(#parameters,)* __H: #host #arguments> #name #arguments for __H {}
                }
            }
            (_, Some(ty)) => quote!(#(#attrs)* impl #generics #ty #conditions { #function }),
            (_, None) => quote!(#(#attrs)* #function),
        }
    }

    fn signature(&self, helper: &Helper) -> Signature {
        let (catalog, support) = (self.site.catalog, names::support(Span::call_site()));
        let mut signature = helper.function.sig.clone();
        signature.ident = names::copy(&helper.name(), self.number);
        signature.constness = None;

        // A result that borrows may now borrow from the readers, or hold them.
        let mut outlived = Vec::new();
        if helper.lends_its_result() || helper.hides_its_result() {
            name_the_lifetime(&mut signature);
            let all = helper
                .generics
                .lifetimes()
                .chain(signature.generics.lifetimes());
            outlived.extend(all.map(|it| it.lifetime.clone()));
        }
        if self.facts.passed().any(|it| catalog.attributes[it].by_ref) {
            (signature.generics.params).insert(0, parse_quote!('__value: #(#outlived)+*));
        }
        outlived.retain(|_| helper.hides_its_result());
        for attribute in self.facts.passed() {
            let (reader, ty) = (
                names::reader(attribute),
                self.lent_type(attribute, Some(quote!('__value))),
            );
            signature.inputs.push(parse_quote! {
                #reader: impl ::core::ops::Fn(#support::AnyRef<'_>) -> ::core::option::Option<#ty>
                    + #support::Lent #(+ #outlived)*
            });
        }
        signature
    }
}

/// Gives a name to the `'_` that the result has from a parameter, and lets it capture anything.
fn name_the_lifetime(signature: &mut Signature) {
    struct Namer(Option<Lifetime>, usize);
    impl VisitMut for Namer {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident == "_" {
                self.1 += 1;
                *lifetime = self.0.clone().unwrap_or_else(|| lifetime.clone());
            }
        }

        fn visit_type_impl_trait_mut(&mut self, it: &mut TypeImplTrait) {
            let bounds = std::mem::take(&mut it.bounds).into_iter();
            it.bounds =
                (bounds.filter(|it| !matches!(it, TypeParamBound::PreciseCapture(_)))).collect();
            visit_mut::visit_type_impl_trait_mut(self, it);
        }

        /// The `'_` in `Fn(X<'_>)` is its own.
        fn visit_parenthesized_generic_arguments_mut(
            &mut self,
            _: &mut syn::ParenthesizedGenericArguments,
        ) {
        }
    }

    let mut counter = Namer(None, 0);
    (signature.inputs.iter_mut()).for_each(|it| counter.visit_fn_arg_mut(it));
    let borrows_self =
        (signature.receiver()).is_some_and(|it| !matches!(it.kind, ReceiverKind::Value));
    let has_one = counter.1 == 1 && signature.generics.lifetimes().next().is_none();
    let borrows_other = signature.inputs.to_token_stream().to_string().contains('&');
    let tree = (has_one && !borrows_self && !borrows_other).then(|| parse_quote!('__tree));
    Namer(tree.clone(), 0).visit_signature_mut(signature);
    if let Some(tree) = tree {
        signature.generics.params.insert(0, parse_quote!(#tree));
    }
}
