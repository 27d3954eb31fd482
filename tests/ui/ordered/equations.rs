use ag_runtime::prelude::*;

#[ordered(root = Program)]
mod missing_or_tied {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Program {
        main: Expr,
    }

    #[derive(Node)]
    pub enum Expr {
        Number(u32),
        Negation(Box<Expr>),
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn base(self) -> u32;
    }

    #[aspect]
    impl ExprRef<'_> {
        #[syn_attr]
        fn value(self) -> u32;

        #[eq(on = ExprView::Number(digit))]
        fn value(self) -> u32 {
            digit * self.base()
        }

        #[syn_attr(open)]
        fn is_zero(self) -> bool {
            false
        }

        #[eq(on = ExprView::Number(0..=1))]
        fn is_zero(self) -> bool {
            true
        }

        #[eq(on = ExprView::Number(1..=2))]
        fn is_zero(self) -> bool {
            false
        }
    }
}

#[ordered(root = Literal)]
mod not_covered {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub enum Literal {
        Flag(bool),
    }

    #[aspect]
    impl LiteralRef<'_> {
        #[syn_attr]
        fn text(self) -> String;

        #[eq(on = LiteralView::Flag(true))]
        fn text(self) -> String {
            "yes".into()
        }
    }
}

fn main() {}
