//! The tree.

use ag_runtime::prelude::*;

#[derive(Node)]
pub struct Program {
    pub classes: Vec<Class>,
}

#[derive(Node)]
pub struct Class {
    pub name: String,
    /// `Object`, if there is none.
    pub extends: Option<TypeName>,
    pub fields: Vec<Variable>,
    pub methods: Vec<Method>,
}

/// A field or a parameter.
#[derive(Node)]
pub struct Variable {
    pub name: String,
    pub declared: TypeName,
}

#[derive(Node)]
pub struct Method {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub result: TypeName,
    /// A built-in method has none.
    pub body: Option<Expr>,
}

#[derive(Node)]
pub struct TypeName {
    pub text: String,
}

#[derive(Node)]
pub enum Expr {
    Num(i64),
    This,
    Var(String),
    New(TypeName),
    Call {
        receiver: Box<Expr>,
        name: String,
        arguments: Vec<Expr>,
    },
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
}
