//! The options of `#[syntax(...)]`.

use crate::errors::Errors;
use crate::options::{Site, Vocabulary, Written, one_or_list, parse_with, parsed};
use darling::FromMeta;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Expr, LitStr, Meta, Path, Result};

pub const OF_A_STRUCT: Site<'_> = Site {
    name: "on a struct, `#[syntax]`",
    words: &["kind", "token", "other", "missing", "crate"],
};
pub const OF_AN_ENUM: Site<'_> = Site {
    name: "each variant says what it stands for, so on an enum `#[syntax]`",
    words: &["crate"],
};
pub const OF_A_VARIANT: Site<'_> = Site {
    name: "on a variant, `#[syntax]`",
    words: &["kind", "token", "other", "missing", "skip"],
};
pub const OF_A_FIELD: Site<'_> = Site {
    name: "on a field, `#[syntax]`",
    words: &["field", "in", "after", "kind", "token", "with", "default"],
};

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct Options {
    #[darling(with = names)]
    pub after: Vec<Name>,
    #[darling(rename = "crate")]
    pub krate: Option<Path>,
    pub default: bool,
    /// `None` also for a bare `field`.
    #[darling(with = field_name)]
    pub field: Option<LitStr>,
    #[darling(rename = "in", with = names)]
    pub inside: Vec<Name>,
    #[darling(rename = "kind", with = names)]
    pub kinds: Vec<Name>,
    pub missing: bool,
    pub other: bool,
    pub skip: bool,
    #[darling(rename = "token", with = names)]
    pub tokens: Vec<Name>,
    #[darling(with = function)]
    pub with: Option<Expr>,
    #[darling(skip)]
    pub written: Written,
}

impl Vocabulary for Options {
    const EXAMPLES: &[&str] = &[
        r#"after = "else""#,
        "crate = my_facade::ag_runtime",
        "default",
        "field",
        r#"field = "body""#,
        r#"in = "argument_list""#,
        r#"kind = "identifier""#,
        "missing",
        "other",
        "skip",
        r#"token = "+""#,
        "with = |piece| piece.text().len()",
    ];

    fn if_repeated(word: &str) -> Option<String> {
        Some(match word {
            "kind" | "token" | "in" | "after" => format!("write `{word} = [a, b]`"),
            _ => "remove one".into(),
        })
    }
}

/// The name of a kind.
pub enum Name {
    Written(LitStr),
    /// `SyntaxKind::Plus`
    Value(Path),
}

impl Options {
    pub fn parse(attributes: &[Attribute], site: Site<'_>, errors: &mut Errors) -> Self {
        let (mut lists, mut garbled) = (Vec::new(), false);
        for attribute in attributes.iter().filter(|it| it.path().is_ident("syntax")) {
            match &attribute.meta {
                Meta::List(list) if !list.tokens.is_empty() => lists.push(list.tokens.clone()),
                _ => {
                    errors.on(attribute, format!("expected options: {}", site.takes()));
                    garbled = true;
                }
            }
        }
        let (options, mut written) = site.read(lists, errors);
        written.garbled |= garbled;
        Self { written, ..options }
    }
}

fn names(option: &Meta) -> darling::Result<Vec<Name>> {
    parse_with(option, |input| one_or_list(input, Name::parse))
}

fn field_name(option: &Meta) -> darling::Result<Option<LitStr>> {
    match option {
        Meta::Path(_) => Ok(None),
        _ => parsed(option),
    }
}

fn function(option: &Meta) -> darling::Result<Option<Expr>> {
    parse_with(option, |input| match input.peek(LitStr) {
        true => Err(input.error("expected a function, without quotes")),
        false => input.parse().map(Some),
    })
}

impl Parse for Name {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.peek(LitStr) {
            return input.parse().map(Self::Written);
        }
        let span = input.span();
        let message = "expected the name of a kind in quotes, or the path of a kind";
        input
            .parse()
            .map(Self::Value)
            .map_err(|_| Error::new(span, message))
    }
}

impl ToTokens for Name {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Written(text) => text.to_tokens(tokens),
            Self::Value(path) => path.to_tokens(tokens),
        }
    }
}
