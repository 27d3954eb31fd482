use ag_runtime::prelude::*;

#[ordered(root = Page)]
mod through_children {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Page(Frame);

    #[derive(Node)]
    pub struct Frame(Text);

    #[derive(Node)]
    pub struct Text(u32);

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn width(self) -> u32;
    }

    #[aspect]
    impl PageRef<'_> {
        #[inh(child = _)]
        fn width(self) -> u32 {
            self._0().height()
        }
    }

    #[aspect]
    impl FrameRef<'_> {
        #[syn_attr]
        fn height(self) -> u32 {
            self._0().lines() + 2
        }
    }

    #[aspect]
    impl TextRef<'_> {
        #[syn_attr]
        fn lines(self) -> u32 {
            self._0() / self.width()
        }
    }
}

#[ordered(root = Row)]
mod through_a_list {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Row {
        cells: Vec<Cell>,
    }

    #[derive(Node)]
    pub struct Cell;

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn start(self) -> usize;
    }

    #[aspect]
    impl RowRef<'_> {
        #[inh(child = cells, index = place)]
        fn start(self, place: usize) -> usize {
            let before = self.cells().iter().take(place).map(|it| it.end()).sum();
            self.cells().get(place + 1).map_or(before, |it| it.end())
        }
    }

    #[aspect]
    impl CellRef<'_> {
        #[syn_attr]
        fn end(self) -> usize {
            self.start() + 1
        }
    }
}

fn main() {}
