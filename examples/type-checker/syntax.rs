//! The tree, and short ways to build one.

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

pub fn class(
    name: &str,
    extends: Option<&str>,
    fields: &[(&str, &str)],
    methods: Vec<Method>,
) -> Class {
    Class {
        name: name.into(),
        extends: extends.map(type_name),
        fields: variables(fields),
        methods,
    }
}

pub fn method(name: &str, parameters: &[(&str, &str)], result: &str, body: Option<Expr>) -> Method {
    Method {
        name: name.into(),
        parameters: variables(parameters),
        result: type_name(result),
        body,
    }
}

pub fn type_name(text: &str) -> TypeName {
    TypeName { text: text.into() }
}

pub fn var(name: &str) -> Expr {
    Expr::Var(name.into())
}

pub fn new(class: &str) -> Expr {
    Expr::New(type_name(class))
}

pub fn call(receiver: Expr, name: &str, arguments: Vec<Expr>) -> Expr {
    Expr::Call {
        receiver: Box::new(receiver),
        name: name.into(),
        arguments,
    }
}

pub fn if_else(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let [condition, then, otherwise] = [condition, then, otherwise].map(Box::new);
    Expr::If {
        condition,
        then,
        otherwise,
    }
}

fn variables(pairs: &[(&str, &str)]) -> Vec<Variable> {
    let variable = |&(name, class): &(&str, &str)| Variable {
        name: name.into(),
        declared: type_name(class),
    };
    pairs.iter().map(variable).collect()
}
