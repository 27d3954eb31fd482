use ag_runtime::prelude::*;

#[ordered(root = Pair)]
mod crossed {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub enum Pair {
        Wide(Cell, Cell),
        Tall(Cell, Cell),
    }

    #[derive(Node)]
    pub struct Cell;

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn left(self) -> u32 {
            0
        }

        #[inh]
        fn top(self) -> u32 {
            0
        }
    }

    #[aspect]
    impl PairRef<'_> {
        #[inh(on = PairView::Wide(a, b), child = a)]
        fn top(self) -> u32 {
            b.right()
        }

        #[inh(on = PairView::Wide(a, b), child = b)]
        fn top(self) -> u32 {
            a.right()
        }

        #[inh(on = PairView::Tall(a, b), child = a)]
        fn left(self) -> u32 {
            b.bottom()
        }

        #[inh(on = PairView::Tall(a, b), child = b)]
        fn left(self) -> u32 {
            a.bottom()
        }
    }

    #[aspect]
    impl CellRef<'_> {
        #[syn_attr]
        fn right(self) -> u32 {
            self.left() + 1
        }

        #[syn_attr]
        fn bottom(self) -> u32 {
            self.top() + 1
        }
    }
}

fn main() {}
