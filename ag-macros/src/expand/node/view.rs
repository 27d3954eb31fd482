//! `XView`, and the method that gives it.

use super::handle::{docs, located};
use super::{Case, Expansion};
use crate::expand::quiet;
use crate::tool::Tool;
use proc_macro2::{Group, Span, TokenStream};
use quote::ToTokens;
use syn::Ident;
use syn::ext::IdentExt;

impl Expansion<'_> {
    pub(super) fn view_type(&self) -> Option<TokenStream> {
        let (vis, view, runtime) = (&self.node.vis, &self.view, &self.runtime);
        let name = self.node.ident.unraw();
        let doc = format!("The variant and the fields of a [`{name}`] in a tree.");
        let variants = self.cases.iter().map(|case| self.view_variant(case));
        // Uses the lifetime where no field does. It has no values, so no `match` needs an arm.
        let anchor = self.slots().next().is_none().then(
            || code!(#[doc(hidden)] __Never(::core::convert::Infallible, #runtime::AnyRef<'t>)),
        );
        let non_exhaustive =
            (self.node.attrs.is_non_exhaustive()).then(|| code!(#[non_exhaustive]));
        let (declared, bounds) = (&self.generics.declared, &self.generics.bounds);
        let copy = self.copy_impls(view, bounds);
        self.node.is_enum.then(|| {
            code! {
                #[doc = #doc]
                #non_exhaustive
                #vis enum #view<'t, #declared> #bounds { #(#variants,)* #anchor }
                #copy
            }
        })
    }

    fn view_variant(&self, case: &Case<'_>) -> TokenStream {
        let ident = case.variant.ident.as_ref().map(quiet);
        let fields = case.slots.iter().map(|slot| {
            let (docs, ty) = (docs(&slot.field.attrs, "The field."), self.read_type(slot));
            match slot.member() {
                syn::Member::Named(name) => code!(#docs #name: #ty),
                syn::Member::Unnamed(_) => code!(#docs #ty),
            }
        });
        let fields =
            (case.variant.brackets).map(|brackets| Group::new(brackets, code!(#(#fields),*)));
        let docs = docs(&case.variant.attrs, "The variant.");
        code!(#docs #ident #fields)
    }

    pub(super) fn view_method(&self) -> TokenStream {
        let (loaded, arguments, view) =
            (&self.generics.loaded, &self.generics.arguments, &self.view);
        let vis = located(&self.node.vis, Span::call_site());
        let arms = self.cases.iter().map(|case| {
            let pattern = case.row_pattern();
            let value = case.build(code!(#view), |slot| {
                let variable = &slot.variable;
                self.read(slot, code!(#variable))
            });
            code!(#pattern => #value)
        });
        // Inlined, the view and the `match` on it fuse. A large one would slow the build.
        let inline = match self.cases.len() {
            ..=4 => code!(#[cfg_attr(not(debug_assertions), inline(always))]),
            _ => code!(#[inline]),
        };
        let name = match Tool::is_editor() {
            true => Ident::new("view", self.node.ident.span()).into_token_stream(),
            false => code!(view),
        };
        code! {
            /// The node's variant, with its fields.
            #inline
            #vis fn #name(self) -> #view<'t, #arguments> {
                match __ag::row_to_view::<#loaded>(self.0) { #(#arms,)* }
            }
        }
    }

    pub(super) fn viewed_impl(&self) -> TokenStream {
        let Self {
            handle,
            view,
            generics,
            ..
        } = self;
        let (header, arguments, bounds) =
            (generics.with_tree(), &generics.arguments, &generics.bounds);
        code! {
            #[doc(hidden)]
            impl #header __ag::check::Viewed for #handle<'t, #arguments> #bounds {
                type View = #view<'t, #arguments>;
                #[inline]
                fn view(handle: Self) -> #view<'t, #arguments> {
                    handle.view()
                }
            }
        }
    }
}
