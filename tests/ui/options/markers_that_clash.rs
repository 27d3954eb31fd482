use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    #[coll(op = Vec::push)]
    fn two_roles(self) -> Vec<i64> {
        Vec::new()
    }

    #[circular(bottom = 0)]
    fn no_role(self) -> i64 {
        0
    }

    #[syn_attr(by_ref, uncached)]
    fn nothing_to_lend(self) -> i64 {
        0
    }

    #[syn_attr(uncached)]
    #[circular(bottom = 0)]
    fn nothing_to_iterate(self) -> i64 {
        0
    }

    #[syn_attr]
    const LIMIT: usize = 1;
}

fn main() {}
