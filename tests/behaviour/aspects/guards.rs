//! `when` on equations.

use crate::support::{both, cases, failure, on_small_stack, race};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, check_grammar};
use fastrand::Rng;

#[derive(Node, Clone)]
struct Block {
    size: u32,
    blocks: Vec<Block>,
}

#[aspect]
trait Layout<'t> {
    #[inh]
    fn share(self) -> u32 {
        1
    }

    #[inh]
    fn is_past_a_fixed_point(self) -> bool {
        false
    }

    #[inh]
    fn endless(self) -> bool {
        false
    }
}

#[aspect]
impl BlockRef<'_> {
    /// Its guard reads its own attribute, and keeps its body from dividing by zero.
    #[inh(child = blocks, when = self.share() < 50 && self.size() > 0)]
    fn share(self) -> u32 {
        self.share() + 12 / self.size()
    }

    #[syn_attr]
    fn label(self) -> String;

    #[eq]
    fn label(self) -> String {
        "plain".into()
    }

    #[eq(when = self.blocks().is_empty())]
    fn label(self) -> String {
        "leaf".into()
    }

    #[refine(when = self.size() == 0)]
    fn label(self) -> String {
        format!("empty {}", refined())
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn rising(self) -> u32 {
        // Asks below while the guard still sees an approximation.
        let below = self
            .descendants()
            .filter(|it| it.is_past_a_fixed_point())
            .count();
        (self.rising() + 1).min(3) + u32::from(below > 0)
    }

    #[inh(child = blocks, when = self.parent().is_none() && self.rising() >= 3)]
    fn is_past_a_fixed_point(self) -> bool {
        true
    }

    #[inh(child = blocks, when = self.blocks().iter().all(|it| it.endless()))]
    fn endless(self) -> bool {
        true
    }

    #[syn_attr]
    fn tie(self) -> u32;

    #[eq(when = self.size() > 1)]
    fn tie(self) -> u32 {
        1
    }

    #[eq(when = self.size() < 3)]
    fn tie(self) -> u32 {
        2
    }
}

fn block(size: u32, blocks: impl Into<Vec<Block>>) -> Block {
    let blocks = blocks.into();
    Block { size, blocks }
}

fn random(rng: &mut Rng, depth: u32) -> Block {
    let count = if depth == 0 { 0 } else { rng.usize(..3) };
    let blocks = Vec::from_iter((0..count).map(|_| random(rng, depth - 1)));
    block(rng.u32(..4), blocks)
}

fn by_hand(block: &Block, share: u32, all: &mut Vec<(u32, String)>) {
    let empty = if block.size == 0 { "empty " } else { "" };
    let kind = if block.blocks.is_empty() {
        "leaf"
    } else {
        "plain"
    };
    all.push((share, format!("{empty}{kind}")));
    let more = 12_u32.checked_div(block.size).filter(|_| share < 50);
    (block.blocks.iter()).for_each(|it| by_hand(it, share + more.unwrap_or(0), all));
}

#[test]
fn guards_choose_as_by_hand_on_threads_and_after_edits() {
    cases(30, |rng| {
        let mut tree = Tree::incremental(random(rng, 7));
        for _ in 0..5 {
            let mut expected = Vec::new();
            by_hand(&tree.root().to_node(), 1, &mut expected);
            for tree in [&tree, &Tree::new(tree.root().to_node())] {
                let all =
                    |_| Vec::from_iter(tree.all::<Block>().map(|it| (it.share(), it.label())));
                assert_eq!(race(2, all), [expected.clone(), expected.clone()]);
            }
            let target = tree
                .all::<Block>()
                .nth(rng.usize(..expected.len()))
                .unwrap()
                .id();
            tree.apply(Edit::new().set(target, BlockRef::SIZE, rng.u32(..4)))
                .unwrap();
        }
    });
}

#[test]
fn a_guard_that_reads_upward_needs_no_deep_stack() {
    on_small_stack(|| {
        let deep = || (0..10_000).fold(block(0, []), |inner, _| block(12, [inner]));
        for tree in both(deep) {
            assert_eq!(tree.all::<Block>().next_back().unwrap().share(), 50);
        }
    });
}

#[test]
fn no_choice_rests_on_an_approximation() {
    for from_below in [false, true] {
        for tree in both(|| block(0, [block(0, [block(0, [block(0, [])])])])) {
            let last = tree.all::<Block>().next_back().unwrap();
            assert!(!from_below || last.is_past_a_fixed_point());
            assert_eq!(tree.root().rising(), 4);
            assert!(
                tree.root()
                    .descendants()
                    .all(|it| it.is_past_a_fixed_point())
            );
        }
    }
}

#[test]
fn a_guard_that_needs_its_own_choice_is_a_cycle() {
    for tree in both(|| block(0, [block(0, [])])) {
        let child = tree.root().blocks().first().unwrap();
        let message = failure(ErrorKind::Cycle, || child.endless());
        assert!(message.contains("endless (when)"), "{message}");
    }
}

#[test]
fn two_guards_that_hold_are_a_tie() {
    let tie = |size| Tree::new(block(size, [])).root().tie();
    assert_eq!((tie(3), tie(1)), (1, 2));
    failure(ErrorKind::Clash, || tie(2));
    // Only a tree can show that.
    check_grammar::<Block>().unwrap();
}

#[derive(Node)]
struct Lonely(bool);

#[aspect]
impl LonelyRef<'_> {
    #[syn_attr]
    fn value(self) -> u32;

    #[eq(when = self._0())]
    fn value(self) -> u32 {
        1
    }
}

#[test]
fn one_guard_alone_leaves_a_gap() {
    assert_eq!(Tree::new(Lonely(true)).root().value(), 1);
    failure(ErrorKind::MissingEquation, || {
        Tree::new(Lonely(false)).root().value()
    });
    assert_eq!(
        check_grammar::<Lonely>().unwrap_err().kind(),
        ErrorKind::MissingEquation
    );
}
