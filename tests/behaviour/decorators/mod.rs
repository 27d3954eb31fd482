//! The decorator library. One grammar has an attribute for each decorator.

mod corners;
mod naive;
mod random;
mod scale;

use ag_runtime::decorators::*;
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

#[derive(Node, Clone, Debug, PartialEq)]
enum Item {
    Plain(Vec<Item>),
    /// The only variant with equations.
    Mark(u8, Vec<Item>),
    Scope(Box<Shell>),
    Pair(Box<Item>, Option<Shell>),
}

/// A second type, which every decorator must pass through.
#[derive(Node, Clone, Debug, PartialEq)]
struct Shell {
    items: Vec<Item>,
}

fn is_scope(node: AnyRef<'_>) -> bool {
    match node.cast::<Item>().map(ItemRef::view) {
        Some(ItemView::Scope(_)) => true,
        Some(ItemView::Mark(mark, _)) => mark >= 6,
        _ => false,
    }
}

/// A mark names the nearest lower mark at or before it, and its next sibling.
fn named(node: AnyRef<'_>) -> Vec<AnyRef<'_>> {
    match node.cast::<Item>().map(ItemRef::view) {
        Some(ItemView::Mark(mark, _)) => {
            let lower = node.mark_before(mark / 2);
            lower.into_iter().chain(node.next_sibling()).collect()
        }
        _ => Vec::new(),
    }
}

#[aspect]
trait Decorations<'t> {
    #[syn_attr]
    #[decorate(down)]
    fn mark_above(self) -> u8 {
        100
    }

    #[syn_attr]
    #[decorate(up)]
    fn mark_below(self, _least: u8) -> Option<u8> {
        None
    }

    #[syn_attr]
    #[decorate(default(|node| node.mark_before(0)?.mark_below(0)), up)]
    fn any_mark(self) -> Option<u8> {
        None
    }

    #[syn_attr]
    #[decorate(at_root, collect_all)]
    fn all_marks(self) -> BTreeSet<u8> {
        BTreeSet::new()
    }

    #[syn_attr]
    #[decorate(collect_all)]
    fn marks_from(self, _least: u8) -> Vec<AnyRef<'t>> {
        Vec::new()
    }

    #[syn_attr]
    #[decorate(chain(seed))]
    fn digest(self, seed: u64) -> u64;

    #[syn_attr]
    #[decorate(chain_backward(1))]
    fn mirrored_digest(self) -> u64;

    #[syn_attr]
    #[decorate(lookup_ordered(is_scope))]
    fn mark_before(self, _wanted: u8) -> Option<AnyRef<'t>> {
        None
    }

    #[syn_attr]
    #[decorate(lookup_unordered(is_scope))]
    fn mark_around(self, _wanted: u8) -> Option<AnyRef<'t>> {
        None
    }

    #[syn_attr]
    #[decorate(contributes_to(named))]
    fn named_by(self, _least: u8) -> Vec<AnyRef<'t>>;

    /// All marks from which a path of names leads here.
    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    #[decorate(contributes_to(named))]
    fn reached_by(self) -> BTreeSet<u8>;
}

fn mix(digest: u64, mark: u8) -> u64 {
    digest.wrapping_mul(31).wrapping_add(mark.into())
}

#[aspect]
impl<'t> ItemRef<'t> {
    #[eq(on = ItemView::Mark(mark, _))]
    fn mark_above(self) -> u8 {
        mark
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn mark_below(self, least: u8) -> Option<u8> {
        (mark >= least).then_some(mark)
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn any_mark(self) -> Option<u8> {
        Some(mark)
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn all_marks(self) -> BTreeSet<u8> {
        [mark].into()
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn marks_from(self, least: u8) -> Vec<AnyRef<'t>> {
        Vec::from_iter((mark >= least).then_some(self.any()))
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn digest(self, seed: u64) -> u64 {
        mix(self.digest(seed), mark)
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn mirrored_digest(self) -> u64 {
        mix(self.mirrored_digest(), mark)
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn mark_before(self, wanted: u8) -> Option<AnyRef<'t>> {
        (mark == wanted).then_some(self.any())
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn mark_around(self, wanted: u8) -> Option<AnyRef<'t>> {
        (mark == wanted).then_some(self.any())
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn named_by(self, least: u8) -> Vec<AnyRef<'t>> {
        Vec::from_iter((mark >= least).then_some(self.any()))
    }

    #[eq(on = ItemView::Mark(mark, _))]
    fn reached_by(self) -> BTreeSet<u8> {
        self.reached_by().into_iter().chain([mark]).collect()
    }

    #[syn_attr(uncached)]
    #[decorate(rewrite_bottom_up)]
    fn raised(self, by: u8) -> Item;

    #[eq(on = ItemView::Mark(mark, items))]
    fn raised(self, by: u8) -> Item {
        Item::Mark(mark + by, items.iter().map(|it| it.raised(by)).collect())
    }

    #[syn_attr]
    #[decorate(rewrite_bottom_up)]
    fn pruned(self) -> Item;

    #[eq(on = ItemView::Mark(..))]
    fn pruned(self) -> Item {
        Item::Plain(Vec::new())
    }

    #[syn_attr]
    #[higher_order]
    fn raised_tree(self) -> Item {
        self.raised(1)
    }
}
