//! When a token or a value counts as the same as before.

use super::{NOTHING, change, ran, runs};
use ag_runtime::prelude::*;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;

/// Its `==` ignores case.
#[derive(Clone, Debug)]
struct Word(String);

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(&other.0)
    }
}

/// The same, without `Debug`.
#[derive(Clone, PartialEq)]
struct Mute(Word);

#[derive(Clone, Debug, PartialEq)]
enum Literal {
    Float(f64),
}

#[derive(Node)]
struct Import {
    #[token]
    path: PathBuf,
    #[token]
    word: Word,
    #[token]
    mute: Mute,
    #[position]
    place: Word,
    #[token]
    literal: Literal,
    #[token]
    numbers: Vec<(String, Option<f64>)>,
}

fn import([path, word, mute, place]: [&str; 4], [literal, number]: [f64; 2]) -> Import {
    Import {
        path: path.into(),
        word: Word(word.into()),
        mute: Mute(Word(mute.into())),
        place: Word(place.into()),
        literal: Literal::Float(literal),
        numbers: vec![("n".into(), Some(number))],
    }
}

#[aspect]
impl ImportRef<'_> {
    #[syn_attr]
    fn text(self, field: u8) -> String {
        ran(field.to_string());
        match field {
            0 => self.path().display().to_string(),
            1 => self.word().0.clone(),
            2 => self.mute().0.0.clone(),
            3 => self.place().0.clone(),
            4 => format!("{:?}", self.literal()),
            _ => format!("{:?}", self.numbers()),
        }
    }

    #[syn_attr]
    #[higher_order]
    fn copy(self) -> Import {
        self.to_node()
    }

    fn texts(self) -> [String; 6] {
        [0, 1, 2, 3, 4, 5].map(|field| self.text(field))
    }
}

fn set_all(tree: &mut Tree<Import>, new: Import) {
    let id = tree.root().id();
    change(tree, |edit| {
        edit.set(id, ImportRef::PATH, new.path)
            .set(id, ImportRef::WORD, new.word)
            .set(id, ImportRef::MUTE, new.mute)
            .set(id, ImportRef::PLACE, new.place)
            .set(id, ImportRef::LITERAL, new.literal)
            .set(id, ImportRef::NUMBERS, new.numbers)
    });
}

#[test]
fn readers_see_each_token_that_the_tree_was_given() {
    crate::support::cases(20, |rng| {
        let load = [Tree::incremental, Tree::new][usize::from(rng.u8(..4) == 0)];
        let (mut words, mut floats) = (["a"; 4], [0.0; 2]);
        let mut tree = load(import(words, floats));
        for _ in 0..30 {
            match rng.usize(..6) {
                field @ ..4 => words[field] = rng.choice(["a", "A", "a/", "b"]).unwrap(),
                field => floats[field - 4] = rng.choice([0.0, -0.0, f64::NAN]).unwrap(),
            }
            [Tree::update, set_all][rng.usize(..2)](&mut tree, import(words, floats));
            let fresh = Tree::new(import(words, floats)).root().texts();
            assert_eq!(tree.root().texts(), fresh);
            assert_eq!(tree.root().copy().texts(), fresh);
        }
    });
}

#[test]
fn only_a_token_that_cannot_be_known_to_be_unchanged_is_read_again() {
    let same = || import(["a"; 4], [1.0, f64::NAN]);
    for give in [Tree::update, set_all] {
        let mut tree = Tree::incremental(same());
        tree.root().texts();
        runs();
        give(&mut tree, same());
        tree.root().texts();
        assert_eq!(runs(), ["2"]);
    }
}

#[derive(Node)]
struct Number(f64);

/// No plan can look into this, and it stands beside floats.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Key;

type Environment = BTreeMap<Key, Vec<(Key, Option<f64>)>>;

macro_rules! containers {
    ($($module:ident: $type:ty = $make:expr;)*) => {$(
        mod $module {
            use super::*;

            #[aspect(extends = NumberRef)]
            trait Holding<'t> {
                #[syn_attr]
                fn held(self) -> $type {
                    $make(self._0())
                }

                #[syn_attr]
                fn shown(self) -> String {
                    ran("shown");
                    format!("{:?}", self.held())
                }
            }

            #[test]
            fn floats_go_by_their_bits() {
                let mut tree = Tree::incremental(Number(0.0));
                for number in [0.0, -0.0, f64::NAN] {
                    tree.update(Number(number));
                    assert_eq!(tree.root().shown(), format!("{:?}", $make(number)));
                }
                runs();
                for number in [1.0, f64::NAN] {
                    tree.update(Number(number));
                }
                tree.root().shown();
                assert_eq!(runs(), NOTHING);
            }
        }
    )*};
}

containers! {
    option: Option<f64> = Some;
    single: Box<[f32]> = |it| Box::<[_]>::from([it as f32]);
    mixed: (Key, u8, [f64; 2]) = |it| (Key, 0, [1.0, it]);
    result: Result<Key, Arc<f64>> = |it| Err::<Key, _>(Arc::new(it));
    alias: Environment = |it| Environment::from([(Key, vec![(Key, Some(it))])]);
    map: HashMap<Key, VecDeque<f64>> = |it| HashMap::from([(Key, VecDeque::from([it]))]);
    range: std::ops::Range<f64> = |it| -1.0..it;
}

/// Its `==` ignores the order of its entries, as an `IndexMap`'s does.
#[derive(Clone, Debug)]
struct Entries(Vec<bool>);

impl PartialEq for Entries {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().all(|it| other.0.contains(it))
    }
}

#[aspect]
impl NumberRef<'_> {
    #[syn_attr(same = |old, new| old.0 == new.0)]
    fn entries(self) -> Entries {
        Entries(vec![self._0() < 0.0, self._0() >= 0.0])
    }

    #[syn_attr]
    fn first_entry(self) -> bool {
        ran("first");
        self.entries().0[0]
    }
}

#[test]
fn an_attribute_can_say_when_its_value_is_the_same() {
    let mut tree = Tree::incremental(Number(1.0));
    for (number, count) in [(1.0, 1), (2.0, 0), (-1.0, 1)] {
        tree.update(Number(number));
        assert_eq!(tree.root().first_entry(), number < 0.0);
        assert_eq!(runs().len(), count);
    }
}
