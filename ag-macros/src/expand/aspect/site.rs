//! The `Site` of a method: its name, its place, and where it applies.

use super::Expansion;
use super::body::{Body, Code};
use crate::expand::describe;
use crate::syntax::Equation;
use crate::syntax::pattern::alternatives;
use crate::syntax::term::{Term, terms};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::BTreeSet;
use syn::Pat;
use syn::ext::IdentExt;

impl Expansion<'_> {
    /// Adds a `Site`, and gives a reference to it. `options` is the code in the marker, and
    /// `key` tells the sites of one method apart.
    pub(super) fn site(
        &mut self,
        key: &str,
        on: Option<&Pat>,
        options: TokenStream,
    ) -> TokenStream {
        let pattern = on.map(|_| self.pattern(key, on, None));
        self.add_site_row(self.describe_site(pattern, options))
    }

    /// [`site`](Self::site), with what it takes to choose among equations.
    pub(super) fn equation_site(&mut self, it: &Equation) -> TokenStream {
        let pattern = match (&it.on, &it.when) {
            (None, None) => None,
            (Some(on), None) => {
                let (name, is_first) = self.common_name("ON", on.to_token_stream().to_string());
                if is_first {
                    let pattern = self.pattern("", Some(on), Some(it));
                    self.add_item(code!(const #name: __ag::Pattern = #pattern;));
                }
                Some(code!(#name))
            }
            (on, Some(_)) => Some(self.pattern("", on.as_ref(), Some(it))),
        };
        self.add_site_row(self.describe_site(pattern, it.when.to_token_stream()))
    }

    pub(super) fn describe_site(
        &self,
        pattern: Option<TokenStream>,
        options: TokenStream,
    ) -> TokenStream {
        let method = self.method;
        let (name, doc) = (method.name(), describe::doc(&method.attrs.docs));
        let place = describe::place(method.ident().span());
        let pattern = option(pattern);
        let mut calls = BTreeSet::new();
        find_calls(method.function.body.to_token_stream(), &mut calls);
        find_calls(options, &mut calls);
        let calls = Vec::from_iter(calls).join(" ");
        code! {
            __ag::Site {
                name: #name,
                doc: #doc,
                place: #place,
                owner: __OWNER,
                on: #pattern,
                calls: #calls,
            }
        }
    }

    /// Only that of an equation has terms and a guard.
    pub(super) fn pattern(
        &mut self,
        key: &str,
        on: Option<&Pat>,
        equation: Option<&Equation>,
    ) -> TokenStream {
        let when = equation.and_then(|it| it.when.as_ref());
        let terms = equation.map_or(Vec::new(), |_| on.map_or_else(|| vec![Term::Any], terms));
        let alternatives = on.map(alternatives).unwrap_or_default();
        let total = alternatives
            .iter()
            .filter(|it| it.is_total() && when.is_none());
        let total: Vec<_> = total.filter_map(|it| it.variant.clone()).collect();
        let variants: Option<Vec<_>> = alternatives.into_iter().map(|it| it.variant).collect();
        let (variants, terms) = (variants.unwrap_or_default(), terms.iter().map(term));
        let matches = on.map(|pattern| {
            let view = self.view(pattern);
            let test = code! {
                let (#pattern) = #view else { return false };
                true
            };
            self.add_test(&format!("matches{key}"), None, test)
        });
        let guard = when.map(|when| {
            let (name, test) = (self.name("GUARD"), self.add_test("when", on, code!(#when)));
            self.add_item(code!(static #name: __ag::Guard = __ag::Guard::new(|node| #test);));
            name
        });
        let tests = matches
            .into_iter()
            .chain(guard.iter().map(|it| code!(#it.holds(node))));
        let guard = option(guard.as_ref().map(|it| code!(&#it)));
        code! {
            __ag::Pattern {
                variants: &[#(#variants),*],
                total: &[#(#total),*],
                alternatives: &[#(#terms),*],
                guard: #guard,
                matches: |node| #(#tests)&&*,
            }
        }
    }

    /// Adds a condition on `self`, and gives the code that tests it at `node`.
    fn add_test(&mut self, purpose: &str, on: Option<&Pat>, test: TokenStream) -> TokenStream {
        let body = Body::new(purpose, code!(::core::primitive::bool), Code::Option(test));
        let test = self.add_body(Body {
            has_parameters: false,
            on,
            ..body
        });
        code!(#test(__wrap(node)))
    }
}

fn term(it: &Term) -> TokenStream {
    match it {
        Term::Any => code!(__ag::Term::Any),
        Term::Range(low, high) => code!(__ag::Term::Range(#low, #high)),
        Term::Case(name, fields) => {
            let names = fields.iter().map(|(name, _)| name);
            let parts = fields.iter().map(|(_, part)| term(part));
            code!(__ag::Term::Case(#name, &[#((#names, #parts)),*]))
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
                if dot.as_char() == '.'
                    && arguments.delimiter() == Delimiter::Parenthesis
                    && this == "self" =>
            {
                calls.insert(name.unraw().to_string());
            }
            [Group(group), ..] => find_calls(group.stream(), calls),
            _ => {}
        }
    }
}
