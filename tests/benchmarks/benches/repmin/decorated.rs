//! repmin with the decorator `down` in place of the inherited attribute. `min` is the same.

use ag_runtime::decorators::down;
use ag_runtime::prelude::*;

use super::input::*;
use super::{attributes, rebuilt, row, standard_leaves};
use crate::harness::{Comparison, Ratio, Settings};

#[aspect]
trait Copied<'t> {
    #[syn_attr]
    #[decorate(down)]
    fn copied_min(self) -> i64;
}

#[aspect]
impl RootRef<'_> {
    #[eq]
    fn copied_min(self) -> i64 {
        self.top().min()
    }
}

#[aspect]
impl ShapeRef<'_> {
    #[syn_attr]
    fn decorated_total(self) -> i64 {
        match self.view() {
            ShapeView::Leaf(value) => value - self.copied_min(),
            ShapeView::Fork(left, right) => left.decorated_total() + right.decorated_total(),
        }
    }
}

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let leaves = standard_leaves(settings);
    let rows = vec![
        row("inherited", leaves, Tree::new, attributes::evaluate),
        row("down", leaves, Tree::new, evaluate),
    ];
    let sum = Comparison {
        title: "repmin with `down`".into(),
        rows,
        ratios: vec![Ratio::evaluation("down", "inherited").at_most(1.2)],
    };
    vec![sum, rebuilt::compare(settings)]
}

fn evaluate(tree: &Tree<Root>) -> i64 {
    tree.root().top().decorated_total()
}
