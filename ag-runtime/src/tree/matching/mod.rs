//! Decides which old node each new one is.
//!
//! Any choice gives the right tree, as long as partners are of one sort. A good one keeps the
//! ids and values that the user expects to be kept.

mod outline;
mod siblings;

pub(crate) use outline::{At, Outline, fingerprint};

use super::store::Store;

pub(crate) struct Matching {
    pub(crate) old: Outline,
    pub(crate) new: Outline,
    /// By old node and by new node: its partner.
    of_old: Vec<u32>,
    of_new: Vec<u32>,
}

const SINGLE: u32 = u32::MAX;

impl Matching {
    /// `stores` are those of the old and of the new nodes.
    pub(crate) fn new(stores: [&Store; 2], old: Outline, new: Outline) -> Self {
        let mut matching = Self {
            of_old: vec![SINGLE; old.len()],
            of_new: vec![SINGLE; new.len()],
            old,
            new,
        };
        matching.pair_from_the_top(stores);
        matching.pair_moved_subtrees();
        matching
    }

    pub(crate) fn partner_of_old(&self, old: At) -> Option<At> {
        (self.of_old[old] != SINGLE).then_some(self.of_old[old] as At)
    }

    pub(crate) fn partner_of_new(&self, new: At) -> Option<At> {
        (self.of_new[new] != SINGLE).then_some(self.of_new[new] as At)
    }

    /// Pairs the tops, and then the children in each field of each pair.
    fn pair_from_the_top(&mut self, [old_store, new_store]: [&Store; 2]) {
        let mut pending = Vec::from_iter((self.old[0].sort == self.new[0].sort).then_some((0, 0)));
        let (mut old_children, mut new_children) = (Vec::new(), Vec::new());
        while let Some((old, new)) = pending.pop() {
            if self.old[old].is_like(&self.new[new]) {
                self.join_subtrees(old, new);
                continue;
            }
            self.join(old, new);
            old_children.splice(.., self.old.children(old));
            new_children.splice(.., self.new.children(new));
            let old_fields = by_field(old_store, &self.old, &old_children);
            let mut new_fields = by_field(new_store, &self.new, &new_children).peekable();
            for (field, old) in old_fields {
                while new_fields.next_if(|&(other, _)| other < field).is_some() {}
                if let Some((_, new)) = new_fields.next_if(|&(other, _)| other == field) {
                    siblings::pair((&self.old, old), (&self.new, new), &mut pending);
                }
            }
        }
    }

    /// Finds the unchanged subtrees that have another parent now, such as the statements that an
    /// `if` was put around. That they are equal counts for more than the places of their nodes.
    fn pair_moved_subtrees(&mut self) {
        let old = unsettled(&self.old, &self.new, &self.of_old);
        let new = unsettled(&self.new, &self.old, &self.of_new);
        let mut end_of_last = 0;
        for (old, new) in siblings::unique(old, new) {
            // A leaf is too little evidence to part a pair.
            let is_free = self
                .partner_of_old(old)
                .or(self.partner_of_new(new))
                .is_none();
            let is_sure = is_free || self.new[new].size > 1;
            if new >= end_of_last && is_sure && self.old[old].is_like(&self.new[new]) {
                self.join_subtrees(old, new);
                end_of_last = self.new.end(new);
            }
        }
    }

    fn join_subtrees(&mut self, old: At, new: At) {
        for offset in 0..self.old[old].size as usize {
            if self.old[old + offset].sort == self.new[new + offset].sort {
                self.join(old + offset, new + offset);
            }
        }
    }

    fn join(&mut self, old: At, new: At) {
        if let Some(former) = self.partner_of_old(old) {
            self.of_new[former] = SINGLE;
        }
        if let Some(former) = self.partner_of_new(new) {
            self.of_old[former] = SINGLE;
        }
        (self.of_old[old], self.of_new[new]) = (new as u32, old as u32);
    }
}

/// The children of each field that has any, with its number.
fn by_field<'c>(
    store: &Store,
    outline: &Outline,
    children: &'c [At],
) -> impl Iterator<Item = (Option<u16>, &'c [At])> {
    let field = |child: At| Some(store.link(outline[child].key).holder()?.1);
    let fields = children.chunk_by(move |&left, &right| field(left) == field(right));
    fields.map(move |children| (field(children[0]), children))
}

/// The nodes that are not in a subtree with an equal partner, with their hashes.
fn unsettled(own: &Outline, other: &Outline, partners: &[u32]) -> Vec<(u64, At)> {
    let mut nodes = Vec::new();
    let mut at = 0;
    while at < own.len() {
        if (other.get(partners[at] as usize)).is_some_and(|partner| partner.is_like(&own[at])) {
            at = own.end(at);
        } else {
            nodes.push((own[at].hash, at));
            at += 1;
        }
    }
    nodes
}
