//! Two recursive passes over an arena. This is the baseline: over boxes, they mostly wait for memory.

use super::input::{Root, Shape};
use crate::harness::on_two_threads;

/// In document order.
pub struct Arena(Vec<Flat>);

#[derive(Clone, Copy)]
enum Flat {
    Leaf(i64),
    Fork(u32, u32),
}

impl Arena {
    pub fn new(root: &Root) -> Self {
        fn add(shape: &Shape, nodes: &mut Vec<Flat>) -> u32 {
            let index = nodes.len();
            nodes.push(Flat::Leaf(0));
            nodes[index] = match shape {
                Shape::Leaf(value) => Flat::Leaf(*value),
                Shape::Fork(left, right) => Flat::Fork(add(left, nodes), add(right, nodes)),
            };
            index as u32
        }
        let mut nodes = Vec::new();
        add(&root.top, &mut nodes);
        Self(nodes)
    }
}

pub fn evaluate(Arena(nodes): &Arena) -> i64 {
    total(nodes, 0, min(nodes, 0))
}

pub fn evaluate_on_two(arena: &Arena) -> i64 {
    let nodes = &arena.0;
    let Flat::Fork(left, right) = nodes[0] else {
        return evaluate(arena);
    };
    on_two_threads(|| {
        let (a, b) = rayon::join(|| min(nodes, left), || min(nodes, right));
        let least = a.min(b);
        let (a, b) = rayon::join(|| total(nodes, left, least), || total(nodes, right, least));
        a + b
    })
}

fn min(nodes: &[Flat], index: u32) -> i64 {
    match nodes[index as usize] {
        Flat::Leaf(value) => value,
        Flat::Fork(left, right) => min(nodes, left).min(min(nodes, right)),
    }
}

fn total(nodes: &[Flat], index: u32, least: i64) -> i64 {
    match nodes[index as usize] {
        Flat::Leaf(value) => value - least,
        Flat::Fork(left, right) => total(nodes, left, least) + total(nodes, right, least),
    }
}
