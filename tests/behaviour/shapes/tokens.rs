//! Tokens and positions that are so by their type.

use super::Span;
use crate::support::{Runs, failure};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, nearest_position};
use std::ops::Range;
use std::sync::LazyLock;

static RUNS: LazyLock<Runs> = LazyLock::new(Runs::default);

/// It has no `==`, and its `Debug` says nothing.
#[derive(Token)]
enum Operator {
    Add,
    Named(String),
}

impl std::fmt::Debug for Operator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Operator")
    }
}

#[derive(Clone, Debug, PartialEq, Token)]
struct Tagged<T>(T);

struct Opaque(u8);

/// The span of another crate, behind an alias.
type Located<T> = (T, Range<usize>);

#[derive(Node)]
#[node(position = Range<usize>)]
enum Expr {
    Leaf(
        #[token(same = |old, new| old.0 == new.0)] Opaque,
        Tagged<u8>,
        Span,
    ),
    Chain(Vec<(Operator, Located<Expr>)>, Range<usize>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn text(self) -> String {
        RUNS.note("text");
        match self.view() {
            ExprView::Leaf(opaque, tagged, _) => format!("{}{}", opaque.0, tagged.0),
            ExprView::Chain(terms, _) => (terms.iter())
                .map(|(operator, (term, _))| match operator {
                    Operator::Add => format!("+{}", term.text()),
                    Operator::Named(name) => format!("{name}{}", term.text()),
                })
                .collect(),
        }
    }

    #[syn_attr]
    fn start(self) -> Option<usize> {
        nearest_position::<Range<usize>>(self).map(|range| range.start)
    }
}

fn chain(name: &str, start: usize) -> Expr {
    let leaf = |at| {
        (
            Expr::Leaf(Opaque(1), Tagged(2), Span(at as u32)),
            at..at + 1,
        )
    };
    let terms = vec![
        (Operator::Add, leaf(start + 1)),
        (Operator::Named(name.into()), leaf(start + 2)),
    ];
    Expr::Chain(terms, start..start + 3)
}

#[test]
fn a_span_in_a_tuple_reaches_only_its_readers() {
    let starts = |tree: &Tree<Expr>| Vec::from_iter(tree.all::<Expr>().filter_map(ExprRef::start));
    let mut tree = Tree::incremental(chain("mod", 0));
    assert_eq!(
        (tree.root().text(), starts(&tree)),
        ("+12mod12".into(), vec![0, 1, 2])
    );
    RUNS.take();

    tree.update(chain("mod", 10));
    assert_eq!(
        (tree.root().text(), starts(&tree)),
        ("+12mod12".into(), vec![10, 11, 12])
    );
    assert_eq!(RUNS.take().len(), 0);

    tree.update(chain("div", 10));
    assert_eq!(tree.root().text(), "+12div12");
    assert_eq!(RUNS.take().len(), 1);
}

#[test]
fn a_token_that_is_not_clone_is_named() {
    let tree = Tree::new(chain("mod", 0));
    let message = failure(ErrorKind::Unsupported, || drop(tree.root().to_node()));
    assert!(message.contains("tokens::Operator"), "{message}");
}

#[cfg(feature = "inspect")]
#[test]
fn inspection_shows_each_part_of_a_field() {
    let tree = Tree::new(chain("mod", 0));
    let terms = ag_runtime::inspect::fields(tree.root())[0].value();
    let expected = "[(Operator, (Expr::Leaf#1, 1..2)), (Operator, (Expr::Leaf#2, 2..3))]";
    assert_eq!(
        (format!("{terms:?}"), terms.references().len()),
        (expected.into(), 2)
    );
}
