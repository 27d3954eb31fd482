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
