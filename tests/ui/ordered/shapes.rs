use ag_runtime::prelude::*;

#[derive(Node)]
pub(crate) struct Spanned<T>(T, u32);

#[ordered(root = Expr)]
mod shapes {
    use super::*;

    #[derive(Node)]
    pub(crate) enum Expr {
        Binary(Box<[Expr; 2]>),
        Let(Vec<(String, Expr)>),
        Negated(Box<Spanned<Expr>>),
    }

    #[derive(Node)]
    struct Labelled<T>(T, String);
}

#[ordered(root = Cell)]
mod guards {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Cell(i32);

    #[aspect]
    impl CellRef<'_> {
        #[syn_attr]
        fn sign(self) -> i32;

        #[eq(when = self._0() < 0)]
        fn sign(self) -> i32 {
            -1
        }

        #[eq(when = self._0() > 0)]
        fn sign(self) -> i32 {
            1
        }

        #[syn_attr]
        fn half(self) -> i32;

        #[eq(when = self._0() % 2 == 0)]
        fn half(self) -> i32 {
            self._0() / 2
        }
    }
}

fn main() {}
