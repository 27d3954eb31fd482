use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[rewrite]
    fn cannot_decline(self) -> Expr {
        Expr::Num(0)
    }

    #[rewrite]
    fn gives_a_handle(self) -> Option<ExprRef<'t>> {
        None
    }

    #[rewrite]
    fn gives_another_type(self) -> Option<Block> {
        None
    }

    #[rewrite]
    fn with_a_parameter(self, number: i64) -> Option<Expr> {
        Some(Expr::Num(number))
    }
}

fn main() {}
