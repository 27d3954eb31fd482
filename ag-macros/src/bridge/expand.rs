//! The table and the functions of a type.

use super::model::{Case, Declaration, Field};
use super::options::{Name, Options};
use crate::expand::{code, code_at, describe, runtime_path};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse_quote;
use syn::spanned::Spanned;

/// A type that is not sound gets its traits all the same, so that its uses cause no more errors.
pub fn declaration(declaration: &Declaration, is_sound: bool) -> TokenStream {
    let (runtime, ident) = (runtime_path(declaration.krate.as_ref()), &declaration.ident);
    let mut generics = declaration.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(__ag::Item));
    }
    if generics.lifetimes().next().is_some() {
        generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(Self: 'static));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let (content, build) = match is_sound {
        true => (content(declaration), build(declaration)),
        false => (code!(__ag::Content::Text), code!(pick.variant(&[]))),
    };
    code! {
        const _: () = {
            use #runtime::bridge::plumbing as __ag;

            #[automatically_derived]
            #[doc(hidden)]
            impl #parameters __ag::Item for #ident #arguments #bounds {
                const CONTENT: __ag::Content = #content;

                fn build(pick: __ag::Pick<'_>) -> Self {
                    #build
                }
            }

            #[automatically_derived]
            impl #parameters #runtime::bridge::FromSyntax for #ident #arguments #bounds {}
        };
    }
}

fn content(declaration: &Declaration) -> TokenStream {
    let name = declaration.ident.unraw().to_string();
    let cases = declaration.cases.iter().map(|case| {
        let place = describe::place(declaration.ident_of(case).span());
        let name = match &case.variant {
            Some(variant) => format!("{name}::{}", variant.unraw()),
            None => name.clone(),
        };
        let (is_other, is_missing) = (case.options.other, case.options.missing);
        let (kinds, slots) = (kinds(&case.options), case.slots().map(slot));
        code! {
            __ag::Case {
                name: #name,
                place: #place,
                kinds: #kinds,
                is_other: #is_other,
                is_missing: #is_missing,
                slots: &[#(#slots),*],
            }
        }
    });
    code! {
        __ag::Content::Declared(|| (
            ::core::any::TypeId::of::<Self>(),
            const { &__ag::Declaration { name: #name, cases: &[#(#cases),*] } },
        ))
    }
}

fn slot(field: &Field) -> TokenStream {
    let (ty, options) = (&field.ty, &field.options);
    let shape = match &options.with {
        Some(function) => code_at!(ty.span()=> __ag::with::<#ty, _>(#function).shape),
        None if field.is_list => code_at!(ty.span()=> __ag::list::<#ty>().shape),
        None => code_at!(ty.span()=> <#ty as __ag::SlotType>::SHAPE),
    };
    let parsers_field = match field.parsers_field() {
        Some(name) => code!(::core::option::Option::Some(#name)),
        None => code!(::core::option::Option::None),
    };
    let (inside, after) = (
        options.inside.iter().map(name),
        options.after.iter().map(name),
    );
    let (own_name, place, kinds) = (field.name(), describe::place(field.span()), kinds(options));
    code! {
        __ag::Slot {
            name: #own_name,
            place: #place,
            field: #parsers_field,
            kinds: #kinds,
            inside: &[#(#inside),*],
            after: &[#(#after),*],
            shape: #shape,
        }
    }
}

fn kinds(options: &Options) -> TokenStream {
    let (kinds, tokens) = (
        options.kinds.iter().map(name),
        options.tokens.iter().map(name),
    );
    code! {
        &[
            #(__ag::Kind { name: #kinds, is_token: false },)*
            #(__ag::Kind { name: #tokens, is_token: true },)*
        ]
    }
}

fn name(name: &Name) -> TokenStream {
    match name {
        Name::Written(text) => code!(__ag::Name::Written(#text)),
        Name::Value(path) => code_at!(path.span()=> __ag::Name::Value(&#path)),
    }
}

fn build(declaration: &Declaration) -> TokenStream {
    let variants = declaration.cases.iter().map(variant);
    code!(pick.variant(&[#(#variants),*]))
}

fn variant(case: &Case) -> TokenStream {
    let mut slots = 0_usize;
    let fields = case.fields.iter().map(|field| {
        let (member, ty, slot) = (&field.member, &field.ty, slots);
        slots += usize::from(!field.is_default());
        let value = match &field.options.with {
            Some(function) => {
                code_at!(ty.span()=> __ag::with::<#ty, _>(#function).build(_pick, #slot))
            }
            None if field.is_default() => {
                code_at!(ty.span()=> <#ty as ::core::default::Default>::default())
            }
            None if field.is_list => code_at!(ty.span()=> __ag::list::<#ty>().build(_pick, #slot)),
            None => code_at!(ty.span()=> <#ty as __ag::SlotType>::build(_pick, #slot)),
        };
        code!(#member: #value)
    });
    let variant = case.variant.iter();
    code!(|_pick| Self #(::#variant)* { #(#fields),* })
}
