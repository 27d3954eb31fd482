//! A language that gets all its equations from other crates.

use ag_runtime::prelude::*;

#[derive(Node)]
pub enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
pub trait Context<'t> {
    #[inh]
    fn weight(self) -> i64 {
        1
    }
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    pub fn value(self) -> i64;

    #[coll(op = |count, more| *count += more, item = i64)]
    pub fn operands(self) -> i64;
}

/// 4302, if every other crate has registered its part.
pub fn answer() -> i64 {
    let tree = Tree::new(Expr::Add(Box::new(Expr::Num(4)), Box::new(Expr::Num(3))));
    100 * tree.root().value() + tree.root().operands()
}
