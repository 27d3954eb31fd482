//! A small object language, reduced to what the analyses read.

use ag_runtime::prelude::*;

#[derive(Node)]
pub struct Program {
    pub classes: Vec<Class>,
}

#[derive(Node)]
pub struct Class {
    pub name: String,
    pub extends: Option<String>,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
}

#[derive(Node)]
pub struct Field {
    pub name: String,
    pub class_name: String,
}

#[derive(Node)]
pub struct Method {
    pub name: String,
    pub body: Vec<Expr>,
}

#[derive(Node)]
pub enum Expr {
    This,
    New(String),
    /// A field of `this`.
    Get(String),
    /// A virtual call. Methods take no arguments and give nothing.
    Call(Box<Expr>, String),
}

/// `header` is `Name` or `Name: Base`. Each field is a name and a class.
pub fn class(header: &str, fields: &[(&str, &str)], methods: Vec<Method>) -> Class {
    let mut names = header.split(": ").map(String::from);
    let field = |&(name, class_name): &(&str, &str)| Field {
        name: name.into(),
        class_name: class_name.into(),
    };
    Class {
        name: names.next().unwrap_or_default(),
        extends: names.next(),
        fields: fields.iter().map(field).collect(),
        methods,
    }
}

pub fn method(name: &str, body: Vec<Expr>) -> Method {
    let name = name.into();
    Method { name, body }
}

pub fn new(class: &str) -> Expr {
    Expr::New(class.into())
}

pub fn get(field: &str) -> Expr {
    Expr::Get(field.into())
}

impl Expr {
    pub fn call(self, method: &str) -> Self {
        Self::Call(Box::new(self), method.into())
    }
}
