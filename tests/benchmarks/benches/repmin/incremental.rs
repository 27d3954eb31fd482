//! What tracking costs a first evaluation, and what it saves after an edit.

use std::time::Duration;

use ag_runtime::prelude::*;

use super::input::{Root, Shape, ShapeRef, ShapeView, balanced, expected, leaf};
#[cfg(feature = "salsa")]
use super::with_salsa;
use super::{attributes, row, standard_leaves};
use crate::harness::{Settings, Table, duration, measure, median, report_comparison, timed};

const MOST_EDITS: usize = 1_000;
const FEWEST_EDITS: usize = 6;
/// Edits stop early when they have taken this long.
const PATIENCE: Duration = Duration::from_secs(4);

pub fn first_evaluation(settings: &Settings) {
    let leaves = standard_leaves(settings);
    let contenders = vec![
        row("untracked", leaves, Tree::new, attributes::evaluate),
        row("tracked", leaves, Tree::incremental, attributes::evaluate),
        #[cfg(feature = "salsa")]
        row("salsa", leaves, with_salsa::load, with_salsa::evaluate),
    ];
    report_comparison(
        settings,
        "first evaluation of repmin",
        2 * leaves,
        contenders,
    );
}

/// Sets a leaf, by its index, and evaluates again.
type Editor = Box<dyn FnMut(usize, i64) -> i64>;
/// Loads a tree and evaluates it for the first time.
type Prepare = fn(Root) -> Editor;

pub fn edits(settings: &Settings) {
    let editors: &[(&str, Prepare)] = &[
        ("ag", editor),
        #[cfg(feature = "salsa")]
        ("salsa", |root| {
            let db = with_salsa::load(root);
            with_salsa::evaluate(&db);
            Box::new(with_salsa::editor(db))
        }),
    ];
    let columns = [
        "",
        "leaves",
        "ag afresh",
        "first edit",
        "later edits",
        "× faster than afresh",
    ];
    let mut table = Table::new("one leaf of repmin changed", &columns);
    for leaves in [standard_leaves(settings) / 10, standard_leaves(settings)] {
        for &(label, editor) in editors {
            let afresh = row(label, leaves, Tree::new, attributes::evaluate);
            let Some((_, afresh)) = measure(settings, vec![afresh]).pop() else {
                continue;
            };
            let times = time_edits(leaves, editor(balanced(leaves)));
            // The first edit also builds the index from each value to its readers.
            let (first, later) = (times[0], median(times[1..].iter().copied()));
            table.row([
                label.into(),
                leaves.to_string(),
                duration(afresh.evaluate),
                duration(first),
                duration(later),
                format!("{:.1}", afresh.evaluate.div_duration_f64(later)),
            ]);
        }
    }
    table.print();
}

fn editor(root: Root) -> Editor {
    let mut tree = Tree::incremental(root);
    attributes::evaluate(&tree);
    let shapes = tree.all::<Shape>();
    let leaves = shapes.filter(|shape| matches!(shape.view(), ShapeView::Leaf(_)));
    let leaves: Vec<_> = leaves.map(|leaf| leaf.id()).collect();
    Box::new(move |index, value| {
        let mut edit = Edit::new();
        edit.set(leaves[index], ShapeRef::LEAF_0, value);
        tree.apply(edit).expect("the leaf is in the tree");
        attributes::evaluate(&tree)
    })
}

/// Adds one to leaves all over the tree, never to the least, and checks the total each time.
fn time_edits(leaves: usize, mut editor: Editor) -> Vec<Duration> {
    let mut values: Vec<_> = (0..leaves).map(leaf).collect();
    let least = values.iter().copied().min();
    let mut total = expected(leaves);
    let (mut times, mut spent) = (Vec::new(), Duration::ZERO);
    let scattered = (1..).map(|step| step * 648_391 % leaves);
    let above_least = scattered.filter(|&index| Some(leaf(index)) != least);
    for index in above_least.take(MOST_EDITS) {
        values[index] += 1;
        total += 1;
        let (result, time) = timed(|| editor(index, values[index]));
        assert_eq!(result, total, "an edit gave the wrong result");
        times.push(time);
        spent += time;
        if times.len() >= FEWEST_EDITS && spent > PATIENCE {
            break;
        }
    }
    times
}
