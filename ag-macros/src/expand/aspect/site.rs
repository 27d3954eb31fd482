//! The `Site` of a method: its name, its place, and where it applies.

use super::Expansion;
use super::body::{Body, Code};
use crate::expand::{describe, generated};
use crate::syntax::pattern::alternatives;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::BTreeSet;
use syn::Pat;
use syn::ext::IdentExt;

impl Expansion<'_> {
    /// Adds a static `Site`, and gives a reference to it. `options` is the code in the marker, and
    /// `key` tells the sites of one method apart.
    pub(super) fn site(
        &mut self,
        key: &str,
        on: Option<&Pat>,
        options: TokenStream,
    ) -> TokenStream {
        let method = self.method;
        let (name, doc) = (method.name(), describe::doc(&method.attrs.docs));
        let place = describe::place(method.ident().span());
        let pattern = option(on.map(|pattern| self.pattern(key, pattern)));
        let mut calls = BTreeSet::new();
        find_calls(method.function.body.to_token_stream(), &mut calls);
        find_calls(options, &mut calls);
        let site = generated(
            &format!("__SITE{key}{}", self.number),
            method.ident().span(),
        );
        self.add_item(code! {
            static #site: __ag::Site = __ag::Site {
                name: #name,
                doc: #doc,
                place: #place,
                owner: __ag::owner::<__Owner>,
                on: #pattern,
                calls: &[#(#calls),*],
            };
        });
        code!(&#site)
    }

    fn pattern(&mut self, key: &str, pattern: &Pat) -> TokenStream {
        let alternatives = alternatives(pattern);
        let total = alternatives.iter().filter(|it| it.is_total());
        let total: Vec<_> = total.filter_map(|it| it.variant.clone()).collect();
        let variants: Option<Vec<_>> = alternatives.into_iter().map(|it| it.variant).collect();
        let variants = variants.unwrap_or_default();
        let view = self.view(pattern);
        let test = code! {
            let (#pattern) = #view else { return false };
            true
        };
        let purpose = format!("matches{key}");
        let body = Body::new(&purpose, code!(::core::primitive::bool), Code::Option(test));
        let matches = self.add_body(Body {
            has_parameters: false,
            ..body
        });
        code! {
            __ag::Pattern {
                variants: &[#(#variants),*],
                total: &[#(#total),*],
                matches: |node| #matches(__ag::wrap::<__Owner>(node)),
            }
        }
    }
}

pub(super) fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => code!(::core::option::Option::Some(#value)),
        None => code!(::core::option::Option::None),
    }
}

/// Adds each `name` of a `self.name(...)`.
fn find_calls(tokens: TokenStream, calls: &mut BTreeSet<String>) {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for start in 0..tokens.len() {
        use TokenTree::{Group, Ident, Punct};
        match &tokens[start..] {
            [Ident(this), Punct(dot), Ident(name), Group(arguments), ..]
                if this == "self"
                    && dot.as_char() == '.'
                    && arguments.delimiter() == Delimiter::Parenthesis =>
            {
                calls.insert(name.unraw().to_string());
            }
            [Group(group), ..] => find_calls(group.stream(), calls),
            _ => {}
        }
    }
}
