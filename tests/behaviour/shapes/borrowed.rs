//! Trees that borrow their text.

use super::{Span, Spanned, at};
use ag_runtime::prelude::*;
use std::borrow::Cow;
use std::collections::VecDeque;

#[derive(Node, Debug, PartialEq)]
struct Text<'t, 'name: 't> {
    name: Cow<'name, str>,
    #[list]
    lines: VecDeque<Spanned<Term<'t>>>,
}

#[derive(Node, Debug, PartialEq)]
enum Term<'src> {
    Word(&'src str),
    Words(Vec<(Self, Span)>),
    Quoted(Option<Box<Term<'src>>>),
    Keys(Vec<&'src str>),
    Empty,
}

#[aspect]
impl TermRef<'_> {
    #[syn_attr]
    fn letters(self) -> usize {
        match self.view() {
            TermView::Word(word) => word.len(),
            TermView::Words(words) => words.iter().map(|(word, _)| word.letters()).sum(),
            TermView::Quoted(inner) => inner.map_or(0, TermRef::letters),
            TermView::Keys(keys) => keys.iter().map(str::len).sum(),
            TermView::Empty => 0,
        }
    }

    #[syn_attr]
    #[higher_order]
    fn quoted(self) -> Term<'static> {
        Term::Quoted(Some(self.to_node().into()))
    }
}

fn line(text: &str) -> Term<'_> {
    match text.strip_prefix(':') {
        Some("") => Term::Empty,
        Some(keys) => Term::Keys(keys.split(' ').collect()),
        None => Term::Words(
            text.split(' ')
                .map(|it| (Term::Word(it), Span(0)))
                .collect(),
        ),
    }
}

fn parse(source: &str) -> Text<'_, '_> {
    let lines = source
        .lines()
        .zip(0..)
        .map(|(it, number)| at(number, line(it)));
    Text {
        name: source[..1].into(),
        lines: lines.collect(),
    }
}

fn letters(tree: &Tree<Text<'static, 'static>>) -> Vec<usize> {
    let lines = tree.root().lines().iter();
    lines.map(|line| line.node().quoted().letters()).collect()
}

#[test]
fn the_tree_outlives_its_text() {
    let source = || String::from("one two\n:incomprehensibilities\n:");
    let plain = Tree::from_borrowed(parse(&source()));
    let incremental = Tree::incremental_from_borrowed(parse(&source()));
    for mut tree in [plain, incremental] {
        assert_eq!(letters(&tree), [6, 21, 0]);
        let first = tree.root().lines().first().unwrap().node().id();

        tree.update_borrowed(parse(&format!("zero\n{}", source())));
        assert_eq!(letters(&tree), [4, 6, 21, 0]);

        let mut edit = Edit::new();
        edit.update_borrowed(first, line(&String::from("one three")));
        tree.apply(edit).unwrap();
        assert_eq!(tree.get(first).unwrap().letters(), 8);
        let copy = tree.root().to_node();
        drop(tree);
        assert_eq!(copy, parse("zero\none three\n:incomprehensibilities\n:"));
    }
}
