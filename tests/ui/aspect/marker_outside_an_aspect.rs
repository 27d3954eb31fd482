use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

impl ExprRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn value(self) -> i64 {
        0
    }

    #[coll(op = Vec::push)]
    fn names(self) -> Vec<String>;
}

trait Context {
    #[inh]
    fn depth(self) -> usize;
}

#[rewrite]
fn simplify() {}

fn callers_still_resolve(expr: ExprRef<'_>) -> (i64, Vec<String>) {
    (expr.value(), expr.names())
}

fn main() {}
