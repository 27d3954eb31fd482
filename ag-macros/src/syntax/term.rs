//! An `on` pattern in the form by which the runtime tells the more specific of two.

use super::pattern::{Position, alternatives, is_binding};
use quote::ToTokens;
use syn::{Expr, Lit, Pat, RangeLimits};

/// Each `|` inside a pattern multiplies its terms. Past this many, it goes by its text.
const MOST_TERMS: usize = 256;

/// A pattern without `|`.
#[derive(Clone)]
pub enum Term {
    Any,
    /// Integers or characters, with both ends.
    Range(i128, i128),
    /// A name, and the fields that are tested.
    Case(String, Vec<(String, Term)>),
}

/// `pattern` matches what any of these does.
pub fn terms(pattern: &Pat) -> Vec<Term> {
    read(pattern).unwrap_or_else(|| {
        let text = pattern.to_token_stream().to_string();
        vec![Term::Case(text, Vec::new())]
    })
}

fn read(pattern: &Pat) -> Option<Vec<Term>> {
    let term = match pattern {
        Pat::Or(or) => return Some(or.cases.iter().flat_map(terms).collect()),
        Pat::Paren(paren) => return read(&paren.pat),
        Pat::Reference(reference) => return read(&reference.pat),
        Pat::Ident(name) if let Some((_, inner)) = &name.subpat => return read(inner),
        Pat::Ident(name) if is_binding(&name.ident) => Term::Any,
        Pat::Wild(_) | Pat::Rest(_) => Term::Any,
        Pat::Lit(literal) => number(&literal.lit).map(|it| Term::Range(it, it))?,
        Pat::Range(range) => {
            let bound = |end: &Expr| match end {
                Expr::Lit(literal) => number(&literal.lit),
                _ => None,
            };
            let beyond = i128::from(matches!(range.limits, RangeLimits::HalfOpen(_)));
            let last = |end| bound(end)?.checked_sub(beyond);
            Term::Range(
                range.start.as_deref().map_or(Some(i128::MIN), bound)?,
                range.end.as_deref().map_or(Some(i128::MAX), last)?,
            )
        }
        _ => return cases(pattern),
    };
    Some(vec![term])
}

/// A variant or a tuple, once for each choice among the terms of its fields.
fn cases(pattern: &Pat) -> Option<Vec<Term>> {
    let whole = alternatives(pattern).pop()?;
    let is_tuple = matches!(pattern, Pat::Tuple(_));
    let name = whole.variant.or(is_tuple.then(String::new))?;
    let mut choices = vec![Vec::new()];
    for (position, part) in whole.fields {
        let field = match position {
            Position::Named(name) => name,
            Position::FromEnd(place) => format!("-{place}"),
        };
        let parts = terms(part);
        if parts.iter().any(|it| matches!(it, Term::Any)) {
            continue;
        }
        if choices.len() * parts.len() > MOST_TERMS {
            return None;
        }
        let with =
            |so_far: &Vec<_>, part: &Term| [&so_far[..], &[(field.clone(), part.clone())]].concat();
        choices = (choices.iter())
            .flat_map(|so_far| parts.iter().map(|part| with(so_far, part)))
            .collect();
    }
    let term = |fields: Vec<_>| match is_tuple && fields.is_empty() {
        true => Term::Any,
        false => Term::Case(name.clone(), fields),
    };
    Some(choices.into_iter().map(term).collect())
}

fn number(literal: &Lit) -> Option<i128> {
    match literal {
        Lit::Int(int) => int.base10_parse().ok(),
        Lit::Char(char) => Some(u32::from(char.value()).into()),
        Lit::Byte(byte) => Some(byte.value().into()),
        _ => None,
    }
}
