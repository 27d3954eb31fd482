#!/usr/bin/env python3
"""Time `evaluate` on repmin with a million nodes: afresh, and after an edit of one leaf.

The time after an edit includes the edit. A plain tree stores nothing, so it is timed many times.
"""

from scratch import REPOSITORY, cargo, write_program

MAIN = """
use grammar::{Root, Shape, ShapeRef, ShapeView, evaluate};
use std::hint::black_box;
use std::time::Instant;

const DEPTH: u32 = 19;

fn shape(depth: u32, first: i64) -> Shape {
    match depth.checked_sub(1) {
        None => Shape::Leaf(first),
        Some(depth) => Shape::Fork(Box::new(shape(depth, first)), Box::new(shape(depth, first + (1 << depth)))),
    }
}

fn microseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e6
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    let mut total = (0..1_i64 << DEPTH).sum();
    let plain = Tree::new(Root { top: shape(DEPTH, 0) });
    let rounds = (0..101).map(|_| microseconds(|| assert_eq!(evaluate(black_box(plain.root())).total, total)));
    let untracked = median(rounds.collect());
    let mut tree = Tree::incremental(Root { top: shape(DEPTH, 0) });
    let tracked = microseconds(|| assert_eq!(evaluate(tree.root()).total, total));

    let leaves = tree.all::<Shape>().filter_map(|it| match it.view() {
        ShapeView::Leaf(value) => Some((it.id(), value)),
        ShapeView::Fork(..) => None,
    });
    let mut edits = Vec::new();
    for (leaf, value) in Vec::from_iter(leaves.skip(1).step_by(5003)) {
        total += 1;
        edits.push(microseconds(|| {
            let mut edit = Edit::new();
            edit.set(leaf, ShapeRef::LEAF_0, value + 1);
            tree.apply(edit).unwrap();
            assert_eq!(evaluate(tree.root()).total, total);
        }));
    }
    let first = edits.remove(0);
    println!("| | microseconds |\\n| --- | --: |");
    println!("| afresh, in a plain tree, median | {untracked:.0} |\\n| afresh, in an incremental tree | {tracked:.0} |");
    println!("| the first edit | {first:.0} |\\n| later edits, median | {:.0} |", median(edits));
}
"""


def source() -> str:
    """The grammar is the benchmark's."""
    text = (REPOSITORY / "tests" / "benchmarks" / "benches" / "repmin" / "ordered.rs").read_text()
    start = text.index("#[ordered(")
    return "use ag_runtime::prelude::*;\n" + text[start : text.index("\n}\n", start) + 3] + MAIN


if __name__ == "__main__":
    print(cargo(write_program("edits", source()), "run", "--release"), end="")
