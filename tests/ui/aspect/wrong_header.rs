use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl Expr {
    #[syn_attr]
    fn on_the_plain_type(self) -> i64 {
        0
    }
}

#[aspect]
impl ExprRef {
    #[syn_attr]
    fn without_a_lifetime(self) -> i64 {
        0
    }
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn undeclared_lifetime(self) -> Option<ExprRef<'t>> {
        None
    }
}

#[aspect]
impl<'t, T> ExprRef<'t> {
    #[syn_attr]
    fn generic(self) -> i64 {
        0
    }
}

#[aspect]
impl AnyRef<'_> {
    #[syn_attr]
    fn everywhere(self) -> i64 {
        0
    }
}

#[aspect]
trait Context {
    #[inh]
    fn depth(self) -> usize;
}

#[aspect(extends = Expr)]
trait Metrics<'t> {
    #[syn_attr]
    fn size(self) -> usize {
        1
    }
}

#[aspect(extends = ExprRef)]
impl ExprRef<'_> {}

fn main() {}
