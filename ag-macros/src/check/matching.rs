//! `match self` on a handle, for which rustc would only say that the types differ.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::Error;

/// Puts an error in the place of each `self` that is matched against a variant. Its type is then
/// unknown, so the compiler adds nothing.
pub fn variants_of_self(item: TokenStream) -> TokenStream {
    replace_in(&item, 0).unwrap_or(item)
}

/// `None` if nothing is replaced. `depth` is 1 among the members of the aspect.
fn replace_in(stream: &TokenStream, depth: usize) -> Option<TokenStream> {
    let mut tokens = Vec::from_iter(stream.clone());
    let (mut is_changed, mut in_other_item) = (false, false);
    for at in 0..tokens.len() {
        let (before, after) = (&tokens[..at], &tokens[at + 1..]);
        let replacement = match &tokens[at] {
            // A function in a body has a `self` of its own.
            TokenTree::Ident(word) if depth > 1 && word == "fn" => {
                in_other_item |= matches!(after.first(), Some(TokenTree::Ident(_)));
                None
            }
            TokenTree::Group(group) if in_other_item => {
                in_other_item = group.delimiter() != Delimiter::Brace;
                None
            }
            TokenTree::Ident(this) if this == "self" => {
                pattern(before, after).and_then(|pattern| refusal(this, &pattern))
            }
            TokenTree::Group(group) => {
                let replaced =
                    in_matches(before, group).or_else(|| replace_in(&group.stream(), depth + 1));
                replaced.map(|stream| {
                    let mut new = Group::new(group.delimiter(), stream);
                    new.set_span(group.span());
                    new.into()
                })
            }
            _ => None,
        };
        if let Some(replacement) = replacement {
            if is(&tokens[at], "self") && is(&tokens[at - 1], "match") {
                // Variables of the arms would have the types of a plain node's fields.
                tokens[at + 1] = Group::new(Delimiter::Brace, quote!(_ => #replacement)).into();
            }
            (tokens[at], is_changed) = (replacement, true);
        }
    }
    is_changed.then(|| tokens.into_iter().collect())
}

/// The tokens from the start of the pattern that a `self` between these is matched against.
fn pattern(before: &[TokenTree], after: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let (last, earlier) = before.split_last()?;
    match after.first()? {
        TokenTree::Group(arms) if arms.delimiter() == Delimiter::Brace && is(last, "match") => {
            Some(arms.stream().into_iter().collect())
        }
        next if is(last, "=") && ends_scrutinee(next) => {
            let start = earlier
                .iter()
                .rposition(|it| is(it, "let") || is(it, ";") || is(it, "="))?;
            is(&earlier[start], "let").then(|| earlier[start + 1..].to_vec())
        }
        _ => None,
    }
}

fn ends_scrutinee(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace)
        || is(token, "else")
        || is(token, "&")
}

/// `matches!(self, Expr::Num(_))`
fn in_matches(before: &[TokenTree], arguments: &Group) -> Option<TokenStream> {
    before
        .last_chunk()
        .filter(|[name, bang]| is(bang, "!") && is(name, "matches"))?;
    let mut tokens = Vec::from_iter(arguments.stream());
    tokens[0] = match &tokens[..] {
        [TokenTree::Ident(this), comma, pattern @ ..] if this == "self" && is(comma, ",") => {
            refusal(this, pattern)?
        }
        _ => return None,
    };
    Some(tokens.into_iter().collect())
}

/// An error, if the pattern begins with a path such as `Expr::Num`.
fn refusal(this: &Ident, pattern: &[TokenTree]) -> Option<TokenTree> {
    let mut path = Vec::new();
    let mut rest = pattern;
    while let [TokenTree::Ident(segment), tail @ ..] = rest {
        path.push(segment.to_string());
        match tail {
            [first, second, tail @ ..] if is(first, ":") && is(second, ":") => rest = tail,
            _ => break,
        }
    }
    let [ty, variant] = path.last_chunk()?;
    let node = ty
        .strip_suffix("View")
        .or(ty.strip_suffix("Ref"))
        .unwrap_or(ty);
    let example = match node {
        "Self" => String::new(),
        _ => format!(", such as `{node}View::{variant}`"),
    };
    let message = format!(
        "`self` is a handle, which has no variants; match `self.view()` against those of its view{example}"
    );
    let error = Error::new(this.span(), message).into_compile_error();
    Some(Group::new(Delimiter::Parenthesis, error).into())
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(sign) => text.chars().eq([sign.as_char()]),
        _ => false,
    }
}
