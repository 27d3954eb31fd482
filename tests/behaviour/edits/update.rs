//! What keeps its id and its values when a freshly parsed tree comes.

use super::{NOTHING, change, ran, runs};
use ag_runtime::prelude::*;

/// A word, or a list in parentheses.
#[derive(Node, Debug, PartialEq)]
enum Form {
    Word(String, #[position] usize),
    List(Vec<Form>),
}

#[aspect]
impl FormRef<'_> {
    #[syn_attr]
    fn text(self) -> String {
        let text = match self.view() {
            FormView::Word(word, _) => word.into(),
            FormView::List(forms) => {
                format!(
                    "({})",
                    Vec::from_iter(forms.iter().map(FormRef::text)).join(" ")
                )
            }
        };
        ran(&text);
        text
    }

    #[syn_attr]
    fn offset(self) -> Option<usize> {
        match self.view() {
            FormView::Word(_, offset) => Some(*offset),
            FormView::List(forms) => forms.first()?.offset(),
        }
    }
}

/// Each letter is a word.
fn parse(text: &str) -> Form {
    let mut open = vec![vec![]];
    for (offset, letter) in text.char_indices() {
        let form = match letter {
            ' ' => continue,
            '(' => {
                open.push(vec![]);
                continue;
            }
            ')' => Form::List(open.pop().unwrap()),
            _ => Form::Word(letter.into(), offset),
        };
        open.last_mut().unwrap().push(form);
    }
    open.pop().unwrap().pop().unwrap()
}

/// The forms whose text was computed again.
#[track_caller]
fn recomputed(old: &str, new: &str) -> Vec<String> {
    let mut tree = Tree::incremental(parse(old));
    tree.root().text();
    runs();
    tree.update(parse(new));
    assert_eq!(tree.root().to_node(), parse(new));
    tree.root().text();
    runs()
}

#[test]
fn other_positions_change_only_what_reads_them() {
    assert_eq!(recomputed("(a (b c))", "(  a  ( b   c))"), NOTHING);
    let mut tree = Tree::incremental(parse("((a))"));
    assert_eq!(tree.root().offset(), Some(2));
    tree.update(parse("(  (a))"));
    assert_eq!(tree.root().offset(), Some(4));
}

#[test]
fn an_insertion_in_the_middle_keeps_the_rest() {
    assert_eq!(
        recomputed("((a) (b) (c))", "((a) (x) (b) (c))"),
        ["((a) (x) (b) (c))", "(x)", "x"]
    );
    assert_eq!(recomputed("(a b c d)", "(a c d)"), ["(a c d)"]);
}

#[test]
fn changes_far_apart_keep_what_lies_between() {
    assert_eq!(
        recomputed("(a b b c b d)", "(x b b c b y z)"),
        ["(x b b c b y z)", "x", "y", "z"]
    );
}

#[test]
fn a_changed_form_is_known_by_what_it_kept() {
    let mut tree = Tree::incremental(parse("((f a) (g b))"));
    let [f, g] = [0, 1].map(|index| tree.root().children().nth(index).unwrap().id());
    tree.update(parse("((h c) (g e) (f d))"));
    assert_eq!(
        [f, g].map(|id| tree.get(id).unwrap().list_index()),
        [Some(2), Some(1)]
    );
}

#[test]
fn a_removed_form_does_not_live_on_as_another_elsewhere() {
    let mut tree = Tree::incremental(parse("(a b c)"));
    let a = tree.root().children().next().unwrap().id();
    tree.update(parse("(b c d)"));
    assert!(tree.get(a).is_none());
}

#[test]
fn reordered_wrapped_and_unwrapped_forms_keep_their_values() {
    assert_eq!(recomputed("((a) (b) c)", "(c (b) (a))"), ["(c (b) (a))"]);
    assert_eq!(
        recomputed("(((a) b) c)", "((((a) b) c) d)"),
        ["((((a) b) c) d)", "d"]
    );
    assert_eq!(recomputed("((((a) b) c) d)", "(((a) b) c)"), NOTHING);
}

#[test]
fn the_root_may_become_another_variant() {
    let mut tree = Tree::incremental(parse("a"));
    let word = tree.root().id();
    tree.update(parse("(b)"));
    assert_eq!(tree.root().text(), "(b)");
    assert!(tree.get(word).is_none());
}

#[test]
fn one_subtree_can_be_updated() {
    let mut tree = Tree::incremental(parse("((a b) (c d))"));
    tree.root().text();
    runs();
    let second = tree.all::<Form>().nth(4).unwrap().id();
    change(&mut tree, |edit| edit.update(second, parse("(c e)")));
    tree.root().text();
    assert_eq!(runs(), ["((a b) (c e))", "(c e)", "e"]);
    assert_eq!(tree.get(second).unwrap().text(), "(c e)");
}

#[derive(Node)]
struct Samples {
    samples: Vec<Sample>,
}

#[derive(Node)]
struct Sample {
    #[token]
    unhashable: [f64; 1],
    #[token]
    incomparable: Incomparable,
}

struct Incomparable(u8);

#[aspect]
impl SampleRef<'_> {
    #[syn_attr]
    fn code(self) -> u8 {
        self.incomparable().0
    }
}

#[test]
fn tokens_need_neither_hash_nor_equality() {
    let samples = |numbers: &[f64], code| {
        let sample = |&number| Sample {
            unhashable: [number],
            incomparable: Incomparable(code),
        };
        Samples {
            samples: numbers.iter().map(sample).collect(),
        }
    };
    let mut tree = Tree::incremental(samples(&[1.0, 3.0], 0));
    let last = tree.root().samples().last().unwrap();
    let (last, code) = (last.id(), last.code());
    tree.update(samples(&[1.0, 2.0, 3.0], 1));
    let last = tree.get(last).unwrap();
    assert_eq!((last.unhashable(), code, last.code()), (&[3.0], 0, 1));
}
