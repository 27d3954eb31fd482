//! What stands before the first `%%`.

use super::Parser;
use crate::source::Error;
use crate::yacc::directive::Directive;
use crate::yacc::lexer::Kind;
use crate::yacc::symbols::{Class, Name};

/// Reads one item of a list, and tells whether there was one.
type Item<P> = fn(&mut P) -> Result<bool, Error>;

impl Parser<'_, '_> {
    pub(super) fn declarations(&mut self) -> Result<(), Error> {
        while !self.eat(Kind::Separator) {
            let found = self.eat(Kind::Prologue)
                || self.eat(Kind::Semicolon)
                || self.grammar_declaration()?
                || self.option()?;
            self.require(found, "a declaration, or `%%` before the rules")?;
        }
        Ok(())
    }

    /// A declaration that may also stand among the rules.
    pub(super) fn grammar_declaration(&mut self) -> Result<bool, Error> {
        if self.eat_directive(Directive::Token) {
            self.tagged_list("a token name", Self::token)?;
        } else if self.eat_directive(Directive::Nonterminal) {
            self.tagged_list("a nonterminal name", Self::nonterminal)?;
        } else if self.eat_directive(Directive::Precedence) {
            self.tagged_list("a token", Self::operator)?;
        } else if self.eat_directive(Directive::Type) {
            self.tagged_list("a symbol", |parser| Ok(parser.symbol()?.is_some()))?;
        } else if self.eat_directive(Directive::Start) {
            self.list("a start symbol", |parser| {
                let start = parser.symbol()?;
                parser.file.starts.extend(start);
                Ok(start.is_some())
            })?;
        } else if self.eat_directive(Directive::NamedCode) {
            self.eat(Kind::Identifier);
            self.expect(Kind::Code, "code in braces")?;
        } else if self.eat_directive(Directive::SymbolCode) {
            self.expect(Kind::Code, "code in braces")?;
            self.list("a symbol or a type tag", |parser| {
                Ok(parser.eat(Kind::Tag) || parser.symbol()?.is_some())
            })?;
        } else {
            return Ok(self.eat_directive(Directive::DefaultPrecedence));
        }
        Ok(true)
    }

    /// A directive that only concerns the generated parser.
    fn option(&mut self) -> Result<bool, Error> {
        if self.eat_directive(Directive::Define) {
            self.expect(Kind::Identifier, "the name of a variable")?;
            let _has_value =
                self.eat(Kind::Identifier) || self.eat(Kind::Code) || self.string().is_some();
        } else if self.eat_directive(Directive::Header) {
            self.string();
        } else if self.eat_directive(Directive::Setting) {
            self.expect_string()?;
        } else if self.eat_directive(Directive::OutputName) {
            self.eat(Kind::Equals);
            self.expect_string()?;
        } else if self.eat_directive(Directive::InitialAction) {
            self.expect(Kind::Code, "code in braces")?;
        } else if self.eat_directive(Directive::Parameters) {
            self.list("a parameter in braces", |parser| Ok(parser.eat(Kind::Code)))?;
        } else if self.eat_directive(Directive::Expect) {
            self.expect_number()?;
        } else {
            return Ok(self.eat_directive(Directive::Flag));
        }
        Ok(true)
    }

    /// `NAME [NUMBER] ["alias"]`
    fn token(&mut self) -> Result<bool, Error> {
        let Some(token) = self.numbered_token()? else {
            return Ok(false);
        };
        if let Kind::String(alias) | Kind::Translatable(alias) = self.peek().kind {
            self.bump();
            self.file.symbols.set_alias(token, Name::String(alias));
        }
        Ok(true)
    }

    /// `NAME [NUMBER]` or `"string"`: here a string is a token of its own, and no alias.
    fn operator(&mut self) -> Result<bool, Error> {
        Ok(self.numbered_token()?.is_some() || self.string().is_some())
    }

    fn nonterminal(&mut self) -> Result<bool, Error> {
        let Some(symbol) = self.name()? else {
            return Ok(false);
        };
        self.file.symbols.declare(symbol, Class::Nonterminal)?;
        Ok(true)
    }

    fn list(&mut self, what: &str, item: Item<Self>) -> Result<(), Error> {
        let found = item(self)?;
        self.require(found, what)?;
        while item(self)? {}
        Ok(())
    }

    fn tagged_list(&mut self, what: &str, item: Item<Self>) -> Result<(), Error> {
        self.eat(Kind::Tag);
        self.list(what, item)?;
        while self.eat(Kind::Tag) {
            self.list(what, item)?;
        }
        Ok(())
    }
}
