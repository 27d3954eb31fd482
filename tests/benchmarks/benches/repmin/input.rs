//! The trees, and the right result for them.

use std::ops::Range;

use ag_runtime::prelude::*;

pub const LEAVES: usize = 1 << 20;

#[derive(Node)]
pub struct Root {
    pub top: Shape,
}

#[derive(Node)]
pub enum Shape {
    Leaf(i64),
    Fork(Box<Shape>, Box<Shape>),
}

pub fn leaf(index: usize) -> i64 {
    (index as i64 * 7919 + 13) % 1_000_003 + 1
}

pub fn balanced(leaves: usize) -> Root {
    fn over(Range { start, end }: Range<usize>) -> Shape {
        match start.midpoint(end) {
            middle if middle == start => Shape::Leaf(leaf(start)),
            middle => fork(over(start..middle), over(middle..end)),
        }
    }
    Root {
        top: over(0..leaves),
    }
}

/// As deep as it has leaves.
pub fn comb(leaves: usize) -> Root {
    let top = (0..leaves).map(leaf).map(Shape::Leaf).reduce(fork);
    Root {
        top: top.expect("there is a leaf"),
    }
}

pub fn fork(left: Shape, right: Shape) -> Shape {
    Shape::Fork(Box::new(left), Box::new(right))
}

/// The sum, over all leaves, of the leaf less the least leaf.
pub fn expected(leaves: usize) -> i64 {
    let values = (0..leaves).map(leaf);
    let least = values.clone().min().expect("there is a leaf");
    let total = values.map(|value| value - least).sum();
    assert!(leaves != LEAVES || total == 524_274_049_431);
    total
}
