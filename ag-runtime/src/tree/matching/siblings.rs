//! Pairs the old children of a node with the new ones, in linear time.
//!
//! The surest evidence goes first: equal subtrees at both ends, then those that occur once on
//! each side, and their equal neighbours. What is left has changed, and is known by its tokens,
//! by a child that it has kept, or at last by its place.

use super::outline::{At, Entry, Outline};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The children on one side.
struct Side<'o> {
    outline: &'o Outline,
    nodes: &'o [At],
    /// For each, the index of its partner on the other side.
    partners: Vec<Option<usize>>,
}

impl<'o> Side<'o> {
    fn new(outline: &'o Outline, nodes: &'o [At]) -> Self {
        Self {
            outline,
            nodes,
            partners: vec![None; nodes.len()],
        }
    }

    fn entry(&self, index: usize) -> &'o Entry {
        &self.outline[self.nodes[index]]
    }

    fn is_single(&self, index: usize) -> bool {
        self.partners.get(index) == Some(&None)
    }

    fn singles(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.nodes.len()).filter(|&index| self.is_single(index))
    }

    /// Each single with a key.
    fn keyed<K>(&self, key: impl Fn(&Entry) -> K) -> Vec<(K, usize)> {
        self.singles()
            .map(|index| (key(self.entry(index)), index))
            .collect()
    }

    /// Each single with the hash of each of its children.
    fn by_children(&self) -> Vec<(u64, usize)> {
        let keyed = |index: usize| {
            let children = self.outline.children(self.nodes[index]);
            children.map(move |child| (self.outline[child].hash, index))
        };
        self.singles().flat_map(keyed).collect()
    }

    /// Each single with its sort and the last pair in front of it, as `name` calls that.
    fn by_gap(&self, name: impl Fn(usize, usize) -> usize) -> Vec<((u32, Option<usize>), usize)> {
        let mut gap = None;
        let mut keyed = Vec::new();
        for (index, partner) in self.partners.iter().enumerate() {
            match *partner {
                Some(partner) => gap = Some(name(index, partner)),
                None => keyed.push(((self.entry(index).sort, gap), index)),
            }
        }
        keyed
    }
}

struct Siblings<'o> {
    old: Side<'o>,
    new: Side<'o>,
}

/// Adds pairs of an old and a new node to `pairs`. Both are of one sort.
pub(super) fn pair(
    (old_outline, mut old): (&Outline, &[At]),
    (new_outline, mut new): (&Outline, &[At]),
    pairs: &mut Vec<(At, At)>,
) {
    let is_equal = |old: At, new: At| old_outline[old].is_like(&new_outline[new]);
    while let ([left, old_rest @ ..], [right, new_rest @ ..]) = (old, new)
        && is_equal(*left, *right)
    {
        pairs.push((*left, *right));
        (old, new) = (old_rest, new_rest);
    }
    while let ([old_rest @ .., left], [new_rest @ .., right]) = (old, new)
        && is_equal(*left, *right)
    {
        pairs.push((*left, *right));
        (old, new) = (old_rest, new_rest);
    }
    match (old, new) {
        ([], _) | (_, []) => {}
        (&[old], &[new]) => {
            pairs.extend((old_outline[old].sort == new_outline[new].sort).then_some((old, new)));
        }
        _ => {
            let mut siblings = Siblings {
                old: Side::new(old_outline, old),
                new: Side::new(new_outline, new),
            };
            siblings.pair_all();
            let partners = old.iter().zip(siblings.old.partners);
            pairs.extend(partners.filter_map(|(&old, partner)| Some((old, new[partner?]))));
        }
    }
}

impl Siblings<'_> {
    fn pair_all(&mut self) {
        let (hash, label) = (|it: &Entry| it.hash, |it: &Entry| it.label);
        self.join_all(unique(self.old.keyed(hash), self.new.keyed(hash)));
        self.join_equal_neighbours();
        self.join_all(in_order(self.old.keyed(hash), self.new.keyed(hash)));
        self.join_all(unique(self.old.keyed(label), self.new.keyed(label)));
        self.join_all(unique(self.old.by_children(), self.new.by_children()));
        let gaps = (self.old.by_gap(|old, _| old), self.new.by_gap(|_, old| old));
        self.join_all(in_order(gaps.0, gaps.1));
    }

    fn join_equal_neighbours(&mut self) {
        let len = self.old.nodes.len();
        let forward = (0..len).map(|old| (old, 1));
        for (old, step) in forward.chain((0..len).rev().map(|old| (old, -1))) {
            let Some(new) = self.old.partners[old] else {
                continue;
            };
            let (old, new) = (old.wrapping_add_signed(step), new.wrapping_add_signed(step));
            if self.can_join(old, new) && self.old.entry(old).is_like(self.new.entry(new)) {
                self.join_all([(old, new)]);
            }
        }
    }

    fn can_join(&self, old: usize, new: usize) -> bool {
        self.old.is_single(old)
            && self.new.is_single(new)
            && self.old.entry(old).sort == self.new.entry(new).sort
    }

    fn join_all(&mut self, pairs: impl IntoIterator<Item = (usize, usize)>) {
        for (old, new) in pairs {
            if self.can_join(old, new) {
                (self.old.partners[old], self.new.partners[new]) = (Some(new), Some(old));
            }
        }
    }
}

impl Entry {
    /// Whether the two subtrees seem to be equal.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.hash, self.size, self.sort) == (other.hash, other.size, other.sort)
    }
}

/// The pairs whose key no other has on either side, in the order of `new`.
pub(super) fn unique(old: Vec<(u64, usize)>, new: Vec<(u64, usize)>) -> Vec<(usize, usize)> {
    let owners = |keyed: &[(u64, usize)]| {
        let mut owners: FxHashMap<u64, Option<usize>> = FxHashMap::default();
        for &(key, index) in keyed {
            let owner = owners.entry(key).or_insert(Some(index));
            owner.take_if(|owner| *owner != index);
        }
        owners
    };
    let (old_owners, new_owners) = (owners(&old), owners(&new));
    let pair = |(key, _): &(u64, usize)| (*old_owners.get(key)?).zip(new_owners[key]);
    new.iter().filter_map(pair).collect()
}

/// Pairs the first with the first among those of one key, and so on.
fn in_order<K: Hash + Eq>(old: Vec<(K, usize)>, new: Vec<(K, usize)>) -> Vec<(usize, usize)> {
    let mut waiting: FxHashMap<K, Vec<usize>> = FxHashMap::default();
    for (key, index) in old.into_iter().rev() {
        waiting.entry(key).or_default().push(index);
    }
    let pair = |(key, index): (K, usize)| Some((waiting.get_mut(&key)?.pop()?, index));
    new.into_iter().filter_map(pair).collect()
}
