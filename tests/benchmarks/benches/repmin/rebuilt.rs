//! Repmin as "Decorated Attribute Grammars" measures it: the result is a tree of the same shape,
//! with the least leaf in every leaf.

use ag_runtime::decorators::{down, rewrite_bottom_up, up};
use ag_runtime::prelude::*;

use super::input::*;
use super::standard_leaves;
use crate::harness::{Comparison, Ratio, Row, Settings, sample};

pub fn compare(settings: &Settings) -> Comparison {
    let leaves = standard_leaves(settings);
    let row = |label: &str, replace: fn(ShapeRef<'_>) -> Shape| {
        let evaluate = move |tree: &Tree<Root>| replace(tree.root().top());
        let check = move |top| assert_eq!(summary(&top), (leaves, (0..leaves).map(leaf).min()));
        Row::new(label, move || {
            sample(balanced(leaves), Tree::new, evaluate, check)
        })
    };
    Comparison {
        title: "repmin as a new tree".into(),
        rows: vec![
            row("inherited", |top| top.replaced()),
            row("copy rules", |top| top.replaced_by_rules()),
            row("equations", |top| top.replaced_by_equations()),
            row("decorators", |top| top.rewritten()),
        ],
        ratios: (["inherited", "copy rules", "equations"])
            .map(|form| Ratio::evaluation("decorators", form).at_most(1.2))
            .into(),
    }
}

/// The fastest form: one inherited equation at the root, and a `match` for the rest.
mod inherited {
    use super::*;

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn global_min(self) -> i64;
    }

    #[aspect]
    impl RootRef<'_> {
        #[inh(child = top)]
        fn global_min(self) -> i64 {
            self.top().min()
        }
    }

    #[aspect]
    impl ShapeRef<'_> {
        #[syn_attr(uncached)]
        pub fn replaced(self) -> Shape {
            match self.view() {
                ShapeView::Leaf(_) => Shape::Leaf(self.global_min()),
                ShapeView::Fork(left, right) => fork(left.replaced(), right.replaced()),
            }
        }
    }
}

/// Each fork hands the value on, so that it is stored all through the tree, as with `down`.
mod copy_rules {
    use super::*;

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn global_min(self) -> i64;
    }

    #[aspect]
    impl RootRef<'_> {
        #[inh(child = top)]
        fn global_min(self) -> i64 {
            self.top().min()
        }
    }

    #[aspect]
    impl ShapeRef<'_> {
        #[inh(child = _)]
        fn global_min(self) -> i64 {
            self.global_min()
        }

        #[syn_attr(uncached)]
        pub fn replaced_by_rules(self) -> Shape {
            match self.view() {
                ShapeView::Leaf(_) => Shape::Leaf(self.global_min()),
                ShapeView::Fork(left, right) => {
                    fork(left.replaced_by_rules(), right.replaced_by_rules())
                }
            }
        }
    }
}

/// The paper's figure 1, which it compares with: copy rules, and an equation for each pattern.
mod equations {
    use super::*;

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn global_min(self) -> i64;
    }

    #[aspect]
    impl RootRef<'_> {
        #[inh(child = top)]
        fn global_min(self) -> i64 {
            self.top().least()
        }
    }

    #[aspect]
    impl ShapeRef<'_> {
        #[inh(child = _)]
        fn global_min(self) -> i64 {
            self.global_min()
        }

        #[syn_attr]
        fn least(self) -> i64;

        #[eq(on = ShapeView::Leaf(value))]
        fn least(self) -> i64 {
            value
        }

        #[eq(on = ShapeView::Fork(left, right))]
        fn least(self) -> i64 {
            left.least().min(right.least())
        }

        #[syn_attr(uncached)]
        pub fn replaced_by_equations(self) -> Shape;

        #[eq(on = ShapeView::Leaf(_))]
        fn replaced_by_equations(self) -> Shape {
            Shape::Leaf(self.global_min())
        }

        #[eq(on = ShapeView::Fork(left, right))]
        fn replaced_by_equations(self) -> Shape {
            fork(left.replaced_by_equations(), right.replaced_by_equations())
        }
    }
}

/// The paper's figure 3: only the equations that matter.
mod decorators {
    use super::*;

    #[aspect]
    trait Minimum<'t> {
        #[syn_attr]
        #[decorate(down)]
        fn global_min(self) -> i64;

        #[syn_attr]
        #[decorate(up)]
        fn local_min(self) -> Option<i64> {
            None
        }
    }

    #[aspect]
    impl RootRef<'_> {
        #[eq]
        fn global_min(self) -> i64 {
            self.local_min().expect("there is a leaf")
        }
    }

    #[aspect]
    impl ShapeRef<'_> {
        #[eq(on = ShapeView::Leaf(value))]
        fn local_min(self) -> Option<i64> {
            Some(value)
        }

        #[eq(on = ShapeView::Fork(left, right))]
        fn local_min(self) -> Option<i64> {
            left.local_min().min(right.local_min())
        }

        #[syn_attr(uncached)]
        #[decorate(rewrite_bottom_up)]
        pub fn rewritten(self) -> Shape;

        #[eq(on = ShapeView::Leaf(_))]
        fn rewritten(self) -> Shape {
            Shape::Leaf(self.global_min())
        }
    }
}

/// The number of leaves, and their value if they all have the same.
fn summary(shape: &Shape) -> (usize, Option<i64>) {
    match shape {
        Shape::Leaf(value) => (1, Some(*value)),
        Shape::Fork(left, right) => {
            let (left, right) = (summary(left), summary(right));
            (left.0 + right.0, left.1.filter(|_| left.1 == right.1))
        }
    }
}
