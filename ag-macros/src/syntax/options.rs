//! The options of an aspect and its markers. A word has one meaning and one form, whichever marker
//! it is on.

use crate::errors::Errors;
use crate::options::{Site, Vocabulary, Written, one_or_list, parse_with, parsed};
use darling::FromMeta;
use darling::util::Flag;
use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, LitInt, Meta, Pat, Path, Result, Token, Type};

/// The options given to one marker.
#[derive(Default, FromMeta)]
#[darling(default)]
pub struct Options {
    pub asker: Option<Ident>,
    #[darling(with = parsed)]
    pub bottom: Option<Expr>,
    pub by_ref: Flag,
    #[darling(with = parsed)]
    pub child: Option<Children>,
    #[darling(with = |it| parse_with(it, |input| one_or_list(input, attribute_path)))]
    pub contributes: Vec<Path>,
    #[darling(rename = "crate")]
    pub krate: Option<Path>,
    pub each: Flag,
    #[darling(with = |it| parse_with(it, |input| one_or_list(input, Type::parse)))]
    pub extends: Vec<Type>,
    pub index: Option<Ident>,
    pub input: Flag,
    #[darling(with = parsed)]
    pub instead_of: Option<Children>,
    pub item: Option<Type>,
    #[darling(with = |it| parse_with(it, |input| input.parse::<LitInt>()?.base10_parse()))]
    pub layer: i32,
    pub leaving: Option<Ident>,
    #[darling(with = parsed)]
    pub on: Option<On>,
    #[darling(with = parsed)]
    pub op: Option<Expr>,
    pub open: Flag,
    #[darling(with = parsed)]
    pub over: Option<Expr>,
    #[darling(with = parsed)]
    pub recover: Option<Expr>,
    pub root: Option<Type>,
    #[darling(with = parsed)]
    pub same: Option<Expr>,
    #[darling(with = bare_strategy)]
    pub strategy: Option<(Strategy, Span)>,
    #[darling(with = parsed)]
    pub to: Option<Expr>,
    pub uncached: Flag,
    #[darling(with = parsed)]
    pub when: Option<Expr>,
    #[darling(skip)]
    pub written: Written,
}

impl Vocabulary for Options {
    const EXAMPLES: &[&str] = &[
        "asker = child",
        "bottom = false",
        "by_ref",
        "child = body",
        "contributes = [DeclRef::uses]",
        "crate = my_facade::ag_runtime",
        "each",
        "extends = ExprRef",
        "index = position",
        "input",
        "instead_of = body",
        "item = String",
        "layer = 1",
        "leaving = address",
        "on = ExprView::Var(name)",
        "op = Vec::push",
        "open",
        "over = ProjectRef::files",
        "recover = Err(Cyclic)",
        "root = Function",
        "same = |a, b| a.iter().eq(b)",
        "strategy = early",
        "to = self.decl()",
        "uncached",
        "when = self.is_unused()",
    ];
    const MARKERS: &[&str] = MODIFIERS;
}

/// The markers that add to a declaration.
pub(super) const MODIFIERS: &[&str] = &["circular", "higher_order", "decorate"];

/// The value of `on`.
pub struct On {
    pattern: Pat,
    /// It is read only to be refused.
    guard: Option<Token![if]>,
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
    /// `name` is what messages call the marker, and `words` are the options that it takes.
    pub fn parse(tokens: TokenStream, name: &str, words: &[&str], errors: &mut Errors) -> Self {
        let (options, written) = Site { name, words }.read([tokens], errors);
        let mut options = Self { written, ..options };
        if let Some(guard) = options.on.as_ref().and_then(|on| on.guard) {
            let cure = match words.contains(&"when") {
                true => "put the condition in `when = ...`",
                false => "test the condition in the body",
            };
            errors.on(guard, format!("an `on` pattern has no guard; {cure}"));
            options.written.garbled = true;
        }
        options
    }

    pub fn take_pattern(&mut self) -> Option<Pat> {
        self.on.take().map(|on| on.pattern)
    }
}

impl Parse for On {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard: Option<_> = input.parse()?;
        if guard.is_some() {
            input.parse::<Expr>()?;
        }
        Ok(Self { pattern, guard })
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

/// darling knows the names, but would want them in quotes.
fn bare_strategy(option: &Meta) -> darling::Result<Option<(Strategy, Span)>> {
    parse_with(option, |input| {
        let span = input.span();
        let name = input.parse::<Option<Ident>>()?.map(|name| name.to_string());
        let strategy = name.and_then(|name| Strategy::from_string(&name).ok());
        let message = "expected `two_phase`, `early`, `one_phase` or `naive`";
        Ok(Some((
            strategy.ok_or_else(|| Error::new(span, message))?,
            span,
        )))
    })
}
