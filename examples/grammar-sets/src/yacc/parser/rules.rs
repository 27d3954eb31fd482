//! What stands between the two `%%`.

use super::{Parser, Production};
use crate::source::Error;
use crate::yacc::directive::Directive;
use crate::yacc::lexer::Kind;
use crate::yacc::symbols::{Class, Mention, Name};

impl<'s> Parser<'_, 's> {
    pub(super) fn rules(&mut self) -> Result<(), Error> {
        while self.peek().kind != Kind::End || self.file.productions.is_empty() {
            if self.peek().kind == Kind::Identifier {
                self.rule()?;
            } else {
                let found = self.grammar_declaration()?;
                self.require(found, "a rule, as in `name: symbols;`")?;
                self.expect(Kind::Semicolon, "`;` after a declaration among the rules")?;
            }
        }
        Ok(())
    }

    /// The `;` after a rule is optional, so only the colon tells a new rule from one more symbol.
    pub(super) fn at_rule(&self) -> bool {
        let kind = |ahead: usize| self.tokens.get(ahead).map(|token| &token.kind);
        let colon = if kind(1) == Some(&Kind::Label) { 2 } else { 1 };
        kind(0) == Some(&Kind::Identifier) && kind(colon) == Some(&Kind::Colon)
    }

    fn rule(&mut self) -> Result<(), Error> {
        let left = self.mention(Name::Identifier(self.peek().text));
        self.eat(Kind::Label);
        self.expect(Kind::Colon, "`:` after the name of a rule")?;
        self.file.symbols.declare(left, Class::Nonterminal)?;
        loop {
            let right = self.alternative()?;
            self.file.productions.push(Production { left, right });
            while self.eat(Kind::Semicolon) {}
            if !self.eat(Kind::Bar) {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self) -> Result<Vec<Mention<'s>>, Error> {
        let mut symbols = Vec::new();
        let mut empty = None;
        loop {
            let offset = self.peek().offset;
            if let Some(symbol) = self.symbol()? {
                symbols.push(symbol);
                self.eat(Kind::Label);
            } else if self.eat_directive(Directive::Empty) {
                empty = Some(offset);
            } else if !self.annotation()? {
                break;
            }
        }
        let may_follow = matches!(
            self.peek().kind,
            Kind::Bar | Kind::Semicolon | Kind::Identifier | Kind::Directive(_) | Kind::End
        );
        self.require(may_follow, "a symbol, an action, `|` or `;`")?;
        match empty {
            Some(offset) if !symbols.is_empty() => Err(Error::new(
                offset,
                "`%empty` in an alternative that has symbols",
            )),
            _ => Ok(symbols),
        }
    }

    /// A part of an alternative that derives nothing: an action, or advice on conflicts.
    fn annotation(&mut self) -> Result<bool, Error> {
        if self.eat(Kind::Tag) || self.peek().kind == Kind::Code {
            self.expect(Kind::Code, "an action after the type tag")?;
            self.eat(Kind::Label);
        } else if self.eat_directive(Directive::Prec) {
            let token = self.symbol()?.ok_or_else(|| self.unexpected("a token"))?;
            self.file.symbols.declare(token, Class::Token)?;
        } else if self.eat_directive(Directive::Dprec) || self.eat_directive(Directive::Expect) {
            self.expect_number()?;
        } else if self.eat_directive(Directive::Merge) {
            self.expect(Kind::Tag, "a function in angle brackets")?;
        } else {
            return Ok(self.eat(Kind::Predicate));
        }
        Ok(true)
    }
}
