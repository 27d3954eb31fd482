//! Short ways to build a tree, in place of a parser.

use crate::syntax::*;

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
