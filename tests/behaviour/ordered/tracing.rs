//! The ways that a body can get from `self` to an attribute. A read that the macro missed would
//! still give the right value, on demand; so the tests also count how often equations run.

use std::cell::Cell;

use ag_runtime::prelude::*;

use super::several;
use crate::support::cases;
use forms::{Holder, Leaf};

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

#[ordered(root = Holder)]
mod forms {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Holder {
        pub left: Leaf,
        pub right: Box<Leaf>,
        pub maybe: Option<Leaf>,
        pub many: Vec<Leaf>,
        pub r#type: bool,
    }

    #[derive(Node)]
    pub struct Leaf(pub i64);

    #[aspect]
    impl LeafRef<'_> {
        #[syn_attr]
        fn value(self) -> i64 {
            super::RUNS.set(super::RUNS.get() + 1);
            self._0()
        }
    }

    #[aspect]
    impl<'tree> HolderRef<'tree> {
        #[syn_attr]
        pub fn bindings(self) -> i64 {
            let this: Self = self;
            let (left, right): (LeafRef<'tree>, _) = (this.left(), this.right());
            let left = left.value();
            left - LeafRef::value(right) + Self::choices(self)
        }

        #[syn_attr]
        pub fn choices(self) -> i64 {
            let chosen = if self.r#type() {
                self.left()
            } else {
                self.right()
            };
            let other = self.maybe().or(self.many().get(1)).unwrap_or(chosen);
            chosen.value() * 3 + other.value()
        }

        #[syn_attr]
        pub fn exits(self) -> Option<i64> {
            let Some(first) = self.many().first() else {
                return Some(self.left().value());
            };
            Some(self.maybe()?.value() - first.value())
        }

        #[syn_attr]
        pub fn loops(self) -> i64 {
            let mut sum = 0;
            for (leaf, factor) in self.many().into_iter().zip(1..) {
                if leaf.value() == 3 {
                    continue;
                }
                sum += leaf.value() * factor;
            }
            let mut rest = self.many().iter().rev();
            while let Some(leaf) = rest.next() {
                sum = sum * 2 + leaf.value() + rest.next().map_or(0, |it| it.value());
            }
            for leaf in [self.left(), self.right()] {
                sum -= leaf.value();
            }
            sum
        }

        #[syn_attr]
        pub fn closures(self) -> Vec<i64> {
            let scaled = move |by: i64| self.left().value() * by;
            let largest = self.many().iter().max_by_key(|it| it.value());
            let large = self
                .many()
                .iter()
                .filter(|it| it.value() > 4)
                .collect::<Vec<_>>();
            let values = large
                .iter()
                .map(|it| it.value())
                .chain(largest.map(LeafRef::value));
            values.map(scaled).collect()
        }

        #[syn_attr]
        pub fn macros(self) -> String {
            assert!(self.left().value() >= 0, "{:?} is negative", self.left());
            let both = vec![self.left().value(); self.many().len()];
            let is_large = matches!(self.maybe(), Some(it) if it.value() > 4);
            format!(
                "{both:?} {is_large} {} {right}",
                self.left().value(),
                right = self.right().value()
            )
        }

        #[syn_attr]
        pub fn ids(self) -> Option<Id<Leaf>> {
            self.many()
                .iter()
                .find(|it| it.value() > 4)
                .map(|it| it.id())
        }
    }
}

#[test]
fn each_form_is_traced() {
    cases(200, |rng| {
        let leaf = |rng: &mut fastrand::Rng| Leaf(rng.i64(0..10));
        let tree = Tree::new(Holder {
            left: leaf(rng),
            right: Box::new(leaf(rng)),
            maybe: rng.bool().then(|| leaf(rng)),
            many: several(rng, 5, leaf),
            r#type: rng.bool(),
        });
        let root = tree.root();
        RUNS.set(0);
        let result = forms::evaluate(root);
        assert_eq!(RUNS.get(), tree.all::<Leaf>().count());

        assert_eq!(
            (result.bindings, result.choices),
            (root.bindings(), root.choices())
        );
        assert_eq!((result.exits, result.loops), (root.exits(), root.loops()));
        assert_eq!(
            (result.closures, result.macros),
            (root.closures(), root.macros())
        );
        assert_eq!(result.ids, root.ids());
    });
}
