use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
trait Everywhere<'tree> {
    #[syn_attr]
    pub fn public(self) -> i64;

    #[syn_attr]
    fn of_the_same_type(self) -> Option<Self>;

    #[syn_attr]
    fn another_lifetime(self) -> Option<ExprRef<'t>>;

    #[syn_attr]
    fn its_own_lifetime<'a>(self, name: &'a str) -> i64;

    #[syn_attr]
    fn with_a_bound(self) -> i64
    where
        Self: Sized;

    #[syn_attr]
    fn conditional(self, #[cfg(test)] verbose: bool) -> i64;
}

#[aspect(extends = [ExprRef; 2])]
trait Pairs<'t> {}

#[derive(Node)]
#[node]
struct Name(String);

fn main() {}
