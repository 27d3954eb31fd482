//! What the file has said of each symbol: its class, its number and its alias.

use std::borrow::Cow;
use std::collections::HashMap;

use super::literal::spell_character;
use crate::source::Error;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Name<'s> {
    Identifier(&'s [u8]),
    Character(u8),
    /// With its quotes.
    String(&'s [u8]),
}

/// A symbol where the file names it.
#[derive(Clone, Copy)]
pub struct Mention<'s> {
    pub name: Name<'s>,
    pub offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Token,
    Nonterminal,
}

const ERROR: Name<'_> = Name::Identifier(b"error");
const ERROR_SYNONYM: Name<'_> = Name::Identifier(b"YYerror");
const UNDEFINED: Name<'_> = Name::Identifier(b"YYUNDEF");
/// Predefined, unless the file gives the number 0 to a token of its own.
const END_OF_FILE: Name<'_> = Name::Identifier(b"YYEOF");

#[derive(Default)]
pub struct Symbols<'s> {
    classes: HashMap<Name<'s>, Class>,
    numbers: HashMap<Name<'s>, i32>,
    numbered: HashMap<i32, Name<'s>>,
    /// From a token to its string, and from the string to the token.
    aliases: HashMap<Name<'s>, Name<'s>>,
}

impl<'s> Symbols<'s> {
    /// `None` for a symbol that is not defined.
    pub fn class(&self, name: Name<'s>) -> Option<Class> {
        match name {
            Name::Character(_) | Name::String(_) => Some(Class::Token),
            ERROR | ERROR_SYNONYM | UNDEFINED => Some(Class::Token),
            _ => self.classes.get(&name).copied(),
        }
    }

    pub fn declare(&mut self, symbol: Mention<'s>, class: Class) -> Result<(), Error> {
        let conflict = match (self.class(symbol.name), class) {
            (Some(Class::Token), Class::Nonterminal) => "a token, so it cannot be a nonterminal",
            (Some(Class::Nonterminal), Class::Token) => "a nonterminal, so it cannot be a token",
            _ => {
                self.classes.insert(symbol.name, class);
                return Ok(());
            }
        };
        Err(symbol.error(&format!("is {conflict}")))
    }

    /// Adds what is predefined only where the file has not said otherwise.
    pub fn complete(&mut self) {
        if !self.numbered.contains_key(&0) {
            self.classes.entry(END_OF_FILE).or_insert(Class::Token);
        }
    }

    pub fn set_number(&mut self, token: Mention<'s>, number: i32) -> Result<(), Error> {
        let earlier = *self.numbers.entry(token.name).or_insert(number);
        if earlier != number {
            return Err(token.error(&format!("already has the number {earlier}")));
        }
        let owner = *self.numbered.entry(number).or_insert(token.name);
        if owner != token.name {
            return Err(token.error(&format!(
                "has the number {number}, as {} does",
                owner.show()
            )));
        }
        Ok(())
    }

    /// A token keeps its first alias, and a string its first token.
    pub fn set_alias(&mut self, token: Name<'s>, string: Name<'s>) {
        let is_taken = |name| self.aliases.contains_key(&name);
        let is_predefined = matches!(token, ERROR | ERROR_SYNONYM | UNDEFINED);
        if !is_predefined && !is_taken(token) && !is_taken(string) {
            self.aliases.extend([(token, string), (string, token)]);
        }
    }

    /// How the output spells a token. It is the same for a token and for its alias.
    pub fn spell(&self, token: Mention<'s>) -> Result<Cow<'s, str>, Error> {
        let name = match (token.name, self.aliases.get(&token.name)) {
            (ERROR_SYNONYM, _) => ERROR,
            (UNDEFINED, _) => return Ok("$undefined".into()),
            (Name::String(_), Some(&named)) => self.reported_name(named, token.name),
            (named, Some(&string)) => self.reported_name(named, string),
            (name, None) => name,
        };
        if matches!(name, Name::String(text) if str::from_utf8(text).is_err()) {
            return Err(token.error("is spelled with bytes that are not UTF-8; save the file so"));
        }
        Ok(name.show())
    }

    /// Bison's reports hide an aliased name that is no identifier in C.
    fn reported_name(&self, token: Name<'s>, alias: Name<'s>) -> Name<'s> {
        if !matches!(token, Name::Identifier(text) if text.iter().any(|byte| b".-".contains(byte)))
        {
            return token;
        }
        match self.numbers.get(&token).copied().map(u8::try_from) {
            Some(Ok(byte @ 1..)) => Name::Character(byte),
            _ => alias,
        }
    }
}

impl<'s> Name<'s> {
    pub fn show(self) -> Cow<'s, str> {
        match self {
            Name::Identifier(text) | Name::String(text) => String::from_utf8_lossy(text),
            Name::Character(byte) => spell_character(byte).into(),
        }
    }
}

impl Mention<'_> {
    /// An error here, in a sentence whose subject is the symbol.
    pub fn error(self, predicate: &str) -> Error {
        Error::new(self.offset, format!("{} {predicate}", self.name.show()))
    }
}
