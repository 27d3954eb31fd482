//! `#[derive(Token)]`, and what it shares with the `#[token]` fields of a node.

use super::generics::{parameters, token_bounds};
use crate::expand::runtime_path::runtime_path;
use crate::expand::{generated, quiet};
use crate::syntax::last_segment;
use crate::syntax::{Node, TokenOptions, TokenType, Variant, bare};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::Type;
use syn::spanned::Spanned;

pub fn token(TokenType { shape, options }: &TokenType) -> TokenStream {
    let runtime = runtime_path(options.krate.as_ref());
    let (ty, parameters, written) = (shape.own_type(), parameters(shape, false), shape.bounds());
    let names = Vec::from_iter(shape.generics.type_params().map(|it| &it.ident));
    let token_bounds = token_bounds(&names);
    let bounds = code!(where #(#written,)* #token_bounds);
    let check = (!shape.is_generic()).then(|| code!(+ <#ty as __ag::field::DerivedToken>::OK));
    let checked = code!(__ag::check::Checked<[(); 0 #check], #ty>);
    let mut abilities = abilities(code!(Self), options);
    if options.same.is_none() {
        let identical = field_by_field(shape);
        abilities = code! {
            __ag::Abilities { identical: ::core::option::Option::Some(#identical), ..#abilities }
        };
    }
    let warnings = hides_nodes(shape.fields().filter(|_| !options.opaque).map(|it| &it.ty));
    let (kind, read_type, read) = if options.position {
        let read_type = code!(#runtime::Position<'t, #checked>);
        (
            code!(Position),
            read_type,
            code!(__ag::span(&stored.0, near)),
        )
    } else {
        (code!(Token), code!(&'t #checked), code!(&stored.0))
    };
    code! {
        const _: () = {
            use #runtime::plumbing as __ag;

            #[doc(hidden)]
            impl<#parameters> __ag::TokenType for #ty #bounds {
                type Value = #checked;
                const KIND: __ag::FieldKind = {
                    let _ = #warnings;
                    __ag::FieldKind::#kind(#abilities)
                };
                const CLONE: ::core::option::Option<fn(&#checked) -> #checked> =
                    __ag::probe!(#checked, CLONE);
            }

            #[doc(hidden)]
            impl<#parameters __N> __ag::Source<__N> for #ty #bounds {
                type Static = Self;
                #[inline]
                fn store(self, _: &mut __ag::Loader<'_>, _: __ag::Link) -> __ag::Typed<Self> {
                    __ag::Typed(self)
                }
                #[inline]
                fn copy<'t>(
                    stored: &__ag::Typed<Self>,
                    near: #runtime::AnyRef<'t>,
                    _: impl __ag::Copier<'t>,
                ) -> Self {
                    __ag::copy_typed(stored, near)
                }
            }

            #[doc(hidden)]
            impl<#parameters> __ag::Field for #ty #bounds {
                type Stored = __ag::Typed<Self>;
                type Read<'t> = #read_type;
                type Whole<'t> = &'t #checked;
                const KIND: __ag::FieldKind = <Self as __ag::TokenType>::KIND;
                #[inline]
                fn read<'t>(stored: &'t __ag::Typed<Self>, near: #runtime::AnyRef<'t>) -> #read_type {
                    #read
                }
            }
        };
    }
}

/// Whether a token is unchanged, whatever its own `==` and `Debug` leave out.
fn field_by_field(shape: &Node) -> TokenStream {
    let arm = |variant: &Variant| {
        let name = variant.ident.as_ref().map(quiet).map(|name| code!(::#name));
        let members = Vec::from_iter(variant.fields.iter().map(|it| &it.member));
        let [old, new] = ["old", "new"].map(|side| {
            let variable = |number| generated(&format!("{side}{number}"), Span::call_site());
            Vec::from_iter((0..members.len()).map(variable))
        });
        let types = variant.fields.iter().map(|it| &it.ty);
        code! {
            (Self #name { #(#members: #old),* }, Self #name { #(#members: #new),* }) =>
                true #(&& const { __ag::abilities!(#types) }.is_unchanged(#old, #new))*
        }
    };
    let arms = shape.variants.iter().map(arm);
    code! {
        |old, new| match (__ag::typed::<Self>(old), __ag::typed::<Self>(new)) {
            #(#arms,)*
            _ => false,
        }
    }
}

pub(super) fn abilities(ty: TokenStream, options: &TokenOptions) -> TokenStream {
    let same = options.same.iter();
    code!(__ag::abilities!(#ty #(, same = #same)*))
}

/// A constant that says whether tokens of these types hold nodes, and warns if they do.
pub(super) fn hides_nodes<'a>(types: impl IntoIterator<Item = &'a Type>) -> TokenStream {
    let mut parts = Vec::new();
    types.into_iter().for_each(|ty| owned_parts(ty, &mut parts));
    let probes = parts.into_iter().map(|ty| {
        // With the user's own span, since rustc does not warn of what a derive has written.
        let probe = quote_spanned!(ty.span()=> __Probe::<#ty>::NODES_IN_A_TOKEN);
        code!({
            use __ag::lacking::*;
            #probe
        })
    });
    code!((false #(| #probes)*))
}

/// The types inside well-known containers. Others, such as `Id<X>`, may only refer to a node.
fn owned_parts<'a>(ty: &'a Type, parts: &mut Vec<&'a Type>) {
    const CONTAINERS: &[&str] = &[
        "Arc",
        "ArrayVec",
        "Box",
        "Cow",
        "LinkedList",
        "Mutex",
        "OnceLock",
        "Option",
        "Punctuated",
        "Result",
        "RwLock",
        "SmallVec",
        "ThinVec",
        "Vec",
        "VecDeque",
        "Vector",
    ];
    let is_container =
        |name: &str| CONTAINERS.contains(&name) || name.ends_with("Map") || name.ends_with("Set");
    match (bare(ty), last_segment(ty)) {
        (Type::Tuple(tuple), _) => tuple.elems.iter().for_each(|it| owned_parts(it, parts)),
        (Type::Array(array), _) => owned_parts(&array.elem, parts),
        (Type::Slice(slice), _) => owned_parts(&slice.elem, parts),
        (_, Some((name, arguments))) if is_container(&name) && !arguments.is_empty() => {
            arguments.into_iter().for_each(|it| owned_parts(it, parts));
        }
        (_, Some(_)) => parts.push(ty),
        _ => {}
    }
}
