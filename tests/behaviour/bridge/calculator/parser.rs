//! A parser in rowan's style: it keeps all text, and makes a tree of any input.

use rowan::{GreenNodeBuilder, Language, SyntaxKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Space,
    Digit,
    Letter,
    Plus,
    Minus,
    Open,
    Close,
    Comma,
    Junk,
    Root,
    Literal,
    Call,
    Arguments,
    Group,
    Negation,
    Binary,
    Error,
}

use Kind::*;

pub const KINDS: [Kind; 17] = [
    Space, Digit, Letter, Plus, Minus, Open, Close, Comma, Junk, Root, Literal, Call, Arguments,
    Group, Negation, Binary, Error,
];

impl Language for Kind {
    type Kind = Self;

    fn kind_from_raw(raw: SyntaxKind) -> Self {
        KINDS[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: Self) -> SyntaxKind {
        SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Kind>;

/// Each byte of `text` is a token.
pub fn parse(text: &str) -> SyntaxNode {
    let mut parser = Parser {
        rest: text,
        builder: GreenNodeBuilder::new(),
    };
    parser.node(Root, |parser| {
        while let Some(next) = parser.peek() {
            match next {
                Close | Comma => parser.node(Error, Parser::bump),
                _ => parser.sum(),
            }
        }
    });
    SyntaxNode::new_root(parser.builder.finish())
}

struct Parser<'a> {
    rest: &'a str,
    builder: GreenNodeBuilder<'static>,
}

impl Parser<'_> {
    fn next(&self) -> Option<Kind> {
        Some(match self.rest.chars().next()? {
            ' ' => Space,
            '0'..='9' => Digit,
            'a'..='z' => Letter,
            '+' => Plus,
            '-' => Minus,
            '(' => Open,
            ')' => Close,
            ',' => Comma,
            _ => Junk,
        })
    }

    fn peek(&mut self) -> Option<Kind> {
        while self.next() == Some(Space) {
            self.bump();
        }
        self.next()
    }

    fn bump(&mut self) {
        let (kind, (token, rest)) = (self.next().unwrap(), self.rest.split_at(1));
        self.builder.token(Kind::kind_to_raw(kind), token);
        self.rest = rest;
    }

    fn eat(&mut self, kind: Kind) -> bool {
        (self.peek() == Some(kind)).then(|| self.bump()).is_some()
    }

    fn node(&mut self, kind: Kind, parse: impl FnOnce(&mut Self)) {
        self.builder.start_node(Kind::kind_to_raw(kind));
        parse(self);
        self.builder.finish_node();
    }

    fn sum(&mut self) {
        let start = self.builder.checkpoint();
        self.operand();
        while let Some(Plus | Minus) = self.peek() {
            self.builder.start_node_at(start, Kind::kind_to_raw(Binary));
            self.bump();
            self.operand();
            self.builder.finish_node();
        }
    }

    /// It adds no node where there is no operand.
    fn operand(&mut self) {
        match self.peek() {
            Some(Digit) => self.node(Literal, Self::bump),
            Some(Junk) => self.node(Error, Self::bump),
            Some(Minus) => self.node(Negation, |parser| {
                parser.bump();
                parser.operand();
            }),
            Some(Open) => self.node(Group, |parser| {
                parser.bump();
                parser.sum();
                parser.eat(Close);
            }),
            Some(Letter) => self.node(Call, |parser| {
                parser.bump();
                if parser.peek() == Some(Open) {
                    parser.node(Arguments, Self::arguments);
                }
            }),
            _ => {}
        }
    }

    fn arguments(&mut self) {
        self.bump();
        self.sum();
        while self.eat(Comma) {
            self.sum();
        }
        self.eat(Close);
    }
}
