//! Reads `word, word = value, ...` into a struct that derives darling's `FromMeta`.
//!
//! darling turns values into fields. This module cuts the list into options, since darling would
//! end `item = Map<K, V>` at its comma. It also words the errors, and keeps the good options beside
//! a bad one, so that one mistake gets one message.

use crate::errors::{Errors, list, nearest};
use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Ident, LitStr, Meta, MetaNameValue, Result, Token, bracketed, token};

/// A struct of options. All its fields are optional.
pub trait Vocabulary: FromMeta + Default {
    /// Each option as it might be written: `by_ref`, or `root = Function`. One that may stand with
    /// or without a value has both.
    const EXAMPLES: &[&str];
    /// Words that are easily taken for options, but are markers.
    const MARKERS: &[&str] = &[];

    /// The cure for an option that is given twice. `None` if it may be.
    fn if_repeated(_word: &str) -> Option<String> {
        Some("remove one".into())
    }

    /// Whether `word` is an option, at any site.
    fn has(word: &str) -> bool {
        Self::EXAMPLES.iter().any(|it| word_of(it) == word)
    }
}

/// Where options stand.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// What messages call it, such as "`#[coll]`".
    pub name: &'a str,
    /// The options that it takes.
    pub words: &'a [&'a str],
}

/// What was written, with good values or not.
#[derive(Default)]
pub struct Written {
    pub words: Vec<Ident>,
    /// Whether something could not be read. It may have been meant as an option that now seems to
    /// be missing.
    pub garbled: bool,
}

impl Written {
    /// Where `word` was written.
    pub fn word(&self, word: &str) -> Option<&Ident> {
        self.any_of(&[word])
    }

    /// The first of `words` that was written.
    pub fn any_of(&self, words: &[&str]) -> Option<&Ident> {
        (self.words.iter()).find(|given| words.iter().any(|word| given == word))
    }
}

impl Site<'_> {
    /// Reads the options of one item, which may stand in several attributes.
    pub fn read<V: Vocabulary>(
        self,
        lists: impl IntoIterator<Item = TokenStream>,
        errors: &mut Errors,
    ) -> (V, Written) {
        let (mut good, mut written) = (Vec::new(), Written::default());
        for list in lists {
            let tokens = opened(list);
            let mut rest = tokens.as_slice();
            while !rest.is_empty() {
                let length = match self.first_option::<V>(rest, &mut written) {
                    Ok((option, length)) => {
                        good.push(option);
                        length
                    }
                    Err(error) => {
                        errors.push(error);
                        written.garbled = true;
                        self.end_of_bad_option(rest)
                    }
                };
                rest = rest.get(length + 1..).unwrap_or_default();
            }
        }
        let options = errors.keep(V::from_list(&good).map_err(Error::from));
        (options.unwrap_or_default(), written)
    }

    pub fn takes(self) -> String {
        format!("{} takes {}", self.name, list(self.words, "and"))
    }

    /// The option that `tokens` begin with, and how many tokens it has.
    fn first_option<V: Vocabulary>(
        self,
        tokens: &[TokenTree],
        written: &mut Written,
    ) -> Result<(NestedMeta, usize)> {
        let Some(ident) = as_word(&tokens[0]) else {
            let message = format!("expected an option: {}", self.takes());
            return Err(Error::new(tokens[0].span(), message));
        };
        let word = ident.to_string();
        let fail = |message: String| Err(Error::new(ident.span(), message));
        if !self.words.contains(&word.as_str()) {
            return fail(self.unknown::<V>(&word));
        }
        if let (Some(_), Some(cure)) = (written.word(&word), V::if_repeated(&word)) {
            return fail(format!("`{word}` is given twice; {cure}"));
        }
        written.words.push(ident.clone());

        let is_flag = V::EXAMPLES.contains(&word.as_str());
        let example = (V::EXAMPLES.iter()).find(|it| word_of(it) == word && **it != word);
        let is_end = |at: usize| tokens.get(at).is_none_or(|it| is(it, ','));
        match example {
            _ if is_flag && is_end(1) => Ok((NestedMeta::Meta(Meta::Path(ident.into())), 1)),
            Some(example) if !is_end(1) && is(&tokens[1], '=') && !is_end(2) => {
                let (option, length) = self.value::<V>(&ident, &tokens[2..], example)?;
                Ok((option, length + 2))
            }
            Some(example) => fail(format!("`{word}` needs a value, as in `{example}`")),
            None if as_word(&tokens[1]).is_some() => Err(no_comma(&ident, &tokens[1])),
            None => fail(format!("`{word}` takes no value; write just `{word}`")),
        }
    }

    /// A value may hold commas of its own, so it ends at the first one that leaves it whole.
    fn value<V: Vocabulary>(
        self,
        word: &Ident,
        tokens: &[TokenTree],
        example: &str,
    ) -> Result<(NestedMeta, usize)> {
        let up_to = |end: usize| {
            let option = [name_value(word, &tokens[..end])];
            V::from_list(&option)?;
            let [option] = option;
            darling::Result::Ok((option, end))
        };
        let mut commas =
            (1..=tokens.len()).filter(|&at| tokens.get(at).is_none_or(|it| is(it, ',')));
        if let Some(found) = commas.find_map(|end| up_to(end).ok()) {
            return Ok(found);
        }

        let end = self.end_of_bad_option(tokens);
        if let Some(next) = (1..end).find(|&at| self.is_word(&tokens[at]) && up_to(at).is_ok()) {
            return Err(no_comma(word, &tokens[next]));
        }
        up_to(end).map_err(|error| {
            let error = Error::from(error);
            let (span, cause) = match error.to_string() {
                cause if cause.contains("end of input") => (word.span(), cause),
                // One of darling's own, which names the types of its parser.
                cause if cause.starts_with(char::is_uppercase) => {
                    (tokens[0].span(), format!("this is no value for `{word}`"))
                }
                cause => (error.span(), cause),
            };
            Error::new(span, format!("{cause}; write it as in `{example}`"))
        })
    }

    /// The first comma that a known word follows, or that is last.
    fn end_of_bad_option(self, tokens: &[TokenTree]) -> usize {
        let is_end = |&at: &usize| {
            is(&tokens[at], ',') && tokens.get(at + 1).is_none_or(|next| self.is_word(next))
        };
        (0..tokens.len()).find(is_end).unwrap_or(tokens.len())
    }

    fn is_word(self, token: &TokenTree) -> bool {
        as_word(token).is_some_and(|word| self.words.iter().any(|known| word == known))
    }

    fn unknown<V: Vocabulary>(self, word: &str) -> String {
        if V::MARKERS.contains(&word) {
            format!(
                "`{word}` is not an option but a marker; write `#[{word}]` on a line of its own"
            )
        } else if V::has(word) {
            format!("`{word}` does not apply here: {}", self.takes())
        } else if let Some(near) = nearest(word, self.words.iter().copied()) {
            format!("unknown option `{word}`; did you mean `{near}`?")
        } else {
            format!("unknown option `{word}`: {}", self.takes())
        }
    }
}

/// Reads a value with syn, for `#[darling(with = ...)]`: code, patterns and lists.
pub fn parse_with<T>(
    option: &Meta,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> darling::Result<T> {
    Ok(parser.parse2(option.require_name_value()?.value.to_token_stream())?)
}

/// [`parse_with`] the type's own parser.
pub fn parsed<T: Parse>(option: &Meta) -> darling::Result<Option<T>> {
    parse_with(option, T::parse).map(Some)
}

/// Reads `a`, or `[a, b]`.
pub fn one_or_list<T>(
    input: ParseStream<'_>,
    one: fn(ParseStream<'_>) -> Result<T>,
) -> Result<Vec<T>> {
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

/// `word = value` for darling. A string stays verbatim, or darling would read its text as code.
fn name_value(word: &Ident, value: &[TokenTree]) -> NestedMeta {
    let tokens = TokenStream::from_iter(value.iter().cloned());
    let is_string = syn::parse2::<LitStr>(tokens.clone()).is_ok();
    let expression = syn::parse2(tokens.clone()).ok().filter(|_| !is_string);
    NestedMeta::Meta(Meta::NameValue(MetaNameValue {
        path: word.clone().into(),
        eq_token: Token![=](word.span()),
        value: expression.unwrap_or(Expr::Verbatim(tokens)),
    }))
}

/// `list` without the invisible parentheses that `macro_rules!` puts around a `$option:meta`.
fn opened(list: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in list {
        let starts_option = tokens.last().is_none_or(|last| is(last, ','));
        match token {
            TokenTree::Group(it) if starts_option && it.delimiter() == Delimiter::None => {
                tokens.extend(opened(it.stream()));
            }
            _ => tokens.push(token),
        }
    }
    tokens
}

fn as_word(token: &TokenTree) -> Option<Ident> {
    match token {
        TokenTree::Ident(word) => Some(word.clone()),
        _ => None,
    }
}

fn no_comma(word: &Ident, next: &TokenTree) -> Error {
    let message = format!("expected `,` after the option `{word}`");
    Error::new(next.span(), message)
}

fn word_of(example: &str) -> &str {
    example.split(' ').next().unwrap_or(example)
}

/// Whether `token` is this punctuation.
pub fn is(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
