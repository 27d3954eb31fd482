//! The value that a chain has after a subtree.

use crate::support::{both, cases, on_small_stack};
use ag_runtime::decorators::{chain, chain_backward};
use ag_runtime::prelude::*;
use fastrand::Rng;

#[derive(Node)]
enum Text {
    Letter(char, Vec<Text>),
    Group(Vec<Text>, Option<Gap>),
}

#[derive(Node)]
struct Gap;

#[aspect]
impl TextRef<'_> {
    #[syn_attr(leaving = before)]
    fn after(self, start: &str) -> String;

    #[syn_attr]
    #[decorate(chain(start.to_owned()))]
    fn before(self, start: &str) -> String;

    #[eq(on = TextView::Letter(letter, _))]
    fn before(self, start: &str) -> String {
        format!("{}{letter}", self.before(start))
    }

    #[syn_attr]
    #[decorate(chain_backward(0))]
    fn later(self) -> usize;

    #[eq(on = TextView::Letter(..))]
    fn later(self) -> usize {
        self.later() + 1
    }

    #[syn_attr(leaving = later)]
    fn from_here(self) -> usize;
}

fn random(rng: &mut Rng, depth: u32) -> Text {
    let count = if depth == 0 { 0 } else { rng.usize(..4) };
    let inner = (0..count).map(|_| random(rng, depth - 1)).collect();
    match rng.bool() {
        true => Text::Letter(rng.lowercase(), inner),
        false => Text::Group(inner, rng.bool().then_some(Gap)),
    }
}

fn letters(text: &Text) -> String {
    match text {
        Text::Letter(letter, inner) => {
            letter.to_string() + &String::from_iter(inner.iter().map(letters))
        }
        Text::Group(inner, _) => inner.iter().map(letters).collect(),
    }
}

#[test]
fn it_adds_what_the_subtree_does() {
    cases(30, |rng| {
        let mut tree = Tree::incremental(random(rng, 4));
        for _ in 0..3 {
            for tree in [&tree, &Tree::new(tree.root().to_node())] {
                for node in tree.all::<Text>().rev() {
                    let own = letters(&node.to_node());
                    assert_eq!(node.after(">"), node.before(">") + &own);
                    assert_eq!(node.from_here(), node.later() + own.len());
                }
            }
            let all = Vec::from_iter(tree.all::<Text>().map(NodeRef::id));
            let target = rng.choice(all).unwrap();
            tree.apply(Edit::new().replace(target, random(rng, 2)))
                .unwrap();
        }
    });
}

#[test]
fn a_deep_tree_is_no_trouble() {
    on_small_stack(|| {
        let deep = || {
            (0..10_000).fold(Text::Group(vec![], None), |it, _| {
                Text::Letter('x', vec![it])
            })
        };
        for tree in both(deep) {
            assert!(tree.all::<Text>().all(|it| it.from_here() == 10_000));
        }
    });
}
