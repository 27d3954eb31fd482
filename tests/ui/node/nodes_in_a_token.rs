#![deny(deprecated)]

use ag_runtime::prelude::*;
use std::collections::HashMap;

#[derive(Node, Debug)]
struct Expr;

type Arguments = Vec<Expr>;

#[derive(Node)]
struct Call {
    #[token]
    named: HashMap<String, Expr>,
    #[token]
    aliased: Arguments,
    #[token(opaque)]
    quoted: Expr,
    #[token]
    target: Option<Id<Expr>>,
}

#[derive(Debug, Token)]
struct Arm(u8, Box<Expr>);

fn main() {}
