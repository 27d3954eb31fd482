//! The syntax of declarations and rules. Of all that they say, this keeps what bears on the sets.

mod declarations;
mod rules;

use super::directive::Directive;
use super::lexer::{Kind, Token};
use super::symbols::{Class, Mention, Name, Symbols};
use crate::source::Error;

/// A file whose symbols are not yet resolved, since a declaration may come after a use.
#[derive(Default)]
pub struct File<'s> {
    pub symbols: Symbols<'s>,
    pub starts: Vec<Mention<'s>>,
    pub productions: Vec<Production<'s>>,
}

pub struct Production<'s> {
    pub left: Mention<'s>,
    pub right: Vec<Mention<'s>>,
}

pub fn parse<'s>(tokens: &[Token<'s>]) -> Result<File<'s>, Error> {
    let file = File::default();
    let mut parser = Parser { tokens, file };
    parser.declarations()?;
    parser.rules()?;
    parser.file.symbols.complete();
    Ok(parser.file)
}

struct Parser<'p, 's> {
    /// Never empty, since nothing moves past the last token.
    tokens: &'p [Token<'s>],
    file: File<'s>,
}

// Symbols.
impl<'s> Parser<'_, 's> {
    fn symbol(&mut self) -> Result<Option<Mention<'s>>, Error> {
        Ok(self.name()?.or_else(|| self.string()))
    }

    /// An identifier or a character.
    fn name(&mut self) -> Result<Option<Mention<'s>>, Error> {
        Ok(match self.peek().kind {
            Kind::Identifier if !self.at_rule() => {
                Some(self.mention(Name::Identifier(self.peek().text)))
            }
            Kind::Character(byte) => {
                let token = self.mention(Name::Character(byte));
                self.file.symbols.set_number(token, byte.into())?;
                Some(token)
            }
            _ => None,
        })
    }

    fn string(&mut self) -> Option<Mention<'s>> {
        match self.peek().kind {
            Kind::String(text) => Some(self.mention(Name::String(text))),
            _ => None,
        }
    }

    fn numbered_token(&mut self) -> Result<Option<Name<'s>>, Error> {
        let Some(token) = self.name()? else {
            return Ok(None);
        };
        self.file.symbols.declare(token, Class::Token)?;
        if let Kind::Number(number) = self.peek().kind {
            self.bump();
            self.file.symbols.set_number(token, number)?;
        }
        Ok(Some(token.name))
    }

    /// Takes the next token as a mention of `name`.
    fn mention(&mut self, name: Name<'s>) -> Mention<'s> {
        let offset = self.peek().offset;
        self.bump();
        Mention { name, offset }
    }
}

// Tokens.
impl<'s> Parser<'_, 's> {
    fn peek(&self) -> &Token<'s> {
        &self.tokens[0]
    }

    fn bump(&mut self) {
        self.tokens = &self.tokens[1..];
    }

    fn eat(&mut self, kind: Kind<'s>) -> bool {
        let found = self.peek().kind == kind;
        if found {
            self.bump();
        }
        found
    }

    fn eat_directive(&mut self, directive: Directive) -> bool {
        self.eat(Kind::Directive(directive))
    }

    fn expect(&mut self, kind: Kind<'s>, what: &str) -> Result<(), Error> {
        let found = self.eat(kind);
        self.require(found, what)
    }

    fn expect_string(&mut self) -> Result<(), Error> {
        let found = self.string().is_some();
        self.require(found, "a string")
    }

    fn expect_number(&mut self) -> Result<(), Error> {
        self.require(matches!(self.peek().kind, Kind::Number(_)), "a number")?;
        self.bump();
        Ok(())
    }

    fn require(&self, found: bool, what: &str) -> Result<(), Error> {
        found.then_some(()).ok_or_else(|| self.unexpected(what))
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let token = self.peek();
        if let Kind::Invalid(error) = &token.kind {
            return error.clone();
        }
        let found = token.describe();
        Error::new(token.offset, format!("expected {wanted}, found {found}"))
    }
}
