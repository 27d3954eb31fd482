//! Random graphs of values that fail, catch failures, and panic when they are dropped.

use super::on_some_threads;
use crate::support::cases;
use ag_runtime::catch;
use ag_runtime::prelude::*;
use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Node)]
struct Sheet {
    cells: Vec<Cell>,
}

#[derive(Node)]
struct Cell {
    #[token]
    formula: Formula,
}

#[derive(Clone, Debug, PartialEq)]
struct Formula {
    own: u8,
    /// Earlier cells.
    inputs: Vec<(usize, Guard)>,
    /// How it fails if its sum is a multiple of four.
    fails: Option<Failure>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Failure {
    Panic,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Guard {
    None,
    Catch,
    CatchUnwind,
    Thread,
}

impl Formula {
    fn sum(&self, input: impl Fn(usize, Guard) -> Result<u8, Failure>) -> Result<u8, Failure> {
        let add = |sum: u8, &(cell, guard)| Ok(sum.wrapping_add(input(cell, guard)?));
        let sum = self.inputs.iter().try_fold(self.own, add)?;
        self.fails.filter(|_| sum % 4 == 0).map_or(Ok(sum), Err)
    }
}

const FALLBACK: u8 = 7;

thread_local! {
    /// How many of the next drops of a `Fragile` panic.
    static PANICKING_DROPS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Fragile(u8);

impl Drop for Fragile {
    fn drop(&mut self) {
        if let Some(left) = PANICKING_DROPS.get().checked_sub(1) {
            PANICKING_DROPS.set(left);
            resume_unwind(Box::new(()));
        }
    }
}

#[aspect]
impl CellRef<'_> {
    #[syn_attr(by_ref)]
    fn value(self) -> Fragile {
        let cells = self.enclosing::<Sheet>().unwrap().cells();
        let sum = self.formula().sum(|cell, guard| {
            let read = || cells.get(cell).unwrap().value().0;
            let quietly = || catch(read).unwrap_or(FALLBACK);
            Ok(match guard {
                Guard::None => read(),
                Guard::Catch => quietly(),
                Guard::CatchUnwind => catch_unwind(quietly).unwrap_or(FALLBACK),
                Guard::Thread => {
                    std::thread::scope(|scope| scope.spawn(quietly).join()).unwrap_or(FALLBACK)
                }
            })
        });
        match sum {
            Ok(sum) => Fragile(sum),
            Err(Failure::Panic) => resume_unwind(Box::new(())),
            Err(Failure::Error) => Fragile(self.undefined()),
        }
    }

    #[syn_attr]
    fn undefined(self) -> u8;
}

fn solve(formulas: &[Formula]) -> Vec<Result<u8, Failure>> {
    let mut values: Vec<Result<u8, Failure>> = Vec::new();
    for formula in formulas {
        values.push(formula.sum(|cell, guard| match (values[cell], guard) {
            (Err(Failure::Error), Guard::Catch) => Ok(FALLBACK),
            (Err(_), Guard::CatchUnwind | Guard::Thread) => Ok(FALLBACK),
            (value, _) => value,
        }));
    }
    values
}

fn random_formula(rng: &mut Rng, cell: usize) -> Formula {
    let guards = [Guard::Catch, Guard::CatchUnwind, Guard::Thread];
    let input = |rng: &mut Rng| {
        let guard = guards.get(rng.usize(..8)).copied();
        (
            rng.usize(cell.saturating_sub(4)..cell),
            guard.unwrap_or(Guard::None),
        )
    };
    Formula {
        own: rng.u8(..),
        inputs: (0..rng.usize(..3).min(cell)).map(|_| input(rng)).collect(),
        fails: [Failure::Panic, Failure::Error]
            .get(rng.usize(..4))
            .copied(),
    }
}

fn run(rng: &mut Rng, load: fn(Sheet) -> Tree<Sheet>, threads: bool) {
    let len = rng.usize(2..14);
    let mut formulas: Vec<Formula> = (0..len).map(|cell| random_formula(rng, cell)).collect();
    let cells = formulas.iter().cloned().map(|formula| Cell { formula });
    let mut tree = load(Sheet {
        cells: cells.collect(),
    });
    for _ in 0..30 {
        let (expected, cells) = (solve(&formulas), tree.root().cells());
        on_some_threads(rng, threads, |rng| {
            for _ in 0..[0, 1, 8][rng.usize(..3)] {
                let cell = rng.usize(..len);
                let found = match catch_unwind(|| catch(|| cells.get(cell).unwrap().value().0)) {
                    Ok(result) => result.map_err(|_| Failure::Error),
                    Err(_) => Err(Failure::Panic),
                };
                assert_eq!(found, expected[cell], "cell {cell} of {formulas:?}");
            }
        });

        let mut edit = Edit::new();
        for index in rng.clone().choose_multiple(0..len, rng.usize(1..3)) {
            match rng.u8(..3) {
                0 => formulas[index] = random_formula(rng, index),
                _ => formulas[index].own = rng.u8(..),
            }
            let (cell, formula) = (cells.get(index).unwrap().id(), formulas[index].clone());
            match rng.u8(..6) {
                0 => edit.replace(cell, Cell { formula }),
                _ => edit.set(cell, CellRef::FORMULA, formula),
            };
        }
        let drops = rng.u32(..6).saturating_sub(2);
        PANICKING_DROPS.set(drops);
        let result = catch_unwind(AssertUnwindSafe(|| tree.apply(edit).unwrap()));
        assert_eq!(result.is_err(), PANICKING_DROPS.replace(0) < drops);
    }
}

#[test]
fn failures_and_their_guards_follow_edits() {
    cases(100, |rng| run(rng, Tree::incremental, false));
    cases(10, |rng| run(rng, Tree::incremental, true));
    cases(20, |rng| run(rng, Tree::new, false));
}
