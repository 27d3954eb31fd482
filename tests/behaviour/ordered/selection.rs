//! The same equation wins as on demand.

use ag_runtime::prelude::*;
use fastrand::Rng;

use super::several;
use crate::support::cases;
use ranks::Term;

#[ordered(root = Term)]
mod ranks {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub enum Term {
        Flag(bool),
        Number(u8),
        Pair(Box<Term>, Box<Term>),
        Swap(Box<Term>, Box<Term>),
        Call {
            quiet: bool,
            receiver: Option<Box<Term>>,
            arguments: Vec<Term>,
        },
    }

    #[aspect]
    pub trait Shared<'t> {
        #[inh(by_ref)]
        fn path(self) -> String {
            "/".into()
        }

        #[inh]
        fn depth(self) -> usize {
            0
        }

        #[syn_attr]
        fn label(self) -> String {
            format!("{}@{}", self.path(), self.depth())
        }
    }

    #[aspect]
    impl TermRef<'_> {
        #[inh(child = _)]
        fn depth(self) -> usize {
            self.depth() + 1
        }

        #[inh(on = TermView::Call { quiet: true, .. }, child = _)]
        fn depth(self) -> usize {
            0
        }

        #[inh(on = TermView::Call { quiet: true, receiver: Some(it), .. }, child = it)]
        fn depth(self) -> usize {
            100
        }

        #[inh(on = TermView::Pair(first, _) | TermView::Swap(_, first), child = first)]
        fn path(self) -> String {
            format!("{}first/", self.path())
        }

        /// Where it does not match, the children get a copy.
        #[inh(on = TermView::Call { quiet: false, receiver, arguments }, child = [receiver, arguments], index = place)]
        fn path(self, place: usize) -> String {
            format!("{}{place}/", self.path())
        }

        #[eq(on = TermView::Number(0))]
        fn label(self) -> String {
            "zero".into()
        }

        #[eq(on = TermView::Number(1 | 2))]
        fn label(self) -> String {
            "few".into()
        }

        #[syn_attr]
        pub fn sign(self) -> char;

        #[eq(on = TermView::Flag(true))]
        fn sign(self) -> char {
            '+'
        }

        #[eq(on = TermView::Flag(false))]
        fn sign(self) -> char {
            '-'
        }

        #[eq(on = TermView::Number(_) | TermView::Pair(..) | TermView::Swap(..) | TermView::Call { .. })]
        fn sign(self) -> char {
            ' '
        }

        #[syn_attr]
        pub fn text(self) -> String {
            let below = match self.view() {
                TermView::Flag(_) | TermView::Number(_) => String::new(),
                TermView::Pair(a, b) | TermView::Swap(b, a) => a.text() + &b.text() + b.path(),
                TermView::Call {
                    receiver,
                    arguments,
                    ..
                } => receiver
                    .into_iter()
                    .chain(arguments)
                    .map(|it| it.text() + it.path())
                    .collect(),
            };
            format!("({}{}{below})", self.sign(), self.label())
        }
    }
}

fn term(rng: &mut Rng, depth: u8) -> Term {
    let below = |rng: &mut Rng| Box::new(term(rng, depth - 1));
    match rng.u8(..if depth == 0 { 2 } else { 6 }) {
        0 => Term::Flag(rng.bool()),
        1 => Term::Number(rng.u8(..5)),
        2 => Term::Pair(below(rng), below(rng)),
        3 => Term::Swap(below(rng), below(rng)),
        _ => Term::Call {
            quiet: rng.bool(),
            receiver: rng.bool().then(|| below(rng)),
            arguments: several(rng, 3, |rng| *below(rng)),
        },
    }
}

#[test]
fn ranks_patterns_and_copies_agree_with_demand() {
    use ranks::Shared;
    cases(200, |rng| {
        let tree = Tree::new(term(rng, 4));
        for term in tree.all::<Term>() {
            let result = ranks::evaluate(term);
            assert_eq!(result.text, term.text());
            assert_eq!((result.sign, result.label), (term.sign(), term.label()));
        }
    });
}
