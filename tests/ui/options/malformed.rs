use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr(by_ref, by_ref)]
    fn twice(self) -> i64 {
        0
    }

    #[syn_attr(uncached = true)]
    fn flag_with_a_value(self) -> i64 {
        0
    }

    #[syn_attr = "open"]
    fn without_parentheses(self) -> i64 {
        0
    }

    #[coll(op)]
    fn without_a_value(self) -> Vec<i64>;

    #[coll(op = Vec::push by_ref)]
    fn without_a_comma(self) -> Vec<i64>;

    #[coll(op = Vec::push, strategy = fast)]
    fn unknown_strategy(self) -> Vec<i64>;

    #[rewrite(on = ExprView::Num(number) if number < 0)]
    fn with_a_guard(self) -> Option<Expr> {
        Some(Expr::Num(-number))
    }
}

fn main() {}
