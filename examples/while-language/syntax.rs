//! The tree, short ways to build it, and its text.

use ag_runtime::prelude::*;
use std::fmt;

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

pub fn function(
    name: &str,
    parameters: &[(&str, Type)],
    result: Type,
    body: Vec<Stmt>,
) -> Function {
    let parameters = parameters
        .iter()
        .map(|&(name, declared)| variable(name, declared))
        .collect();
    let name = name.into();
    Function {
        name,
        parameters,
        result,
        body,
    }
}

fn variable(name: &str, declared: Type) -> Variable {
    let name = name.into();
    Variable { name, declared }
}

pub fn var(name: &str, declared: Type) -> Stmt {
    Stmt::Var(variable(name, declared))
}

pub fn assign(name: &str, value: impl Into<Expr>) -> Stmt {
    Stmt::Assign(name.into(), value.into())
}

pub fn if_else(condition: impl Into<Expr>, then: Stmt, otherwise: Stmt) -> Stmt {
    Stmt::If(condition.into(), then.into(), otherwise.into())
}

pub fn while_do(condition: impl Into<Expr>, body: Vec<Stmt>) -> Stmt {
    Stmt::While(condition.into(), Stmt::Block(body).into())
}

pub fn give(value: impl Into<Expr>) -> Stmt {
    Stmt::Return(value.into())
}

pub fn call(name: &str, argument: impl Into<Expr>) -> Expr {
    Expr::Call(name.into(), vec![argument.into()])
}

pub fn op(left: impl Into<Expr>, operator: char, right: impl Into<Expr>) -> Expr {
    Expr::Binary(left.into().into(), operator, right.into().into())
}

impl From<i64> for Expr {
    fn from(number: i64) -> Self {
        Self::Num(number)
    }
}

impl From<&str> for Expr {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl fmt::Display for ExprRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            ExprView::Num(number) => write!(out, "{number}"),
            ExprView::Name(name) => write!(out, "{name}"),
            ExprView::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|it| it.to_string()).collect();
                write!(out, "{name}({})", arguments.join(", "))
            }
            ExprView::Binary(left, operator, right) => write!(out, "({left} {operator} {right})"),
        }
    }
}

/// Without the statements inside it.
impl fmt::Display for StmtRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            StmtView::Var(variable) => write!(out, "var {}", variable.name()),
            StmtView::Assign(name, value) => write!(out, "{name} := {value}"),
            StmtView::Block(_) => write!(out, "{{…}}"),
            StmtView::If(condition, ..) => write!(out, "if {condition}"),
            StmtView::While(condition, _) => write!(out, "while {condition}"),
            StmtView::Return(value) => write!(out, "return {value}"),
        }
    }
}
