//! Tells whether two `on` patterns can match the same node, and which is the more specific.

use syn::Pat;
use syn::punctuated::Punctuated;

use super::pattern::positional;
use crate::syntax::term::{Term, terms};

/// Whether `outer` plainly matches all that `inner` does, as the runtime judges it. No pattern
/// matches everything.
pub fn is_within(inner: Option<&Pat>, outer: Option<&Pat>) -> bool {
    let [inner, outer] = [inner, outer].map(|it| it.map_or(vec![Term::Any], terms));
    (inner.iter()).all(|own| outer.iter().any(|other| is_term_within(own, other)))
}

fn is_term_within(inner: &Term, outer: &Term) -> bool {
    match (inner, outer) {
        (_, Term::Any) => true,
        (Term::Range(low, high), Term::Range(least, most)) => least <= low && high <= most,
        (Term::Case(name, own), Term::Case(other_name, others)) => {
            let is_narrowed = |(field, other): &(String, Term)| {
                (own.iter()).any(|(name, own)| name == field && is_term_within(own, other))
            };
            name == other_name && others.iter().all(is_narrowed)
        }
        _ => false,
    }
}

/// Whether no value matches both patterns, as far as their literals and variants show.
pub fn are_disjoint(a: &Pat, b: &Pat) -> bool {
    match (a, b) {
        (Pat::Or(cases), other) | (other, Pat::Or(cases)) => {
            cases.cases.iter().all(|case| are_disjoint(case, other))
        }
        (Pat::Paren(inner), other) | (other, Pat::Paren(inner)) => are_disjoint(&inner.pat, other),
        (Pat::Reference(inner), other) | (other, Pat::Reference(inner)) => {
            are_disjoint(&inner.pat, other)
        }
        (Pat::Lit(a), Pat::Lit(b)) => literal(&a.lit)
            .zip(literal(&b.lit))
            .is_some_and(|(a, b)| a != b),
        _ if variant_name(a)
            .zip(variant_name(b))
            .is_some_and(|(a, b)| a != b) =>
        {
            true
        }
        (Pat::TupleStruct(a), Pat::TupleStruct(b)) => {
            let len = a.elems.len() + b.elems.len();
            let has_rest =
                |pats: &Punctuated<Pat, _>| pats.iter().any(|it| matches!(it, Pat::Rest(_)));
            let len = [&a.elems, &b.elems]
                .into_iter()
                .find(|pats| !has_rest(pats))
                .map_or(len, Punctuated::len);
            let others = positional(&b.elems, len);
            positional(&a.elems, len).iter().any(|(place, a)| {
                let mut same = others.iter().filter(|(other, _)| other == place);
                same.any(|(_, b)| are_disjoint(a, b))
            })
        }
        (Pat::Struct(a), Pat::Struct(b)) => a.fields.iter().any(|a| {
            let mut same = b.fields.iter().filter(|b| b.member == a.member);
            same.any(|b| are_disjoint(&a.pat, &b.pat))
        }),
        _ => false,
    }
}

/// A text that is equal for equal literals of one type.
fn literal(literal: &syn::Lit) -> Option<String> {
    Some(match literal {
        syn::Lit::Str(it) => it.value(),
        syn::Lit::Char(it) => it.value().to_string(),
        syn::Lit::Bool(it) => it.value.to_string(),
        syn::Lit::Int(it) => it.base10_parse::<i128>().ok()?.to_string(),
        _ => return None,
    })
}

/// The name of a variant, if it is written as one: two `CONSTANTS` may well be equal.
fn variant_name(pat: &Pat) -> Option<String> {
    let name = match pat {
        Pat::Ident(it) => &it.ident,
        Pat::Path(it) => &it.path.segments.last()?.ident,
        Pat::TupleStruct(it) => &it.path.segments.last()?.ident,
        Pat::Struct(it) => &it.path.segments.last()?.ident,
        _ => return None,
    };
    let name = name.to_string();
    (name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)).then_some(name)
}
