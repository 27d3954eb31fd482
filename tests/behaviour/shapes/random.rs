//! Random updates and edits of a tree with every shape, against what the plain tree says.

use super::{Span, Spanned, at};
use crate::support::{cases, race};
use ag_runtime::nearest_position;
use ag_runtime::prelude::*;
use fastrand::Rng;
use std::collections::VecDeque;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Token)]
enum Literal {
    Float(f64),
    Nothing,
}

#[derive(Node, Clone, Debug)]
struct Item {
    tag: u32,
    body: Body,
}

#[derive(Node, Clone, Debug)]
enum Body {
    Leaf(Box<str>, Arc<str>, Vec<Literal>, Span),
    Wrapped(Box<Spanned<Item>>),
    Pair(Box<[Item; 2]>),
    Named(Vec<(String, Item, Span)>),
    Sides((Box<[Item]>, Literal, Vec<Item>, Option<Span>)),
    Queue(#[list] VecDeque<Item>),
}

struct Maker<'r> {
    rng: &'r mut Rng,
    tags: u32,
}

impl Maker<'_> {
    fn item(&mut self, depth: u32) -> Item {
        self.tags += 1;
        let (tag, below) = (self.tags, depth.saturating_sub(1));
        let body = match self.rng.u8(..if depth == 0 { 1 } else { 6 }) {
            0 => {
                let literals = vec![self.literal(); self.rng.usize(..3)];
                Body::Leaf(
                    self.text().into(),
                    self.text().into(),
                    literals,
                    self.span(),
                )
            }
            1 => Body::Wrapped(Box::new(at(self.span().0, self.item(below)))),
            2 => Body::Pair(Box::new([self.item(below), self.item(below)])),
            3 => {
                let items = self.items(below).into_iter();
                Body::Named(items.map(|it| (self.text(), it, self.span())).collect())
            }
            4 => {
                let (left, right) = (self.items(below).into(), self.items(below));
                Body::Sides((
                    left,
                    self.literal(),
                    right,
                    self.rng.bool().then(|| self.span()),
                ))
            }
            _ => Body::Queue(self.items(below).into()),
        };
        Item { tag, body }
    }

    fn items(&mut self, depth: u32) -> Vec<Item> {
        (0..self.rng.usize(..4)).map(|_| self.item(depth)).collect()
    }

    fn text(&mut self) -> String {
        "é".repeat(self.rng.usize(..12))
    }

    fn literal(&mut self) -> Literal {
        let floats = [0.0, -0.0, f64::NAN];
        (floats.get(self.rng.usize(..4))).map_or(Literal::Nothing, |&it| Literal::Float(it))
    }

    fn span(&mut self) -> Span {
        Span(self.rng.u32(..1000))
    }

    /// Changes what is not a node.
    fn retouch(&mut self, item: &mut Item) {
        match (&mut item.body, self.rng.bool()) {
            (Body::Leaf(.., span), true) => *span = self.span(),
            (Body::Leaf(_, _, literals, _), false) => literals.fill(self.literal()),
            (Body::Wrapped(wrapped), _) => wrapped.span = self.span(),
            (Body::Named(items), true) => items.iter_mut().for_each(|it| it.2 = self.span()),
            (Body::Named(items), false) => items.iter_mut().for_each(|it| it.0 = self.text()),
            (Body::Sides(sides), true) => sides.3 = self.rng.bool().then(|| self.span()),
            (Body::Sides(sides), false) => sides.1 = self.literal(),
            (Body::Pair(pair), _) => pair.swap(0, 1),
            (Body::Queue(queue), _) => queue.make_contiguous().reverse(),
        }
    }
}

impl Item {
    /// Each with its index in a list, and the span around it.
    fn below(&mut self) -> Vec<(&mut Item, Option<usize>, Option<Span>)> {
        fn listed<'a>(
            items: impl IntoIterator<Item = &'a mut Item>,
            span: Option<Span>,
        ) -> Vec<(&'a mut Item, Option<usize>, Option<Span>)> {
            let indexed = items.into_iter().zip(0..);
            indexed.map(|(it, index)| (it, Some(index), span)).collect()
        }
        match &mut self.body {
            Body::Leaf(..) => vec![],
            Body::Wrapped(wrapped) => vec![(&mut wrapped.node, None, Some(wrapped.span))],
            Body::Pair(pair) => listed(&mut **pair, None),
            Body::Named(items) => (items.iter_mut().zip(0..))
                .map(|((_, it, span), index)| (it, Some(index), Some(*span)))
                .collect(),
            Body::Sides((left, _, right, span)) => {
                let mut items = listed(left, *span);
                items.extend(listed(right, *span));
                items
            }
            Body::Queue(queue) => listed(queue, None),
        }
    }

    fn find(&mut self, tag: u32) -> Option<&mut Item> {
        if self.tag == tag {
            return Some(self);
        }
        self.below().into_iter().find_map(|it| it.0.find(tag))
    }

    /// Inserts or removes where the item is in a list that can change its length.
    fn splice(&mut self, tag: u32, change: &mut dyn FnMut(&mut Vec<Item>, usize)) -> bool {
        let mut within = |list: &mut Vec<Item>| {
            let index = list.iter().position(|it| it.tag == tag);
            index.map(|index| change(list, index)).is_some()
        };
        let is_done = match &mut self.body {
            Body::Sides((left, _, right, _)) => {
                let mut list = left.to_vec();
                let is_done = within(&mut list) || within(right);
                *left = list.into();
                is_done
            }
            Body::Queue(queue) => {
                let mut list = Vec::from(queue.clone());
                let is_done = within(&mut list);
                *queue = list.into();
                is_done
            }
            _ => false,
        };
        is_done || (self.below().into_iter()).any(|it| it.0.splice(tag, change))
    }

    fn expected(&mut self, around: Option<u32>, facts: &mut Vec<[Option<u32>; 5]>) {
        let mut below = self.below();
        let tags = Vec::from_iter(below.iter().map(|it| it.0.tag));
        for (place, (item, index, span)) in below.iter_mut().enumerate() {
            let around = span.map(|it| it.0).or(around);
            let [before, after] =
                [place.wrapping_sub(1), place + 1].map(|it| tags.get(it).copied());
            facts.push([
                Some(item.tag),
                index.map(|it| it as u32),
                before,
                after,
                around,
            ]);
            item.expected(around, facts);
        }
    }
}

#[aspect]
impl ItemRef<'_> {
    /// Each fact is a value of its own, so that none hides what another forgets to read.
    #[syn_attr]
    fn fact(self, which: u8) -> Option<u32> {
        let tag = |node: AnyRef<'_>| node.cast::<Item>().map(ItemRef::tag);
        match which {
            0 => Some(self.tag()),
            1 => self.list_index().map(|index| index as u32),
            2 => self.prev_sibling().and_then(tag),
            3 => self.next_sibling().and_then(tag),
            _ => nearest_position::<Span>(self).map(|span| span.0),
        }
    }

    #[syn_attr]
    fn copied(self) -> String {
        format!("{:?}", self.to_node())
    }

    #[syn_attr]
    fn viewed(self) -> String {
        match self.body().view() {
            BodyView::Leaf(left, right, literals, span) => {
                format!("{left} {right} {literals:?} {}", span.0)
            }
            BodyView::Wrapped(wrapped) => format!("{:?}", wrapped.span()),
            BodyView::Pair([left, right]) => format!("{} {}", left.tag(), right.tag()),
            BodyView::Named(items) => items
                .iter()
                .map(|it| format!("{}{:?}", it.0, it.2))
                .collect(),
            BodyView::Sides((left, literal, _, span)) => {
                format!("{} {literal:?} {span:?}", left.len())
            }
            BodyView::Queue(queue) => queue.iter().map(|it| it.tag().to_string()).collect(),
        }
    }

    #[syn_attr]
    #[higher_order]
    fn twin(self) -> Item {
        self.to_node()
    }
}

fn assert_is(tree: &Tree<Item>, model: &mut Item) {
    let (mut expected, text) = (Vec::new(), format!("{model:?}"));
    model.expected(None, &mut expected);
    let fresh = Tree::new(model.clone());
    let viewed = |tree: &Tree<Item>| Vec::from_iter(tree.all::<Item>().map(ItemRef::viewed));
    race(2, |_| {
        let facts = |item: ItemRef<'_>| [0, 1, 2, 3, 4].map(|which| item.fact(which));
        assert_eq!(
            Vec::from_iter(tree.all::<Item>().skip(1).map(facts)),
            expected
        );
        assert_eq!(tree.root().copied(), text);
        assert_eq!(tree.root().twin().copied(), text);
        assert_eq!(viewed(tree), viewed(&fresh));
    });
}

fn run(rng: &mut Rng, by_update: bool) {
    let mut maker = Maker { rng, tags: 0 };
    let mut model = maker.item(4);
    let mut tree = Tree::incremental(model.clone());
    for _ in 0..25 {
        let target = tree.all::<Item>();
        let place = maker.rng.usize(..target.len());
        let (id, tag) = { target }.nth(place).map(|it| (it.id(), it.tag())).unwrap();
        let (mut edit, mut fits, new) = (Edit::new(), true, maker.item(2));
        match maker.rng.u8(..6) {
            0 => {
                edit.replace(id, new.clone());
                *model.find(tag).unwrap() = new;
            }
            1 => {
                edit.insert_after(id, new.clone());
                fits = model.splice(tag, &mut |list, at| list.insert(at + 1, new.clone()));
            }
            2 => {
                edit.remove(id);
                fits = model.splice(tag, &mut |list, at| drop(list.remove(at)));
            }
            _ => {
                maker.retouch(model.find(tag).unwrap());
                edit.update(id, model.find(tag).unwrap().clone());
            }
        }
        match by_update {
            true => tree.update(model.clone()),
            false => assert_eq!(tree.apply(edit).is_ok(), fits),
        }
        assert_is(&tree, &mut model);
    }
}

#[test]
fn edits_reach_every_shape() {
    cases(12, |rng| run(rng, false));
}

#[test]
fn updates_reach_every_shape() {
    cases(12, |rng| run(rng, true));
}
