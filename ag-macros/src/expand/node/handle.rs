//! `XRef` and `XView`.

use super::{Case, Expansion, Slot};
use crate::expand::{child_hook, generated, quiet};
use crate::syntax::{FieldKind, PassedOn};
use heck::ToShoutySnakeCase;
use proc_macro2::{Group, Span, TokenStream};
use std::collections::HashSet;
use syn::Visibility;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

impl Expansion<'_> {
    pub(super) fn handle_type(&self) -> TokenStream {
        let Self {
            runtime, handle, ..
        } = self;
        let vis = &self.node.vis;
        let doc = format!("The handle of a [`{}`] in a tree.", self.node.ident.unraw());
        code! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #vis struct #handle<'t>(#runtime::AnyRef<'t>);
        }
    }

    pub(super) fn view_type(&self) -> Option<TokenStream> {
        let (vis, view) = (&self.node.vis, &self.view);
        let name = self.node.ident.unraw();
        let doc = format!("The variant and the fields of a [`{name}`] in a tree.");
        let variants = self.cases.iter().map(|case| self.view_variant(case));
        // Uses the lifetime where no field does. It has no values, so no `match` needs an arm.
        let runtime = &self.runtime;
        let anchor = self.slots().next().is_none().then(
            || code!(#[doc(hidden)] __Never(::core::convert::Infallible, #runtime::AnyRef<'t>)),
        );
        let non_exhaustive = self
            .node
            .attrs
            .is_non_exhaustive()
            .then(|| code!(#[non_exhaustive]));
        self.node.is_enum.then(|| {
            code! {
                #[doc = #doc]
                #[derive(::core::clone::Clone, ::core::marker::Copy)]
                #non_exhaustive
                #vis enum #view<'t> { #(#variants,)* #anchor }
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
        let fields = case
            .variant
            .brackets
            .map(|brackets| Group::new(brackets, code!(#(#fields),*)));
        let docs = docs(&case.variant.attrs, "The variant.");
        code!(#docs #ident #fields)
    }

    fn read_type(&self, slot: &Slot<'_>) -> TokenStream {
        let (runtime, ty) = (&self.runtime, &slot.field.ty);
        match slot.field.kind {
            FieldKind::Plain => {
                // Rustdoc shows a sum as `_`, and a path in full.
                let check = code!(0 + <#ty as #runtime::plumbing::check::PlainField>::OK);
                code_at!(ty.span()=> #runtime::plumbing::check::Read<'t, #ty, { #check }>)
            }
            FieldKind::Position if self.node.is_enum => code!(#runtime::Position<'t, #ty>),
            FieldKind::Token | FieldKind::Position => code!(&'t #ty),
        }
    }

    /// Reads `stored`, a reference to the slot's part of a row.
    fn read(&self, slot: &Slot<'_>, stored: TokenStream) -> TokenStream {
        let (checked, number) = (slot.checked(), slot.number);
        match slot.field.kind {
            FieldKind::Plain => code!(<#checked as __ag::Field>::read(#stored, self.0)),
            FieldKind::Position if self.node.is_enum => {
                code!(__ag::position(#stored, self.0, #number))
            }
            FieldKind::Token | FieldKind::Position => code!(&(#stored).0),
        }
    }

    pub(super) fn handle_impls(&self) -> TokenStream {
        let Self {
            runtime,
            handle,
            view,
            ..
        } = self;
        let ident = &self.node.ident;
        let constants = self.field_constants();
        let (readers, viewed) = if self.node.is_enum {
            let viewed = code! {
                impl<'t> __ag::check::Viewed for #handle<'t> {
                    type View = #view<'t>;
                    #[inline]
                    fn view(handle: Self) -> #view<'t> {
                        handle.view()
                    }
                }
            };
            (self.view_method(), Some(viewed))
        } else {
            (self.slots().map(|slot| self.accessor(slot)).collect(), None)
        };
        code! {
            impl<'t> #handle<'t> {
                #constants
                #readers
            }

            #viewed

            impl<'t> __ag::Handle<'t> for #handle<'t> {
                type Node = #ident;
                type Id = #runtime::Id<#ident>;
                #[inline(always)]
                fn __wrap(node: #runtime::AnyRef<'t>) -> Self {
                    Self(node)
                }
                #[inline(always)]
                fn __unwrap(handle: Self) -> #runtime::AnyRef<'t> {
                    handle.0
                }
            }

            impl ::core::fmt::Debug for #handle<'_> {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&self.0, formatter)
                }
            }
        }
    }

    fn view_method(&self) -> TokenStream {
        let (ident, view) = (&self.node.ident, &self.view);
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
        code! {
            /// The node's variant, with its fields.
            #inline
            #vis fn view(self) -> #view<'t> {
                match __ag::row_to_view::<#ident>(self.0) { #(#arms,)* }
            }
        }
    }

    fn accessor(&self, slot: &Slot<'_>) -> TokenStream {
        let (vis, ident) = (&self.node.vis, &self.node.ident);
        let (name, ty) = (quiet(&slot.field.accessor()), self.read_type(slot));
        let docs = docs(
            &slot.field.attrs,
            &format!("The field `{}`.", slot.field.name()),
        );
        let (number, index) = (slot.number, syn::Index::from(usize::from(slot.number)));
        let value = self.read(
            slot,
            code!(&__ag::row_to_read::<#ident>(self.0, #number).#index),
        );
        let hook = (!slot.is_token()).then(|| {
            let (hook, checked) = (child_hook(&name), slot.checked());
            code! {
                #[doc(hidden)]
                #vis fn #hook(self) -> ::core::marker::PhantomData<#checked> {
                    ::core::marker::PhantomData
                }
            }
        });
        let vis = located(vis, name.span());
        code_at! {name.span()=>
            #docs
            #[inline]
            #vis fn #name(self) -> #ty {
                #value
            }
            #hook
        }
    }

    /// `CallRef::FUNCTION` and the like. Where two fields would share a name, the later one gets
    /// underscores after it.
    fn field_constants(&self) -> TokenStream {
        let (runtime, ident) = (&self.runtime, &self.node.ident);
        let vis = located(&self.node.vis, Span::call_site());
        let mut taken = HashSet::new();
        let mut constants = TokenStream::new();
        for case in &self.cases {
            for slot in &case.slots {
                let mut name = constant_name(case, slot);
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                let (ty, number) = (&slot.field.ty, slot.number);
                let name = generated(&name, ty.span());
                let ty = if slot.is_token() {
                    code!(__ag::Token<#ty>)
                } else {
                    code!(#ty)
                };
                let doc = format!("Names the field `{}` in an edit.", slot.field.name());
                constants.extend(code! {
                    #[doc = #doc]
                    #vis const #name: #runtime::FieldId<#ident, #ty> =
                        #runtime::FieldId::__new(#number);
                });
            }
        }
        constants
    }
}

/// `vis` as generated code, so that its item gets no lints, and messages about it point at `place`.
fn located(vis: &Visibility, place: Span) -> TokenStream {
    match vis {
        Visibility::Inherited => TokenStream::new(),
        Visibility::Public(_) => code_at!(place=> pub),
        Visibility::Restricted(syn::VisRestricted { in_token, path, .. }) => {
            code_at!(place=> pub(#in_token #path))
        }
    }
}

fn constant_name(case: &Case<'_>, slot: &Slot<'_>) -> String {
    let field = slot.field.name().to_shouty_snake_case();
    let name = match &case.variant.ident {
        Some(variant) => format!(
            "{}_{field}",
            variant.unraw().to_string().to_shouty_snake_case()
        ),
        None => field,
    };
    if syn::parse_str::<syn::Ident>(&name).is_ok() {
        name
    } else {
        format!("FIELD_{}", slot.number)
    }
}

fn docs(attrs: &PassedOn, otherwise: &str) -> TokenStream {
    let docs = &attrs.docs;
    if docs.is_empty() {
        code!(#[doc = #otherwise])
    } else {
        code!(#(#docs)*)
    }
}
