use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
struct Values;

#[aspect]
mod values {}

#[aspect]
impl Default for Expr {
    fn default() -> Self {
        Expr::Num(0)
    }
}

fn main() {}
