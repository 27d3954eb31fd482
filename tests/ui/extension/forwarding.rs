use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[forward]
    fn without_a_body(self) -> Expr;

    #[forward(on = ExprView::Add(left, _))]
    fn gives_a_handle(self) -> ExprRef<'t> {
        left
    }

    #[forward]
    fn gives_a_list(self) -> Vec<Expr> {
        Vec::new()
    }

    #[forward]
    #[circular(bottom = Expr::Num(0))]
    fn circular(self) -> Expr {
        Expr::Num(0)
    }
}

fn main() {}
