//! Each decorator against the naive evaluator, on random trees.

use super::naive::{Flat, rewritten};
use super::*;
use crate::support::{both, cases, race};
use fastrand::Rng;

/// About `size` nodes, in shapes from flat to deep.
fn item(rng: &mut Rng, size: usize) -> Item {
    let shell = |rng: &mut Rng, size| Shell {
        items: items(rng, size),
    };
    let rest = size.saturating_sub(1);
    match rng.u8(..8) {
        0 | 1 => Item::Plain(items(rng, rest)),
        2 => Item::Scope(shell(rng, rest).into()),
        3 if rest > 0 => Item::Pair(
            item(rng, rest / 2).into(),
            rng.bool().then(|| shell(rng, rest / 2)),
        ),
        _ => Item::Mark(rng.u8(..8), items(rng, rest)),
    }
}

fn items(rng: &mut Rng, mut size: usize) -> Vec<Item> {
    let mut items = Vec::new();
    while size > 0 {
        let share = if rng.bool() {
            size
        } else {
            rng.usize(1..=size)
        };
        items.push(item(rng, share));
        size -= share;
    }
    items
}

/// Asks at a random part of the nodes, in random order.
fn compare(tree: &Tree<Item>, rng: &mut Rng) {
    let root = tree.root();
    let plain = root.to_node();
    let (flat, nodes) = (
        Flat::new(&plain),
        [root.any()].into_iter().chain(root.descendants()),
    );
    let (names, nodes) = (flat.names(), Vec::from_iter(nodes));
    let handles = |numbers: Vec<usize>| Vec::from_iter(numbers.into_iter().map(|it| nodes[it]));
    for _ in 0..nodes.len() {
        let (at, mark) = (rng.usize(..nodes.len()), rng.u8(..8));
        let node = nodes[at];
        assert_eq!(depth(node), node.ancestors().count());
        assert_eq!(node.mark_above(), flat.mark_above(at));
        assert_eq!(node.mark_below(mark), flat.mark_below(at, mark));
        assert_eq!(node.any_mark(), flat.any_mark(at));
        assert_eq!(node.all_marks(), flat.all_marks());
        assert_eq!(node.marks_from(mark), handles(flat.marks_from(at, mark)));
        assert_eq!(node.digest(mark.into()), flat.digest(at, mark.into()));
        assert_eq!(node.mirrored_digest(), flat.mirrored_digest(at));
        assert_eq!(
            node.mark_before(mark),
            flat.mark_before(at, mark).map(|it| nodes[it])
        );
        assert_eq!(
            node.mark_around(mark),
            flat.mark_around(at, mark).map(|it| nodes[it])
        );
        assert_eq!(
            node.named_by(mark),
            handles(flat.named_by(&names, at, mark))
        );
        assert_eq!(node.reached_by(), flat.reached_by(&names, at));
    }
    let raised = rewritten(&plain, &|mark, items| Item::Mark(mark + 1, items));
    assert_eq!(root.raised_tree().to_node(), raised);
    assert_eq!(
        root.pruned(),
        rewritten(&plain, &|_, _| Item::Plain(Vec::new()))
    );
}

#[test]
fn each_decorator_agrees_with_the_naive_evaluator() {
    cases(60, |rng| {
        let root = item(rng, 40);
        both(|| root.clone()).for_each(|tree| compare(&tree, rng));
    });
}

#[test]
fn threads_agree_with_the_naive_evaluator() {
    cases(15, |rng| {
        let (root, seed) = (item(rng, 40), rng.u64(..));
        for tree in both(|| root.clone()) {
            race(4, |thread| {
                compare(&tree, &mut Rng::with_seed(seed ^ thread as u64))
            });
        }
    });
}

fn random_edit(tree: &Tree<Item>, rng: &mut Rng) -> Edit {
    let mut any = || rng.choice(tree.all::<Item>()).unwrap().id();
    let (node, other, mut edit) = (any(), any(), Edit::new());
    match rng.u8(..6) {
        0 => edit.replace(node, item(rng, 4)),
        1 => edit.insert_before(node, item(rng, 3)),
        2 => edit.remove(node),
        3 => edit.move_after(node, other),
        4 => edit.move_into(node, other, ItemRef::MARK_1, 0),
        _ => edit.set(node, ItemRef::MARK_0, rng.u8(..8)),
    };
    edit
}

#[test]
fn values_follow_edits() {
    let mut applied = 0;
    cases(40, |rng| {
        let mut tree = Tree::incremental(item(rng, 30));
        compare(&tree, rng);
        for _ in 0..10 {
            // An edit that does not fit is refused, and changes nothing.
            if tree.apply(random_edit(&tree, rng)).is_ok() {
                applied += 1;
                compare(&tree, rng);
            }
        }
    });
    assert!(applied > 150, "{applied}");
}
