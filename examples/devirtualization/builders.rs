//! Short ways to build a tree, in place of a parser.

use crate::syntax::*;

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
