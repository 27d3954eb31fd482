//! `by_ref` on lists, sets and maps of handles.

use crate::support::both;
use ag_runtime::prelude::*;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher};

#[derive(Node)]
struct Text {
    words: Vec<Word>,
}

#[derive(Node)]
struct Word(String);

/// Not the order of the ids.
impl Ord for WordRef<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self._0(), self.id()).cmp(&(other._0(), other.id()))
    }
}

impl PartialOrd for WordRef<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

type FixedHashMap<K, V> = HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

#[aspect]
impl<'t> TextRef<'t> {
    #[coll(op = Vec::push, by_ref)]
    fn long(self) -> Vec<WordRef<'t>>;

    #[syn_attr(by_ref)]
    fn by_text(self) -> FixedHashMap<String, Vec<WordRef<'t>>> {
        let mut map = FixedHashMap::<_, Vec<_>>::default();
        (self.words().iter()).for_each(|it| map.entry(it._0().into()).or_default().push(it));
        map
    }

    #[syn_attr(by_ref)]
    fn shouted(self) -> BTreeMap<WordRef<'t>, String> {
        self.words()
            .iter()
            .map(|it| (it, it._0().to_uppercase()))
            .collect()
    }

    #[syn_attr(by_ref)]
    fn sorted(self, least: usize) -> Option<(BTreeSet<WordRef<'t>>, Box<[Self]>)> {
        let words = self.words().iter().filter(|it| it._0().len() >= least);
        (least > 0).then(|| (words.collect(), [self].into()))
    }

    #[syn_attr(by_ref)]
    #[circular(bottom = HashSet::new())]
    fn pairs(self) -> HashSet<(WordRef<'t>, usize)> {
        let known = self.pairs().len();
        self.words().iter().zip(0..=known).collect()
    }
}

#[aspect]
impl<'t> WordRef<'t> {
    #[contributes(TextRef::long, when = self._0().len() > 2)]
    fn as_long(self) -> Self {
        self
    }
}

fn text() -> Text {
    let words = "to be or not to sleep".split(' ');
    Text {
        words: words.map(|it| Word(it.into())).collect(),
    }
}

fn read_everything(text: TextRef<'_>) {
    let word = |place| text.words().get(place).unwrap();
    let long = text.long();
    assert_eq!(
        (long.len(), long.first(), long.last()),
        (2, Some(word(3)), Some(word(5)))
    );
    assert_eq!(
        (
            long.get(2),
            long.contains(&word(3)),
            long.contains(&word(0))
        ),
        (None, true, false)
    );

    assert!(
        text.by_text()
            .get("to")
            .unwrap()
            .iter()
            .eq([word(0), word(4)])
    );
    assert!(text.by_text().get("dream").is_none() && text.by_text().contains_key("or"));
    assert_eq!(text.by_text().values().map(|it| it.len()).sum::<usize>(), 6);

    assert!(text.shouted().keys().eq([1, 3, 2, 5, 0, 4].map(word)));
    for word in text.words() {
        assert!(
            text.shouted()
                .get(&word)
                .unwrap()
                .eq_ignore_ascii_case(word._0())
        );
    }

    let (sorted, own) = text.sorted(3).unwrap();
    assert!(sorted.iter().rev().eq([word(5), word(3)]) && own.iter().eq([text]));
    assert!(sorted.contains(&word(5)) && !sorted.contains(&word(1)) && text.sorted(0).is_none());

    assert_eq!(text.pairs().len(), 6);
    assert!(text.pairs().contains(&(word(2), 2)) && !text.pairs().contains(&(word(2), 3)));
}

#[test]
fn views_read_like_their_containers() {
    both(text).for_each(|tree| read_everything(tree.root()));
}

#[test]
fn reading_a_view_allocates_nothing() {
    let tree = Tree::new(text());
    read_everything(tree.root());
    let counted = allocation_counter::measure(|| read_everything(tree.root()));
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_view_follows_edits() {
    let mut tree = Tree::incremental(text());
    read_everything(tree.root());
    let first = tree.root().words().first().unwrap().id();
    tree.apply(Edit::new().replace(first, Word("and".into())))
        .unwrap();
    assert_eq!(tree.root().long().first(), tree.root().words().first());
    assert_eq!(tree.root().shouted().values().next().unwrap(), "AND");
    assert_eq!(tree.root().by_text().get("to").unwrap().len(), 1);
}
