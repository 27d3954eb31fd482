use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn text(self) -> String {
        String::new()
    }
}

#[derive(Node)]
struct Word<'src>(&'src str);

#[aspect]
impl<'t> WordRef<'t> {
    #[syn_attr]
    #[higher_order]
    fn stem(self) -> Option<Word<'t>> {
        self._0().strip_suffix('s').map(Word)
    }
}

fn main() {}
