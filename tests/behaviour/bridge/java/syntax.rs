//! A part of Java, with each way to declare a node.

use ag_runtime::bridge::{FromSyntax, SyntaxError};
use ag_runtime::prelude::*;
use std::ops::Range;

#[derive(Node, FromSyntax, Debug, PartialEq)]
#[syntax(kind = "program")]
pub struct Program {
    pub code: Vec<Stmt>,
    #[position]
    pub errors: Vec<SyntaxError>,
}

#[derive(Node, FromSyntax, Debug, PartialEq)]
#[syntax(kind = "method_declaration")]
pub struct Method {
    #[token]
    #[syntax(in = "modifiers")]
    pub modifiers: Vec<Modifier>,
    #[syntax(field)]
    pub name: Name,
    #[syntax(field, in = "block")]
    pub body: Vec<Stmt>,
}

#[derive(FromSyntax, Clone, Debug, PartialEq)]
pub enum Modifier {
    #[syntax(token = "static")]
    Static,
    #[syntax(token = ["public", "private"])]
    Access,
}

#[derive(Node, FromSyntax, Debug, PartialEq)]
pub enum Stmt {
    Method(Method),
    #[syntax(kind = "expression_statement")]
    Expr(Expr),
    #[syntax(kind = "if_statement")]
    If {
        #[syntax(field, in = "parenthesized_expression")]
        condition: Expr,
        #[syntax(field = "consequence")]
        then: Box<Stmt>,
        #[syntax(field = "alternative")]
        otherwise: Option<Box<Stmt>>,
    },
    #[syntax(kind = "return_statement")]
    Return(Option<Expr>),
    #[syntax(kind = ["line_comment", "block_comment"])]
    Comment(String),
    #[syntax(other)]
    Other(Vec<Stmt>),
    Loose(Call),
}

#[derive(Node, FromSyntax, Debug, PartialEq)]
pub enum Expr {
    Name(Name),
    Call(Box<Call>),
    #[syntax(kind = "binary_expression")]
    Binary {
        #[syntax(field)]
        left: Box<Expr>,
        #[syntax(field)]
        operator: String,
        #[syntax(field)]
        right: Box<Expr>,
    },
    #[syntax(other)]
    Other {
        #[syntax(with = |piece| piece.kind().to_owned())]
        kind: String,
        parts: Vec<Expr>,
    },
}

#[derive(Node, FromSyntax, Debug, PartialEq)]
#[syntax(kind = "method_invocation")]
pub struct Call {
    #[syntax(field)]
    pub object: Option<Expr>,
    #[syntax(field)]
    pub name: Name,
    #[syntax(field, in = "argument_list")]
    pub arguments: Vec<Expr>,
}

#[derive(Node, FromSyntax, Debug, PartialEq)]
#[syntax(kind = "identifier")]
pub struct Name {
    pub text: String,
    #[position]
    pub bytes: Range<usize>,
}
