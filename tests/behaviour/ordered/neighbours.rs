//! The ways to pick the element before an equation's own. None of them is a cycle.

use ag_runtime::prelude::*;

macro_rules! ways {
    ($($name:ident($this:ident, $place:ident) $body:block)*) => {$(
        #[ordered(root = Row)]
        #[allow(clippy::all)]
        mod $name {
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
                #[allow(dead_code)]
                fn end_before(self, place: usize) -> u32 {
                    place.checked_sub(1).map_or(0, |it| self._0().get(it).unwrap().end())
                }

                #[inh(child = _, index = $place)]
                fn start($this, $place: usize) -> u32 $body

                #[syn_attr]
                fn total(self) -> u32 {
                    self._0().last().map_or(0, CellRef::end)
                }
            }

            #[test]
            fn threads_the_sum() {
                for (count, total) in [(0, 0), (1, 1), (4, 10)] {
                    let tree = Tree::new(Row((1..=count).map(Cell).collect()));
                    assert_eq!((evaluate(tree.root()).total, tree.root().total()), (total, total));
                }
            }
        }
    )*};
}

ways! {
    under_a_test(self, place) {
        if place > 0 { self._0().get(place.saturating_sub(1)).unwrap().end() } else { 0 }
    }
    after_a_return(self, place) {
        if place == 0 {
            return 0;
        }
        self._0().iter().nth(place.saturating_sub(1)).unwrap().end()
    }
    in_a_later_arm(self, place) {
        match place {
            0 => 0,
            later => self._0().get(later.saturating_sub(1)).unwrap().end(),
        }
    }
    wrapping(self, place) {
        self._0().get(place.wrapping_sub(1)).map_or(0, CellRef::end)
    }
    in_a_vector(self, place) {
        let cells: Vec<_> = self._0().iter().collect();
        if place == 0 { 0 } else { cells[place - 1].end().max(cells[..place][0].end()) }
    }
    in_a_variable(self, place) {
        let mut before = None;
        for cell in self._0().iter().take(place) {
            before = Some(cell);
        }
        before.map_or(0, |it| it.end())
    }
    in_a_helper(self, place) {
        self.end_before(place)
    }
}
