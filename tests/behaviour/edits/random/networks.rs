//! Random graphs of circular and ordinary values, against plain iteration.

use super::on_some_threads;
use crate::support::cases;
use ag_runtime::prelude::*;
use fastrand::Rng;

#[derive(Node)]
struct Network {
    cells: Vec<Cell>,
}

#[derive(Node)]
struct Cell {
    #[token]
    formula: Formula,
}

/// `own | inputs… | (gated, if the rest has the bit `gate`) | !negated`, cut down to `mask`.
#[derive(Clone, Debug, PartialEq)]
struct Formula {
    own: u8,
    inputs: Vec<usize>,
    gate: u8,
    gated: Option<usize>,
    /// From a lower layer, which is final by then.
    negated: Option<usize>,
    mask: u8,
}

impl Formula {
    fn evaluate(&self, value: impl Fn(usize) -> u8) -> u8 {
        let mut bits = (self.inputs.iter()).fold(self.own, |bits, &input| bits | value(input));
        if let Some(gated) = self.gated.filter(|_| bits & self.gate != 0) {
            bits |= value(gated).rotate_left(1);
        }
        (bits | self.negated.map_or(0, |negated| !value(negated) & 0x11)) & self.mask
    }
}

const LAYER: usize = 6;

fn is_circular(cell: usize) -> bool {
    cell % 3 != 1
}

#[aspect]
impl NetworkRef<'_> {
    #[syn_attr(uncached)]
    fn value(self, index: usize) -> u8 {
        let cell = self.cells().get(index).unwrap();
        if is_circular(index) {
            cell.circular()
        } else {
            cell.ordinary()
        }
    }

    /// Gives a value very many readers.
    #[syn_attr]
    fn echo(self, index: usize, _listener: u32) -> u8 {
        self.value(index)
    }

    /// Puts a long way between a value and its reader.
    #[syn_attr]
    fn relay(self, index: usize, hops: u32) -> u8 {
        if hops == 0 {
            self.value(index)
        } else {
            self.relay(index, hops - 1)
        }
    }
}

#[aspect]
impl CellRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn circular(self) -> u8 {
        self.evaluate()
    }

    #[syn_attr]
    fn ordinary(self) -> u8 {
        self.evaluate()
    }

    fn evaluate(self) -> u8 {
        let network = self.enclosing::<Network>().unwrap();
        self.formula().evaluate(|input| network.value(input))
    }
}

fn random_formula(rng: &mut Rng, cell: usize) -> Formula {
    let layer = cell - cell % LAYER;
    // No cycle has ordinary cells alone.
    let input = |rng: &mut Rng| loop {
        let first = if rng.u8(..4) == 0 { 0 } else { layer };
        let input = rng.usize(first..layer + LAYER);
        if is_circular(cell) || is_circular(input) || input < cell {
            return input;
        }
    };
    Formula {
        own: rng.u8(..) & rng.u8(..) & rng.u8(..),
        inputs: (0..rng.usize(..3)).map(|_| input(rng)).collect(),
        gate: 1 << rng.u8(..8),
        gated: rng.bool().then(|| input(rng)),
        negated: (layer > 0 && rng.u8(..4) == 0).then(|| rng.usize(..layer)),
        mask: rng.u8(..) | rng.u8(..),
    }
}

fn solve(formulas: &[Formula]) -> Vec<u8> {
    let mut values = vec![0; formulas.len()];
    for layer in (0..formulas.len()).step_by(LAYER) {
        for _ in 0..8 * LAYER {
            for cell in layer..layer + LAYER {
                values[cell] = formulas[cell].evaluate(|input| values[input]);
            }
        }
    }
    values
}

fn run(rng: &mut Rng, threads: bool, crowds: bool) {
    let len = LAYER * rng.usize(1..5);
    let mut formulas: Vec<Formula> = (0..len).map(|cell| random_formula(rng, cell)).collect();
    let cells = formulas
        .iter()
        .cloned()
        .map(|formula| Cell { formula })
        .collect();
    let mut tree = Tree::incremental(Network { cells });
    let popular = [(); 4].map(|()| rng.usize(..len));
    for _ in 0..40 {
        let (expected, network) = (solve(&formulas), tree.root());
        on_some_threads(rng, threads, |rng| {
            for _ in 0..[0, 1, 3, 30][rng.usize(..4)] {
                let cell = rng.usize(..len);
                assert_eq!(network.value(cell), expected[cell], "cell {cell}");
            }
            if crowds && rng.u8(..3) == 0 {
                let cell = rng.choice(popular).unwrap();
                for listener in 0..[1, 300][rng.usize(..2)] {
                    assert_eq!(
                        network.echo(cell, listener),
                        expected[cell],
                        "echo of {cell}"
                    );
                }
            }
            if crowds && rng.u8(..16) == 0 {
                assert_eq!(network.relay(popular[0], 4500), expected[popular[0]]);
            }
        });

        let mut edit = Edit::new();
        for index in rng.clone().choose_multiple(0..len, rng.usize(1..3)) {
            let formula = &mut formulas[index];
            match rng.bool() {
                true => formula.own ^= 1 << rng.u8(..8),
                false => *formula = random_formula(rng, index),
            }
            let (cell, formula) = (network.cells().get(index).unwrap().id(), formula.clone());
            match rng.u8(..8) {
                0 => edit.replace(cell, Cell { formula }),
                _ => edit.set(cell, CellRef::FORMULA, formula),
            };
        }
        tree.apply(edit).unwrap();
    }
}

#[test]
fn fixed_points_follow_edits() {
    cases(150, |rng| run(rng, false, false));
}

#[test]
fn fixed_points_follow_edits_where_values_have_many_or_distant_readers() {
    cases(15, |rng| run(rng, false, true));
}

#[test]
fn fixed_points_follow_edits_under_several_readers() {
    cases(10, |rng| run(rng, true, false));
    cases(4, |rng| run(rng, true, true));
}
