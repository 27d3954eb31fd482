use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr]
    fn without_self() -> i64 {
        0
    }

    #[syn_attr]
    fn by_reference(&self) -> i64 {
        0
    }

    #[syn_attr]
    fn without_a_value(self) {}

    #[syn_attr]
    fn generic<T: Default>(self) -> T {
        T::default()
    }

    #[syn_attr]
    async fn later(self) -> i64 {
        0
    }

    #[syn_attr]
    fn opaque(self) -> impl Iterator<Item = i64> {
        0..1
    }

    #[syn_attr]
    fn changes(self, _names: &mut Vec<String>) -> i64 {
        0
    }

    fn unmarked(self) -> i64;
}

fn callers_still_resolve(expr: ExprRef<'_>) -> i64 {
    expr.without_self() + expr.by_reference() + expr.generic::<i64>() + expr.unmarked()
}

fn main() {}
