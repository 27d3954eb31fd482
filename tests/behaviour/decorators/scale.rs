//! Trees on which a quadratic decorator would not finish, and a recursive one would overflow.

use super::*;
use crate::support::{on_small_stack, scale};

/// 1,000,000 with `AG_TEST_SCALE=20`, as in CI.
fn levels() -> usize {
    50_000 * scale().min(20) as usize
}

/// A chain of `length` links that ends in the mark 1.
fn nested(length: usize, link: fn(Vec<Item>) -> Item) -> Item {
    (1..length).fold(Item::Mark(1, Vec::new()), |below, _| link(vec![below]))
}

/// Asks at one end of the tree for what stands at the other.
fn on_a_deep_tree(link: fn(Vec<Item>) -> Item, test: fn(ItemRef<'_>, ItemRef<'_>)) {
    on_small_stack(|| {
        let tree = Tree::new(nested(levels(), link));
        test(tree.root(), tree.all::<Item>().next_back().unwrap());
    });
}

#[test]
fn copy_rules_work_in_a_deep_tree() {
    on_a_deep_tree(Item::Plain, |root, leaf| {
        assert_eq!(leaf.parent().unwrap().mark_above(), 100);
        assert_eq!(root.any_mark(), Some(1));
        assert_eq!(leaf.all_marks(), [1].into());
    });
}

#[test]
fn lookups_work_in_a_deep_tree() {
    on_a_deep_tree(Item::Plain, |_, leaf| {
        assert_eq!(leaf.mark_before(2), None);
        assert_eq!(leaf.mark_around(1), Some(leaf.any()));
    });
}

#[test]
fn chains_work_in_a_deep_tree() {
    on_a_deep_tree(
        |below| Item::Mark(2, below),
        |_, leaf| {
            let digest = (1..levels()).fold(1, |digest, _| mix(digest, 2));
            assert_eq!((leaf.digest(1), leaf.mirrored_digest()), (digest, digest));
        },
    );
}

#[test]
fn an_item_is_collected_from_each_level_of_a_deep_tree() {
    on_a_deep_tree(
        |below| Item::Mark(2, below),
        |root, _| {
            assert_eq!(root.marks_from(0).len(), levels());
        },
    );
}

#[test]
fn rewriting_works_in_a_deep_tree() {
    on_a_deep_tree(Item::Plain, |root, _| {
        let leaf = root.raised_tree().descendants().enumerate().last().unwrap();
        assert_eq!((leaf.0 + 2, leaf.1.mark_above()), (levels(), 2));
    });
}

#[test]
fn asking_at_every_node_is_not_quadratic() {
    let size = levels() / 5;
    let mark = || Item::Mark(1, Vec::new());
    let comb = |is_left: bool| {
        (0..size / 2).fold(mark(), |rest, _| match is_left {
            true => Item::Plain(vec![rest, mark()]),
            false => Item::Plain(vec![mark(), rest]),
        })
    };
    let trees = [
        (Tree::new(comb(true)), 1),
        (Tree::incremental(comb(false)), size / 2),
        (Tree::new(Item::Plain(vec![mark(); size])), size - 1),
    ];
    for (tree, names) in trees {
        let mut named = 0;
        for node in tree.all::<Item>().rev() {
            assert_eq!(node.marks_from(2), []);
            assert_eq!((node.mark_before(0), node.mark_around(0)), (None, None));
            assert_eq!(node.all_marks(), [1].into());
            assert_ne!((node.digest(1), node.mirrored_digest()), (0, 0));
            named += node.named_by(0).len();
        }
        assert_eq!(named, names);
    }
}
