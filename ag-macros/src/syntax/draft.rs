//! The marked methods of an aspect, read so loosely that half-typed options are kept.

use super::function::Function;
use super::markers;
use super::options::Options;
use crate::options::{Vocabulary, is};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::Meta;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};

pub struct Draft {
    /// As written, without its markers.
    pub function: Function,
    pub markers: Vec<DraftMarker>,
}

pub struct DraftMarker {
    pub name: &'static str,
    pub options: Vec<DraftOption>,
}

pub struct DraftOption {
    /// Empty for what comes before the options, like the collection of `#[contributes]`.
    pub word: String,
    pub value: Vec<TokenTree>,
}

impl Draft {
    /// Those in an `impl` or a trait.
    pub fn all_in(item: &TokenStream) -> Vec<Self> {
        let members = match item.clone().into_iter().last() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                group.stream()
            }
            _ => return Vec::new(),
        };
        let mut drafts = Vec::new();
        let parser = |input: ParseStream<'_>| {
            while !input.is_empty() {
                let ahead = input.fork();
                if let Ok(function) = ahead.parse() {
                    input.advance_to(&ahead);
                    drafts.push(Self::new(function));
                } else {
                    input.parse::<TokenTree>()?;
                }
            }
            Ok(())
        };
        // What cannot be read is reported when the aspect is.
        let _ = parser.parse2(members);
        drafts.retain(|draft| !draft.markers.is_empty());
        drafts
    }

    fn new(mut function: Function) -> Self {
        let markers = markers::take(&mut function.attrs)
            .into_iter()
            .map(|marker| DraftMarker {
                name: marker.name,
                options: match marker.attribute.meta {
                    Meta::List(list) => options(&Vec::from_iter(list.tokens)),
                    _ => Vec::new(),
                },
            });
        Self {
            markers: markers.collect(),
            function,
        }
    }

    pub fn has_marker(&self, name: &str) -> bool {
        self.markers.iter().any(|marker| marker.name == name)
    }

    pub fn options(&self) -> impl Iterator<Item = &DraftOption> {
        self.markers.iter().flat_map(|marker| &marker.options)
    }
}

/// A value may hold commas of its own, so only a known word after one begins an option.
fn options(mut tokens: &[TokenTree]) -> Vec<DraftOption> {
    let mut options = Vec::new();
    while !tokens.is_empty() {
        let (word, rest) = option_start(tokens).unwrap_or((String::new(), tokens));
        let ends_value = |&at: &usize| {
            is(&rest[at], ',') && (at + 1 == rest.len() || option_start(&rest[at + 1..]).is_some())
        };
        let end = (0..rest.len()).find(ends_value).unwrap_or(rest.len());
        options.push(DraftOption {
            word,
            value: rest[..end].to_vec(),
        });
        tokens = rest.get(end + 1..).unwrap_or_default();
    }
    options
}

/// The word that `tokens` begin with, and what follows its `=`.
fn option_start(tokens: &[TokenTree]) -> Option<(String, &[TokenTree])> {
    let (TokenTree::Ident(word), rest) = tokens.split_first()? else {
        return None;
    };
    let rest = match rest {
        [TokenTree::Punct(first), second, ..]
            if first.spacing() == Spacing::Joint && is(second, '=') =>
        {
            return None;
        }
        [first, value @ ..] if is(first, '=') => value,
        [first, ..] if !is(first, ',') => return None,
        flag => flag,
    };
    Some((word.to_string(), rest)).filter(|(word, _)| Options::has(word))
}
