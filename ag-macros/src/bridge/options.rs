//! The options of `#[syntax(...)]`.

use crate::errors::{Errors, list, nearest};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Ident, LitStr, Meta, Path, Result, Token, bracketed, token};

/// Every option word, with an example of its use.
const EXAMPLES: &[(&str, &str)] = &[
    ("after", r#"after = "else""#),
    ("crate", "crate = my_facade::ag_runtime"),
    ("default", "default"),
    ("field", r#"field = "body""#),
    ("in", r#"in = "argument_list""#),
    ("kind", r#"kind = "identifier""#),
    ("missing", "missing"),
    ("other", "other"),
    ("token", r#"token = "+""#),
    ("with", "with = |piece| piece.text().len()"),
];

/// What `#[syntax]` is on.
#[derive(Clone, Copy)]
pub enum Site {
    Struct,
    Enum,
    Variant,
    Field,
}

#[derive(Default)]
pub struct Options {
    pub after: Vec<Name>,
    pub krate: Option<Path>,
    /// `None` also for a bare `field`.
    pub field: Option<LitStr>,
    pub inside: Vec<Name>,
    pub kinds: Vec<Name>,
    pub tokens: Vec<Name>,
    pub with: Option<Expr>,
    /// The words that were written.
    pub given: Vec<Ident>,
    /// Whether something could not be read. It may have been meant as an option that now seems to
    /// be missing.
    pub garbled: bool,
}

/// The name of a kind.
pub enum Name {
    Written(LitStr),
    /// `SyntaxKind::Plus`
    Value(Path),
}

impl Site {
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::Struct => &["kind", "token", "other", "missing", "crate"],
            Self::Enum => &["crate"],
            Self::Variant => &["kind", "token", "other", "missing"],
            Self::Field => &["field", "in", "after", "kind", "token", "with", "default"],
        }
    }

    fn takes(self) -> String {
        let site = match self {
            Self::Struct => "a struct",
            Self::Enum => return "on an enum, `#[syntax]` takes only `crate`; each variant says what it stands for".into(),
            Self::Variant => "a variant",
            Self::Field => "a field",
        };
        format!("on {site}, `#[syntax]` takes {}", list(self.words(), "and"))
    }
}

impl Options {
    pub fn parse(attributes: &[Attribute], site: Site, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|it| it.path().is_ident("syntax")) {
            let parser = |input: ParseStream<'_>| {
                while !input.is_empty() {
                    options.parse_one(input, site)?;
                }
                Ok(())
            };
            let parsed = match &attribute.meta {
                Meta::List(list) if !list.tokens.is_empty() => list.parse_args_with(parser),
                _ => Err(Error::new_spanned(
                    attribute,
                    format!("expected options: {}", site.takes()),
                )),
            };
            options.garbled |= errors.keep(parsed).is_none();
        }
        options
    }

    /// Where `word` was written.
    pub fn word(&self, word: &str) -> Option<&Ident> {
        self.given.iter().find(|given| *given == word)
    }

    /// The first of `words` that was written.
    pub fn any_of(&self, words: &[&str]) -> Option<&Ident> {
        (self.given.iter()).find(|given| words.iter().any(|word| given == word))
    }

    fn parse_one(&mut self, input: ParseStream<'_>, site: Site) -> Result<()> {
        if !input.peek(Ident::peek_any) {
            return Err(input.error(format!("expected an option: {}", site.takes())));
        }
        let written = Ident::parse_any(input)?;
        let word = written.to_string();
        let fail = |message: String| Err(Error::new(written.span(), message));
        let Some(example) = example(&word).filter(|_| site.words().contains(&&*word)) else {
            return fail(unknown(&word, site));
        };
        if self.word(&word).is_some() {
            let cure = match &*word {
                "kind" | "token" | "in" | "after" => format!("write `{word} = [a, b]`"),
                _ => "remove one".into(),
            };
            return fail(format!("`{word}` is given twice; {cure}"));
        }
        self.given.push(written.clone());

        let is_bare = input.is_empty() || input.peek(Token![,]);
        if example == word {
            if !is_bare {
                return fail(format!("`{word}` takes no value; write just `{word}`"));
            }
        } else if !(is_bare && word == "field") {
            if input.parse::<Option<Token![=]>>()?.is_none() || input.is_empty() {
                return fail(format!("`{word}` needs a value, as in `{example}`"));
            }
            self.parse_value(&word, input).map_err(|error| {
                Error::new(error.span(), format!("{error}; write it as in `{example}`"))
            })?;
        }
        if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            return Err(input.error(format!("expected `,` after the option `{word}`")));
        }
        Ok(())
    }

    fn parse_value(&mut self, word: &str, input: ParseStream<'_>) -> Result<()> {
        match word {
            "after" => self.after = names(input)?,
            "crate" => self.krate = Some(Path::parse_mod_style(input)?),
            "field" => self.field = Some(input.parse()?),
            "in" => self.inside = names(input)?,
            "kind" => self.kinds = names(input)?,
            "token" => self.tokens = names(input)?,
            _ if input.peek(LitStr) => {
                return Err(input.error("expected a function, without quotes"));
            }
            _ => self.with = Some(input.parse()?),
        }
        Ok(())
    }
}

fn names(input: ParseStream<'_>) -> Result<Vec<Name>> {
    if !input.peek(token::Bracket) {
        return Ok(vec![input.parse()?]);
    }
    let content;
    let brackets = bracketed!(content in input);
    let names = Punctuated::<Name, Token![,]>::parse_terminated(&content)?;
    if names.is_empty() {
        return Err(Error::new(brackets.span.join(), "this list is empty"));
    }
    Ok(names.into_iter().collect())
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

fn example(word: &str) -> Option<&'static str> {
    let entry = EXAMPLES.iter().find(|(known, _)| *known == word);
    entry.map(|(_, example)| *example)
}

fn unknown(word: &str, site: Site) -> String {
    if example(word).is_some() {
        format!("`{word}` does not apply here: {}", site.takes())
    } else if let Some(near) = nearest(word, site.words().iter().copied()) {
        format!("unknown option `{word}`; did you mean `{near}`?")
    } else {
        format!("unknown option `{word}`: {}", site.takes())
    }
}
