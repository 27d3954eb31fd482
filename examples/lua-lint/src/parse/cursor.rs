//! Reads the parser's tree from left to right, without the allocations of its own typed view.

use super::skeleton::Skeleton;
use crate::tree::Span;
use emmylua_parser::{LuaKind, LuaSyntaxKind, LuaTokenKind};
use rowan::{Children, GreenNodeData, NodeOrToken};

/// A node of the parser's tree, and those of its parts that have not been read yet.
///
/// The tree has no syntax errors, so a part that the grammar demands is there.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub kind: LuaSyntaxKind,
    pub span: Span,
    skeleton: &'a Skeleton<'a>,
    rest: Children<'a>,
    offset: u32,
}

pub struct Token<'a> {
    pub kind: LuaTokenKind,
    pub span: Span,
    pub text: &'a str,
}

pub enum Part<'a> {
    Node(Cursor<'a>),
    Token(Token<'a>),
}

impl<'a> Cursor<'a> {
    pub fn new(node: &'a GreenNodeData, skeleton: &'a Skeleton<'a>, offset: u32) -> Self {
        Self {
            kind: LuaKind::from_raw(node.kind().0).into(),
            span: skeleton.origin(offset..offset + u32::from(node.text_len())),
            skeleton,
            rest: node.children(),
            offset,
        }
    }

    /// The next child node, passing over tokens.
    pub fn try_node(&mut self) -> Option<Self> {
        self.find_map(Part::into_node)
    }

    pub fn node(&mut self) -> Self {
        self.try_node().expect("the grammar has a node here")
    }

    pub fn nodes(&mut self) -> impl Iterator<Item = Self> {
        std::iter::from_fn(|| self.try_node())
    }

    /// The child nodes up to the token `end`, which is read too, or else all that are left.
    pub fn nodes_before(&mut self, end: LuaTokenKind) -> impl Iterator<Item = Self> {
        self.before(end).filter_map(Part::into_node)
    }

    /// The parts up to the token `end`, which is read too, or else all that are left.
    pub fn before(&mut self, end: LuaTokenKind) -> impl Iterator<Item = Part<'a>> {
        self.take_while(move |part| !matches!(part, Part::Token(token) if token.kind == end))
    }

    /// The next token, passing over child nodes.
    pub fn token(&mut self) -> Token<'a> {
        self.find_map(Part::into_token).expect("the grammar has a token here")
    }

    /// The next token that is an identifier or `...`.
    pub fn name(&mut self) -> Token<'a> {
        let mut tokens = self.filter_map(Part::into_token);
        tokens.find(Token::is_name).expect("the grammar has a name here")
    }
}

impl<'a> Iterator for Cursor<'a> {
    type Item = Part<'a>;

    fn next(&mut self) -> Option<Part<'a>> {
        loop {
            let (child, start) = (self.rest.next()?, self.offset);
            self.offset += u32::from(child.text_len());
            match child {
                NodeOrToken::Node(node) => {
                    return Some(Part::Node(Self::new(node, self.skeleton, start)));
                }
                NodeOrToken::Token(token) => {
                    let kind = LuaKind::from_raw(token.kind().0).into();
                    if !matches!(kind, LuaTokenKind::TkWhitespace | LuaTokenKind::TkEndOfLine) {
                        let span = self.skeleton.origin(start..self.offset);
                        let text = self.skeleton.written(&span);
                        return Some(Part::Token(Token { kind, span, text }));
                    }
                }
            }
        }
    }
}

impl<'a> Part<'a> {
    pub fn into_node(self) -> Option<Cursor<'a>> {
        match self {
            Part::Node(node) => Some(node),
            Part::Token(_) => None,
        }
    }

    pub fn into_token(self) -> Option<Token<'a>> {
        match self {
            Part::Node(_) => None,
            Part::Token(token) => Some(token),
        }
    }
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, LuaTokenKind::TkName | LuaTokenKind::TkDots)
    }
}
