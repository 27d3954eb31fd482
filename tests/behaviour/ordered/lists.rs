//! Values threaded through lists, both ways and over several visits, and lists with gaps.

use ag_runtime::prelude::*;
use fastrand::Rng;

use super::several;
use crate::support::cases;
use layout::{Cell, Row};

#[ordered(root = Row)]
mod layout {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Row {
        pub cells: Vec<Cell>,
        pub sparse: Vec<Option<Cell>>,
        pub extra: Option<Vec<Cell>>,
    }

    #[derive(Node)]
    pub enum Cell {
        Text(u64),
        Nested(Box<Row>),
    }

    #[aspect]
    trait Context<'t> {
        /// Threaded from the left.
        #[inh]
        fn start(self) -> u64 {
            0
        }

        /// Threaded from the right, and it needs the end of the whole row.
        #[inh]
        fn after(self) -> String {
            String::new()
        }

        /// From several other elements.
        #[inh]
        fn crowd(self) -> u64 {
            0
        }
    }

    #[aspect]
    impl RowRef<'_> {
        #[inh(child = cells, index = place)]
        fn start(self, place: usize) -> u64 {
            match place {
                0 => self.start(),
                _ => self.cells().get(place - 1).unwrap().end(),
            }
        }

        #[inh(child = sparse, index = place)]
        fn start(self, place: usize) -> u64 {
            let before = self.sparse().iter().take(place).flatten().last();
            before.map_or(self.end(), CellRef::end)
        }

        #[inh(child = extra)]
        fn start(self) -> u64 {
            self.extra().unwrap().len() as u64
        }

        #[inh(child = cells, index = place)]
        fn after(self, place: usize) -> String {
            match self.cells().get(place + 1) {
                Some(next) => next.text(),
                None => format!("{}|{}", self.end(), self.after().len()),
            }
        }

        #[inh(child = cells, index = place)]
        fn crowd(self, place: usize) -> u64 {
            let earlier = (0..place).filter_map(|it| self.cells().get(it));
            let later = self.cells().iter().skip(place + 1);
            earlier.map(|it| it.weight() % 7).sum::<u64>() + later.map(|it| it.start()).sum::<u64>()
        }

        #[syn_attr]
        pub fn end(self) -> u64 {
            self.cells().last().map_or(self.start(), |it| it.end())
        }

        #[syn_attr]
        pub fn text(self) -> String {
            let mut text = self.cells().first().map_or(self.after(), |it| it.text());
            for cell in self.sparse().iter().flatten() {
                text += &cell.end().to_string();
            }
            if let Some(extra) = self.extra() {
                text.extend(extra.iter().map(|it| it.text()));
            }
            text
        }

        #[syn_attr]
        pub fn weight(self) -> u64 {
            let cells = self.cells().iter().enumerate();
            cells.fold(self.crowd(), |sum, (place, it)| {
                sum + it.weight() * place as u64
            })
        }
    }

    #[aspect]
    impl CellRef<'_> {
        #[syn_attr]
        fn end(self) -> u64 {
            match self.view() {
                CellView::Text(width) => self.start() + width,
                CellView::Nested(row) => row.end() + 1,
            }
        }

        #[syn_attr]
        fn text(self) -> String {
            match self.view() {
                CellView::Text(_) => format!("{}-{} {}", self.start(), self.end(), self.after()),
                CellView::Nested(row) => format!("({})", row.text()),
            }
        }

        #[syn_attr]
        fn weight(self) -> u64 {
            match self.view() {
                CellView::Text(width) => width + self.crowd(),
                CellView::Nested(row) => row.weight(),
            }
        }
    }
}

fn row(rng: &mut Rng, depth: u8) -> Row {
    let cell = |rng: &mut Rng| match depth > 0 && rng.u8(..3) == 0 {
        true => Cell::Nested(Box::new(row(rng, depth - 1))),
        false => Cell::Text(rng.u64(1..10)),
    };
    Row {
        cells: several(rng, 5, cell),
        sparse: several(rng, 4, |rng| rng.bool().then(|| cell(rng))),
        extra: rng.bool().then(|| several(rng, 2, cell)),
    }
}

#[test]
fn threads_agree_with_demand() {
    cases(300, |rng| {
        let tree = Tree::new(row(rng, 3));
        for row in tree.all::<Row>() {
            let result = layout::evaluate(row);
            assert_eq!(result.end, row.end());
            assert_eq!(result.text, row.text());
            assert_eq!(result.weight, row.weight());
        }
    });
}

#[test]
fn threads_run_in_loops_both_ways() {
    let tree = Tree::new(Row {
        cells: vec![Cell::Text(2), Cell::Text(3)],
        sparse: vec![None, Some(Cell::Text(1)), None, Some(Cell::Text(1))],
        extra: None,
    });
    assert_eq!(layout::evaluate(tree.root()).text, "0-2 2-5 5|067");
    assert!(
        layout::SCHEDULE.contains("for cells, backward: "),
        "{}",
        layout::SCHEDULE
    );
}
