use ag_runtime::prelude::*;

#[ordered(root = Expr)]
mod wrong_type {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub enum Expr {
        Zero,
        Next(Box<Expr>),
    }

    #[aspect]
    impl ExprRef<'_> {
        #[syn_attr]
        fn value(self) -> u32 {
            match self.view() {
                ExprView::Zero => "zero",
                ExprView::Next(before) => before.value() + 1,
            }
        }
    }
}

#[ordered(root = Twins)]
mod needs_clone {
    use ag_runtime::prelude::*;

    pub struct Unique;

    #[derive(Node)]
    pub struct Twins;

    #[aspect]
    impl TwinsRef<'_> {
        #[syn_attr(uncached)]
        fn one(self) -> Unique {
            Unique
        }

        #[syn_attr(uncached)]
        fn other(self) -> Unique {
            self.one()
        }
    }
}

fn main() {}
