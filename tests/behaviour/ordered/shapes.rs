//! Other lists, token types, borrowed text and handles under other names.

use ag_runtime::prelude::*;

use terms::{Operator, Term};

#[ordered(root = Term)]
mod terms {
    use std::collections::VecDeque;
    use std::time::Duration;

    use ag_runtime::prelude::*;

    #[derive(Clone, Copy, Debug, PartialEq, Token)]
    pub enum Operator {
        Add,
        Multiply,
    }

    impl Operator {
        fn apply(self, all: impl Iterator<Item = usize>) -> usize {
            match self {
                Self::Add => all.sum(),
                Self::Multiply => all.product(),
            }
        }
    }

    #[derive(Node)]
    #[node(handle = TermHandle, view = TermShape, token = Duration)]
    pub enum Term<'src> {
        Word(&'src str, (u8, Option<Duration>)),
        Slice(Operator, Box<[Self]>),
        Queue(#[list] VecDeque<Term<'src>>),
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn place(self) -> usize {
            0
        }
    }

    #[aspect]
    impl TermHandle<'_> {
        #[inh(child = _, index = place)]
        fn place(self, place: usize) -> usize {
            place
        }

        #[syn_attr]
        pub fn value(self) -> usize {
            match self.view() {
                TermShape::Word(word, (_, time)) => {
                    word.len() + self.place() + time.map_or(0, |it| it.as_secs() as usize)
                }
                TermShape::Slice(operator, terms) => operator.apply(terms.iter().map(Self::value)),
                TermShape::Queue(terms) => {
                    let sorted = Vec::from_iter(terms);
                    sorted.iter().map(|it| it.value()).max().unwrap_or(0)
                }
            }
        }
    }
}

#[test]
fn each_shape_is_visited() {
    let source = String::from("a bc def");
    let time = Some(std::time::Duration::from_secs(10));
    let words = || source.split(' ').map(|word| Term::Word(word, (0, time)));
    let sum = Term::Slice(Operator::Add, words().collect());
    let both = [sum, Term::Queue(words().collect())];
    let tree = Tree::from_borrowed(Term::Slice(Operator::Multiply, both.into()));
    assert_eq!(terms::evaluate(tree.root()).value, 39 * 15);
    assert_eq!(tree.root().value(), 39 * 15);
}
