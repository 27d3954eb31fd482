//! What tracking saves after an edit, at two sizes.

use std::time::Duration;

use ag_runtime::prelude::*;

use super::input::{Root, Shape, ShapeRef, ShapeView, balanced, expected, leaf};
#[cfg(feature = "salsa")]
use super::with_salsa;
use super::{attributes, row, standard_leaves};
use crate::harness::{Comparison, Phase, Ratio, Row, Sample, Settings, median, timed};

const MOST_EDITS: usize = 1_000;
const FEWEST_EDITS: usize = 6;
/// Edits stop early when they have taken this long.
const PATIENCE: Duration = Duration::from_secs(4);

/// Sets a leaf, by its index, and evaluates again.
type Editor = Box<dyn FnMut(usize, i64) -> i64>;
/// Loads a tree and evaluates it for the first time.
type Prepare = fn(Root) -> Editor;

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let sizes = [standard_leaves(settings) / 10, standard_leaves(settings)];
    let edited = |label: &str, leaves, prepare: Prepare| {
        Row::new(format!("{label}, {leaves} leaves"), move || {
            let times = time_edits(leaves, prepare(balanced(leaves)));
            let mut sample = Sample::default();
            sample[Phase::FirstEdit] = times[0];
            sample[Phase::LaterEdit] = median(times[1..].iter().copied());
            sample
        })
    };
    let mut rows = vec![row("afresh", sizes[1], Tree::new, attributes::evaluate)];
    rows.extend(sizes.map(|leaves| edited("ag", leaves, editor)));
    #[cfg(feature = "salsa")]
    rows.extend(sizes.map(|leaves| {
        edited("salsa", leaves, |root| {
            let db = with_salsa::load(root);
            with_salsa::evaluate(&db);
            Box::new(with_salsa::editor(db))
        })
    }));

    let labels = sizes.map(|leaves| format!("ag, {leaves} leaves"));
    let [small, large] = labels
        .each_ref()
        .map(|it| (it.as_str(), &[Phase::LaterEdit][..]));
    let ratios = vec![
        Ratio::of(
            "afresh / a later edit",
            ("afresh", &[Phase::Evaluation]),
            large,
        )
        .at_least(1000.0),
        Ratio::of("a later edit: large tree / small tree", large, small).at_most(2.0),
    ];
    let title = "one leaf of repmin changed".into();
    vec![Comparison {
        title,
        rows,
        ratios,
    }]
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
