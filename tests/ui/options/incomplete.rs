use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize;
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(on = ExprView::Add(..))]
    fn depth(self) -> usize {
        0
    }

    #[inh(child = 0)]
    fn depth(self) -> usize {
        0
    }

    #[refine(index = place)]
    fn depth(self, place: usize) -> usize {
        place
    }

    #[coll(op = |_, _| ())]
    fn both_kinds(self) -> (Vec<ExprRef<'t>>, usize);

    #[contributes(ExprRef::both_kinds, on = ExprView::Num(number) if number > 0)]
    fn as_positive(self) -> usize {
        1
    }

    #[syn_attr]
    #[higher_order(contributes = [both_kinds])]
    fn zero(self) -> Expr {
        Expr::Num(0)
    }

    #[syn_attr]
    #[decorate(|attribute, node| 0)]
    fn by_a_closure(self) -> i64;
}

fn main() {}
