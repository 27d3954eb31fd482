use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[coll(op = Vec::push, by_ref)]
    #[higher_order]
    fn collected(self) -> Vec<Expr>;

    #[syn_attr]
    #[higher_order]
    #[decorate(ag_runtime::decorators::up)]
    fn decorated(self) -> Option<Expr>;
}

fn main() {}
