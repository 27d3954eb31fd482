//! Generic node types, and other names for handles.

use super::{Span, Spanned, SpannedRef, at};
use crate::support::panic_of;
use ag_runtime::prelude::*;
use std::fmt::Debug;

#[derive(Node, Clone, Debug, PartialEq)]
#[node(handle = Choice, view = Chosen)]
enum Either<L: Clone, R = Name>
where
    R: Debug,
{
    Left(L),
    Right(Box<R>),
    Both(Box<[Self; 2]>),
}

#[derive(Node, Clone, Debug, PartialEq)]
#[node(ord)]
struct Name(String);

/// As a typed tree has it: the parameter is only a token.
#[derive(Node, Clone, Debug, PartialEq)]
struct Typed<T, const N: usize> {
    #[token]
    ty: T,
    parts: [Name; N],
}

#[derive(Node, Clone, Debug, PartialEq)]
#[node(token = T)]
struct Module<T> {
    items: Vec<Typed<T, 1>>,
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Root {
    words: Vec<Spanned<String>>,
    choices: Vec<Spanned<Either<u8>>>,
    module: Module<Option<char>>,
}

fn root(word: &str, ty: Option<char>) -> Root {
    let name = || Name(word.into());
    let both = Either::Both(Box::new([Either::Left(1), Either::Right(name().into())]));
    let parts = [name()];
    Root {
        words: vec![at(0, word.into())],
        choices: vec![at(1, both), at(2, Either::Left(2))],
        module: Module {
            items: vec![Typed { ty, parts }],
        },
    }
}

#[test]
fn each_instance_is_a_node_type() {
    let mut tree = Tree::incremental(root("a", None));
    assert_eq!(tree.all::<Spanned<String>>().len(), 1);
    assert_eq!(tree.all::<Spanned<Either<u8>>>().len(), 2);
    assert_eq!(tree.all::<Spanned<i128>>().len(), 0);
    let word = tree.root().words().first().unwrap();
    assert_eq!(format!("{word:?}"), "Spanned<String>#0 \"a\"");
    assert_eq!(word.any().cast::<Spanned<Either<u8>>>(), None);
    let last: Choice<'_, u8> = tree.root().choices().last().unwrap().node();
    assert!(matches!(last.view(), Chosen::Left(2)));
    assert_eq!(format!("{:?}", last.view()), "Left(2)");

    let (word, last) = (word.id(), last.id());
    tree.update(root("b", Some('t')));
    assert_eq!(tree.root().to_node(), root("b", Some('t')));
    tree.apply(Edit::new().set(word, SpannedRef::SPAN, Span(9)))
        .unwrap();
    assert_eq!(tree.get(word).unwrap().span().0, 9);
    assert!(tree.get(last).is_some());
    assert!(tree.all::<Name>().is_sorted());
}

#[aspect]
trait Depth<'t> {
    #[inh]
    fn above(self) -> u8 {
        0
    }
}

#[aspect]
impl<'t> SpannedRef<'t, String> {
    #[coll(op = Vec::push)]
    fn lefts(self) -> Vec<u8>;

    #[syn_attr]
    fn itself(self) -> Option<SpannedRef<'t, String>> {
        Some(self)
    }
}

#[aspect]
impl SpannedRef<'_, Either<u8>> {
    #[inh(child = node)]
    fn above(self) -> u8 {
        self.span().0 as u8
    }

    #[rewrite]
    fn renumber(self) -> Option<Spanned<Either<u8>>> {
        (self.span().0 == 7).then(|| at(8, self.node().to_node()))
    }
}

#[aspect]
impl Choice<'_, u8> {
    #[inh(on = Chosen::Both(parts), child = parts, index = place)]
    fn above(self, place: usize) -> u8 {
        10 * self.above() + place as u8
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn capped(self) -> u8 {
        (self.capped() + 1).min(self.above())
    }

    #[syn_attr]
    #[higher_order]
    fn wrapped(self) -> Spanned<bool> {
        at(0, true)
    }

    #[contributes(SpannedRef::<String>::lefts, to = self.enclosing::<Root>().unwrap().words().first())]
    fn as_left(self) -> u8 {
        self.capped()
    }
}

#[test]
fn an_instance_has_attributes_of_every_kind() {
    let mut tree = Tree::incremental(root("a", None));
    let word = tree.root().words().first().unwrap();
    assert_eq!(
        (word.lefts(), word.itself()),
        (vec![1, 10, 11, 2], Some(word))
    );
    let last = tree.root().choices().last().unwrap();
    assert!(last.node().wrapped().node());
    let (word, last) = (word.id(), last.id());
    tree.apply(Edit::new().set(last, SpannedRef::SPAN, Span(7)))
        .unwrap();
    assert_eq!(tree.get(word).unwrap().lefts(), [1, 10, 11, 8]);
}

#[test]
fn a_root_that_nothing_else_names_gets_a_cure() {
    Tree::new(Name(String::new()));
    let message = panic_of(|| Tree::new(at(0, 0_u128)));
    assert!(
        message.starts_with("`Spanned<u128>` is not part of the grammar"),
        "{message}"
    );
}

mod called_node {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    struct Node(Vec<Node>);

    /// As a lexer has it.
    struct Token;

    #[aspect]
    impl NodeRef<'_> {
        #[syn_attr]
        fn size(self) -> usize {
            1 + self.descendants().count()
        }
    }

    #[test]
    fn hides_no_method() {
        let (tree, _) = (Tree::new(Node(vec![Node(vec![])])), Token);
        assert_eq!(tree.root().size(), 2);
    }
}
