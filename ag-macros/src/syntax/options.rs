//! The options of all markers. A word has one meaning and one form, whichever marker it is on.
//!
//! Most values are read with syn: darling takes no patterns or generic types, and would read
//! `bottom = "x"` as code.

use crate::errors::{Errors, list, nearest};
use darling::FromMeta;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Ident, LitInt, Pat, Path, Result, Token, Type, bracketed, token};

/// Every option word, with an example of its use.
const EXAMPLES: &[(&str, &str)] = &[
    ("asker", "asker = child"),
    ("bottom", "bottom = false"),
    ("by_ref", "by_ref"),
    ("child", "child = body"),
    ("contributes", "contributes = [DeclRef::uses]"),
    ("crate", "crate = my_facade::ag_runtime"),
    ("each", "each"),
    ("extends", "extends = ExprRef"),
    ("index", "index = position"),
    ("input", "input"),
    ("instead_of", "instead_of = body"),
    ("item", "item = String"),
    ("layer", "layer = 1"),
    ("leaving", "leaving = address"),
    ("on", "on = ExprView::Var(name)"),
    ("op", "op = Vec::push"),
    ("open", "open"),
    ("over", "over = ProjectRef::files"),
    ("recover", "recover = Err(Cyclic)"),
    ("root", "root = Function"),
    ("same", "same = |a, b| a.iter().eq(b)"),
    ("strategy", "strategy = early"),
    ("to", "to = self.decl()"),
    ("uncached", "uncached"),
    ("when", "when = self.is_unused()"),
];

/// The options given to one marker.
#[derive(Default)]
pub struct Options {
    pub asker: Option<Ident>,
    pub bottom: Option<Expr>,
    pub by_ref: Option<Span>,
    pub child: Option<Children>,
    pub contributes: Vec<Path>,
    pub krate: Option<Path>,
    pub each: Option<Span>,
    pub extends: Vec<Type>,
    pub index: Option<Ident>,
    pub input: Option<Span>,
    pub instead_of: Option<Children>,
    pub item: Option<Type>,
    pub layer: Option<i32>,
    pub leaving: Option<Ident>,
    pub on: Option<Pat>,
    pub op: Option<Expr>,
    pub open: Option<Span>,
    pub over: Option<Expr>,
    pub recover: Option<Expr>,
    pub root: Option<Type>,
    pub same: Option<Expr>,
    pub strategy: Option<(Strategy, Span)>,
    pub to: Option<Expr>,
    pub uncached: Option<Span>,
    pub when: Option<Expr>,
    /// The words that were written, with good values or not.
    given: Vec<Ident>,
    /// Whether something could not be read. It may have been meant as an option that now seems to
    /// be missing.
    pub garbled: bool,
}

/// The children that an inherited equation is for, or that new nodes stand in for.
#[derive(Clone)]
pub enum Children {
    /// `child = _`
    All,
    /// Fields, higher-order attributes or bindings of `on`.
    Named(Vec<Ident>),
}

/// How a collection finds its contributions.
#[derive(Clone, Copy, PartialEq, Eq, FromMeta)]
#[darling(rename_all = "snake_case")]
pub enum Strategy {
    TwoPhase,
    Early,
    OnePhase,
    Naive,
}

impl Options {
    /// Reads `word, word = value, ...`. `owner` names the marker in messages.
    pub fn parse(tokens: TokenStream, owner: &str, allowed: &[&str], errors: &mut Errors) -> Self {
        let mut options = Self::default();
        let parser = |input: ParseStream<'_>| {
            while !input.is_empty() {
                if let Err(error) = options.parse_one(input, owner, allowed) {
                    errors.push(error);
                    options.garbled = true;
                    skip_to_next_option(input, allowed)?;
                }
            }
            Ok(())
        };
        // A value that failed inside brackets leaves tokens there; it has been reported.
        if let Err(error) = parser.parse2(tokens)
            && !options.garbled
        {
            errors.push(error);
            options.garbled = true;
        }
        options
    }

    /// Where `word` was written.
    pub fn word(&self, word: &str) -> Option<&Ident> {
        self.given.iter().find(|given| *given == word)
    }

    fn parse_one(&mut self, input: ParseStream<'_>, owner: &str, allowed: &[&str]) -> Result<()> {
        if !input.peek(Ident::peek_any) {
            return Err(input.error(format!("expected an option: {}", takes(owner, allowed))));
        }
        let written = Ident::parse_any(input)?;
        let word = written.to_string();
        let fail = |message: String| Error::new(written.span(), message);
        if !allowed.contains(&word.as_str()) {
            return Err(fail(unknown(&word, owner, allowed)));
        }
        if self.word(&word).is_some() {
            return Err(fail(format!("`{word}` is given twice; remove one")));
        }
        self.given.push(written.clone());

        let example = example(&word).unwrap_or_default();
        let is_flag = example == word;
        if is_flag {
            self.set_flag(&word, written.span());
            if input.peek(Token![=]) || input.peek(token::Paren) {
                return Err(fail(format!(
                    "`{word}` takes no value; write just `{word}`"
                )));
            }
        } else {
            let has_equals = input.parse::<Option<Token![=]>>()?.is_some();
            if !has_equals || input.is_empty() || input.peek(Token![,]) {
                return Err(fail(format!("`{word}` needs a value, as in `{example}`")));
            }
            self.parse_value(&word, input).map_err(|error| {
                let ran_out = input.is_empty() && error.to_string().contains("end of input");
                let span = if ran_out {
                    written.span()
                } else {
                    error.span()
                };
                Error::new(span, format!("{error}; write it as in `{example}`"))
            })?;
        }

        if word == "on" && input.peek(Token![if]) {
            return Err(input.error(if allowed.contains(&"when") {
                "an `on` pattern has no guard; put the condition in `when = ...`"
            } else {
                "an `on` pattern has no guard; test the condition in the body"
            }));
        }
        if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            return Err(input.error(format!("expected `,` after the option `{word}`")));
        }
        Ok(())
    }

    fn set_flag(&mut self, word: &str, span: Span) {
        match word {
            "by_ref" => self.by_ref = Some(span),
            "each" => self.each = Some(span),
            "input" => self.input = Some(span),
            "open" => self.open = Some(span),
            _ => self.uncached = Some(span),
        }
    }

    fn parse_value(&mut self, word: &str, input: ParseStream<'_>) -> Result<()> {
        match word {
            "asker" => self.asker = Some(input.parse()?),
            "bottom" => self.bottom = Some(input.parse()?),
            "child" => self.child = Some(input.parse()?),
            "contributes" => self.contributes = one_or_list(input, attribute_path)?,
            "crate" => self.krate = Some(Path::parse_mod_style(input)?),
            "extends" => self.extends = one_or_list(input, Type::parse)?,
            "index" => self.index = Some(input.parse()?),
            "instead_of" => self.instead_of = Some(input.parse()?),
            "item" => self.item = Some(input.parse()?),
            "layer" => self.layer = Some(input.parse::<LitInt>()?.base10_parse()?),
            "leaving" => self.leaving = Some(input.parse()?),
            "on" => self.on = Some(Pat::parse_multi_with_leading_vert(input)?),
            "op" => self.op = Some(input.parse()?),
            "recover" => self.recover = Some(input.parse()?),
            "over" => self.over = Some(input.parse()?),
            "root" => self.root = Some(input.parse()?),
            "same" => self.same = Some(input.parse()?),
            "strategy" => self.strategy = Some(strategy(input)?),
            "to" => self.to = Some(input.parse()?),
            _ => self.when = Some(input.parse()?),
        }
        Ok(())
    }
}

impl Children {
    /// Empty for `_`.
    pub fn names(&self) -> &[Ident] {
        match self {
            Self::All => &[],
            Self::Named(names) => names,
        }
    }
}

impl Parse for Children {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.parse::<Option<Token![_]>>()?.is_some() {
            return Ok(Self::All);
        }
        let name = |input: ParseStream<'_>| match input.peek(Ident) {
            true => input.parse(),
            false => Err(input.error("expected the name of a child, a `[list]` of names, or `_`")),
        };
        one_or_list(input, name).map(Self::Named)
    }
}

/// Reads `XRef::attribute`.
pub(super) fn attribute_path(input: ParseStream<'_>) -> Result<Path> {
    let path: Path = input.parse()?;
    if path.segments.len() < 2 {
        let message = "expected a collection, after the handle that has it";
        return Err(Error::new_spanned(path, message));
    }
    Ok(path)
}

fn one_or_list<T>(input: ParseStream<'_>, one: fn(ParseStream<'_>) -> Result<T>) -> Result<Vec<T>> {
    if !input.peek(token::Bracket) {
        return Ok(vec![one(input)?]);
    }
    let content;
    let brackets = bracketed!(content in input);
    let items = Punctuated::<T, Token![,]>::parse_terminated_with(&content, one)?;
    if items.is_empty() {
        return Err(Error::new(brackets.span.join(), "this list is empty"));
    }
    Ok(items.into_iter().collect())
}

fn strategy(input: ParseStream<'_>) -> Result<(Strategy, Span)> {
    let span = input.span();
    let name = input.parse::<Option<Ident>>()?.map(|name| name.to_string());
    let strategy = name.and_then(|name| Strategy::from_string(&name).ok());
    let message = "expected `two_phase`, `early`, `one_phase` or `naive`";
    Ok((strategy.ok_or_else(|| Error::new(span, message))?, span))
}

/// A value may hold commas of its own (`Map<K, V>`), so only a known word after one counts.
fn skip_to_next_option(input: ParseStream<'_>, allowed: &[&str]) -> Result<()> {
    while !input.is_empty() {
        let skipped: TokenTree = input.parse()?;
        let after_comma = matches!(skipped, TokenTree::Punct(punct) if punct.as_char() == ',');
        let next = input.cursor().ident();
        if after_comma && next.is_some_and(|(word, _)| allowed.iter().any(|known| word == known)) {
            break;
        }
    }
    Ok(())
}

pub(super) fn is_option_word(word: &str) -> bool {
    example(word).is_some()
}

fn example(word: &str) -> Option<&'static str> {
    let entry = EXAMPLES.iter().find(|(known, _)| *known == word);
    entry.map(|(_, example)| *example)
}

fn takes(owner: &str, allowed: &[&str]) -> String {
    format!("{owner} takes {}", list(allowed, "and"))
}

fn unknown(word: &str, owner: &str, allowed: &[&str]) -> String {
    let takes = takes(owner, allowed);
    if matches!(word, "circular" | "higher_order" | "decorate") {
        format!("`{word}` is not an option but a marker; write `#[{word}]` on a line of its own")
    } else if example(word).is_some() {
        format!("`{word}` does not apply here: {takes}")
    } else if let Some(near) = nearest(word, allowed.iter().copied()) {
        format!("unknown option `{word}`; did you mean `{near}`?")
    } else {
        format!("unknown option `{word}`: {takes}")
    }
}
