use ag_runtime::prelude::*;

#[ordered(root = Pair)]
mod which_child {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Pair {
        left: Cell,
        right: Cell,
    }

    #[derive(Node)]
    pub struct Cell(u32);

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn start(self) -> u32 {
            0
        }
    }

    #[aspect]
    impl CellRef<'_> {
        #[syn_attr]
        fn end(self) -> u32 {
            self.start() + self._0()
        }
    }

    #[aspect]
    impl PairRef<'_> {
        #[inh(child = right)]
        fn start(self) -> u32 {
            let earlier = [self.left(), self.right()][0];
            earlier.end()
        }
    }
}

#[ordered(root = Row)]
mod which_element {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Row(Vec<Cell>);

    #[derive(Node)]
    pub struct Cell(u32);

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn start(self) -> u32;
    }

    #[aspect]
    impl CellRef<'_> {
        #[syn_attr]
        fn end(self) -> u32 {
            self.start() + self._0()
        }
    }

    #[aspect]
    impl RowRef<'_> {
        #[inh(child = _, index = place)]
        fn start(self, place: usize) -> u32 {
            let earlier = self._0().get(place / 2);
            if place > 0 { earlier.unwrap().end() } else { 0 }
        }
    }
}

fn main() {}
