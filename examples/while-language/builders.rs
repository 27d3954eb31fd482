//! Short ways to build a tree, in place of a parser.

use crate::syntax::*;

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
