//! What each attribute should be, from a plain tree whose nodes are numbered in document order.

use super::{Item, Shell, mix};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Flat(Vec<Entry>);

struct Entry {
    mark: Option<u8>,
    is_scope: bool,
    parent: Option<usize>,
    children: Vec<usize>,
}

impl Flat {
    pub fn new(root: &Item) -> Self {
        let mut flat = Self::default();
        flat.item(root, None);
        flat
    }

    fn add(&mut self, mark: Option<u8>, is_scope: bool, parent: Option<usize>) -> Option<usize> {
        let (number, children) = (self.0.len(), Vec::new());
        if let Some(parent) = parent {
            self.0[parent].children.push(number);
        }
        self.0.push(Entry {
            mark,
            is_scope,
            parent,
            children,
        });
        Some(number)
    }

    fn item(&mut self, item: &Item, parent: Option<usize>) {
        let own = match *item {
            Item::Mark(mark, _) => self.add(Some(mark), mark >= 6, parent),
            _ => self.add(None, matches!(item, Item::Scope(_)), parent),
        };
        match item {
            Item::Plain(items) | Item::Mark(_, items) => {
                items.iter().for_each(|it| self.item(it, own))
            }
            Item::Scope(shell) => self.shell(shell, own),
            Item::Pair(item, shell) => {
                self.item(item, own);
                shell.iter().for_each(|it| self.shell(it, own));
            }
        }
    }

    fn shell(&mut self, shell: &Shell, parent: Option<usize>) {
        let own = self.add(None, false, parent);
        shell.items.iter().for_each(|it| self.item(it, own));
    }

    fn all(&self) -> std::ops::Range<usize> {
        0..self.0.len()
    }

    /// The node and its ancestors.
    fn path(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&it| self.0[it].parent)
    }

    fn scopes_around(&self, node: usize) -> impl Iterator<Item = usize> {
        self.path(node)
            .skip(1)
            .filter(|&it| it == 0 || self.0[it].is_scope)
    }

    pub fn mark_above(&self, node: usize) -> u8 {
        self.path(node)
            .find_map(|it| self.0[it].mark)
            .unwrap_or(100)
    }

    pub fn mark_below(&self, node: usize, least: u8) -> Option<u8> {
        let Entry { mark, children, .. } = &self.0[node];
        match mark {
            Some(_) => mark.filter(|&mark| mark >= least),
            None => children.iter().find_map(|&it| self.mark_below(it, least)),
        }
    }

    pub fn any_mark(&self, node: usize) -> Option<u8> {
        self.mark_below(node, 0)
            .or(self.mark_before(node, 0).map(|_| 0))
    }

    pub fn all_marks(&self) -> BTreeSet<u8> {
        self.0.iter().filter_map(|it| it.mark).collect()
    }

    pub fn marks_from(&self, node: usize, least: u8) -> Vec<usize> {
        let marks = self.all().filter(|&it| self.0[it].mark >= Some(least));
        marks
            .filter(|&it| self.path(it).any(|above| above == node))
            .collect()
    }

    pub fn digest(&self, node: usize, seed: u64) -> u64 {
        self.0[..node]
            .iter()
            .filter_map(|it| it.mark)
            .fold(seed, mix)
    }

    pub fn mirrored_digest(&self, node: usize) -> u64 {
        let (mut digest, mut pending) = (1, vec![0]);
        while let Some(next) = pending.pop().filter(|&next| next != node) {
            digest = self.0[next].mark.into_iter().fold(digest, mix);
            pending.extend(&self.0[next].children);
        }
        digest
    }

    pub fn mark_before(&self, node: usize, wanted: u8) -> Option<usize> {
        let is_open = |scope| self.path(node).any(|it| it == scope);
        (0..=node)
            .rfind(|&it| self.0[it].mark == Some(wanted) && self.scopes_around(it).all(is_open))
    }

    pub fn mark_around(&self, node: usize, wanted: u8) -> Option<usize> {
        let mut scopes = self.path(node).filter(|&it| it == 0 || self.0[it].is_scope);
        scopes.find_map(|scope| {
            let members = self
                .all()
                .filter(|&it| self.scopes_around(it).next() == Some(scope));
            members
                .chain([scope])
                .find(|&it| self.0[it].mark == Some(wanted))
        })
    }

    /// Each mark with each node that it names.
    pub fn names(&self) -> Vec<(usize, usize)> {
        let named = |node: usize| {
            let lower = self.mark_before(node, self.0[node].mark? / 2);
            let next =
                (node + 1..self.0.len()).find(|&it| self.0[it].parent == self.0[node].parent);
            Some(lower.into_iter().chain(next).map(move |it| (node, it)))
        };
        self.all().filter_map(named).flatten().collect()
    }

    pub fn named_by(&self, names: &[(usize, usize)], node: usize, least: u8) -> Vec<usize> {
        let sources = names.iter().filter(|it| it.1 == node).map(|it| it.0);
        sources
            .filter(|&it| self.0[it].mark >= Some(least))
            .collect()
    }

    pub fn reached_by(&self, names: &[(usize, usize)], node: usize) -> BTreeSet<u8> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![node]);
        while let Some(next) = pending.pop() {
            pending.extend(
                self.named_by(names, next, 0)
                    .into_iter()
                    .filter(|&it| seen.insert(it)),
            );
        }
        seen.into_iter().filter_map(|it| self.0[it].mark).collect()
    }
}

/// With `change` applied to each mark, after what is below it.
pub fn rewritten(item: &Item, change: &impl Fn(u8, Vec<Item>) -> Item) -> Item {
    let all = |items: &[Item]| items.iter().map(|it| rewritten(it, change)).collect();
    let shell = |shell: &Shell| Shell {
        items: all(&shell.items),
    };
    match item {
        Item::Plain(items) => Item::Plain(all(items)),
        Item::Mark(mark, items) => change(*mark, all(items)),
        Item::Scope(inner) => Item::Scope(shell(inner).into()),
        Item::Pair(item, rest) => {
            Item::Pair(rewritten(item, change).into(), rest.as_ref().map(shell))
        }
    }
}
