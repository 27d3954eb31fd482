//! repmin with the decorator `down` in place of the inherited attribute. `min` is the same.

use ag_runtime::decorators::down;
use ag_runtime::prelude::*;

use super::input::*;
use super::{attributes, rebuilt, row, standard_leaves};
use crate::harness::{Settings, report_comparison};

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

pub fn compare(settings: &Settings) {
    let leaves = standard_leaves(settings);
    let contenders = vec![
        row("inherited", leaves, Tree::new, attributes::evaluate),
        row("down", leaves, Tree::new, evaluate),
    ];
    report_comparison(settings, "repmin with decorators", 2 * leaves, contenders);
    rebuilt::compare(settings);
}

fn evaluate(tree: &Tree<Root>) -> i64 {
    tree.root().top().decorated_total()
}
