//! The tree.

use ag_runtime::prelude::*;

#[derive(Node)]
pub struct Program {
    pub functions: Vec<Function>,
}

#[derive(Node)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Variable>,
    #[token]
    pub result: Type,
    pub body: Vec<Stmt>,
}

/// A parameter or a local variable.
#[derive(Node)]
pub struct Variable {
    pub name: String,
    #[token]
    pub declared: Type,
}

#[derive(Node)]
pub enum Stmt {
    Var(Variable),
    Assign(String, Expr),
    Block(Vec<Stmt>),
    If(Expr, Box<Stmt>, Box<Stmt>),
    While(Expr, Box<Stmt>),
    Return(Expr),
}

#[derive(Node)]
pub enum Expr {
    Num(i64),
    Name(String),
    Call(String, Vec<Expr>),
    /// The operator is `+`, `*` or `<`.
    Binary(Box<Expr>, char, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Bool,
}
