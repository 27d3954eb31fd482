//! What keeps its id and its values when a freshly parsed tree comes.

use super::{NOTHING, change, ran, runs};
use crate::support::cases;
use ag_runtime::prelude::*;
use fastrand::Rng;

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

/// A list of about `size` forms, whose words are among the first letters.
fn random_list(rng: &mut Rng, size: usize) -> String {
    let (mut text, mut left) = (String::from("("), size);
    while left > 0 {
        let part = rng.usize(1..=left.div_ceil(2));
        left -= part;
        match part {
            1 => text.push(rng.char('a'..='d')),
            _ => text += &random_list(rng, part - 1),
        }
    }
    text + ")"
}

/// Where a form other than the outermost lies.
fn random_form(rng: &mut Rng, text: &str) -> std::ops::Range<usize> {
    let starts = text.match_indices(|it| !") ".contains(it)).skip(1);
    let (start, _) = rng.choice(Vec::from_iter(starts)).unwrap();
    let mut depth = 0;
    let len = text[start..].find(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth == 0
    });
    start..start + len.unwrap() + 1
}

#[test]
fn a_large_tree_follows_a_few_changes_anywhere() {
    fn describe(tree: &Tree<Form>) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
        let above = |form: FormRef<'_>| form.enclosing::<Form>().map(FormRef::text);
        let facts = |it: FormRef<'_>| (it.text(), it.offset(), it.list_index(), above(it));
        tree.all::<Form>().map(facts).collect()
    }
    cases(6, |rng| {
        let mut text = random_list(rng, 300);
        let mut tree = Tree::incremental(parse(&text));
        for _ in 0..25 {
            for _ in 0..rng.usize(1..=3) {
                let (place, other) = (random_form(rng, &text), random_form(rng, &text));
                let (own, other) = (&text[place.clone()], &text[other]);
                let new = match rng.u8(..7) {
                    0 => format!(" {own}"),
                    1 => format!("({own})"),
                    2 => format!("{own}x"),
                    3 if other.len() < 40 => format!("{other}{own}"),
                    4 if own.len() < 40 => String::new(),
                    5 if own.len() < 40 => "y".into(),
                    _ => own
                        .strip_prefix('(')
                        .map_or("z", |it| &it[..it.len() - 1])
                        .into(),
                };
                text.replace_range(place, &new);
            }
            tree.update(parse(&text));
            assert_eq!(tree.root().to_node(), parse(&text));
            assert_eq!(describe(&tree), describe(&Tree::new(parse(&text))));
        }
    });
}

#[test]
fn in_a_large_tree_a_new_word_recomputes_only_the_lists_around_it() {
    cases(20, |rng| {
        let old = random_list(rng, 300);
        let mut new = old.clone();
        new.insert(random_form(rng, &old).start, 'x');
        let (before, _) = new.split_once('x').unwrap();
        let depth = before.matches('(').count() - before.matches(')').count();
        let texts = recomputed(&old, &new);
        assert!(texts.iter().all(|text| text.contains('x')), "{texts:?}");
        assert_eq!(texts.len(), depth + 1);
    });
}

#[test]
fn a_large_form_that_is_wrapped_keeps_its_values() {
    let form = random_list(&mut Rng::with_seed(1), 100);
    let (inner, outer) = (format!("(f{form})"), format!("(f(f{form}))"));
    let texts = recomputed(&format!("({form}{inner})"), &format!("({form}{outer})"));
    assert_eq!(texts.len(), 3, "{texts:?}");
}

#[derive(Node)]
enum Unit {
    Old(Vec<Member>),
    New(Vec<Member>),
}

#[derive(Node)]
struct Member(Vec<Member>);

#[aspect]
trait Age<'t> {
    #[inh]
    fn is_in_new_unit(self) -> bool;
}

#[aspect]
impl UnitRef<'_> {
    #[inh(child = _)]
    fn is_in_new_unit(self) -> bool {
        matches!(self.view(), UnitView::New(_))
    }
}

#[aspect]
impl MemberRef<'_> {
    #[syn_attr]
    fn unit(self) -> (Id<Unit>, bool) {
        (
            self.enclosing::<Unit>().unwrap().id(),
            self.is_in_new_unit(),
        )
    }

    #[syn_attr]
    fn unit_of_first(self) -> Option<Id<Unit>> {
        Some(self._0().first()?.enclosing::<Unit>()?.id())
    }
}

#[test]
fn nodes_that_outlive_the_root_see_the_new_one() {
    let members = || vec![Member(vec![Member(vec![Member(vec![])])])];
    let mut tree = Tree::incremental(Unit::Old(members()));
    let middle = tree.all::<Member>().nth(1).unwrap().id();
    let check = |tree: &Tree<Unit>, is_new| {
        let (root, middle) = (tree.root().id(), tree.get(middle).unwrap());
        assert_eq!(middle.unit(), (root, is_new));
        assert_eq!(middle.unit_of_first(), Some(root));
    };
    check(&tree, false);
    tree.update(Unit::New(members()));
    check(&tree, true);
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
