use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
#[deny(unused_variables, deprecated)]
impl ExprRef<'_> {
    #[syn_attr]
    fn reported(self, count: usize) -> i64 {
        self.old()
    }

    #[syn_attr]
    #[allow(unused_variables)]
    fn allowed(self, count: usize) -> i64 {
        0
    }

    #[syn_attr]
    #[deprecated = "use `allowed`"]
    fn old(self) -> i64 {
        0
    }
}

fn main() {}
