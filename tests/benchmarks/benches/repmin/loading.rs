//! What the boxed tree costs. Here loading includes building the boxes, as a parser would.

use ag_runtime::prelude::*;

use super::input::{Shape, balanced};
use crate::harness::{Comparison, Phase, Ratio, Row, Settings, equals, sample};

#[derive(Node)]
struct Forest {
    trees: Vec<Shape>,
}

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let size = settings.size(1 << 10, 1 << 5);
    let trees = move || (0..size).map(move |_| balanced(size).top);
    let nodes = size * (2 * size - 1);
    let row = |label: &str, load: Box<dyn Fn(()) -> Tree<Forest>>| {
        let count = |tree: &Tree<Forest>| tree.root().descendants().count();
        Row::new(label, move || sample((), &load, count, equals(nodes)))
    };
    let at_once = move |()| {
        Tree::new(Forest {
            trees: trees().collect(),
        })
    };
    let one_by_one =
        move |()| Tree::new_with_items(Forest { trees: vec![] }, ForestRef::TREES, trees());
    let rows = vec![
        row("Tree::new", Box::new(at_once)),
        row("Tree::new_with_items", Box::new(one_by_one)),
    ];
    let loading = |row| (row, &[Phase::Loading][..]);
    let ratio = Ratio::of(
        "loading: one by one / at once",
        loading("Tree::new_with_items"),
        loading("Tree::new"),
    );
    vec![Comparison {
        title: format!("loading {nodes} nodes"),
        rows,
        ratios: vec![ratio],
    }]
}
