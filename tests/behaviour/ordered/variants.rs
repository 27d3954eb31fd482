//! Arms that serve several variants, and rules that only copy. Both get less code than other rules.

use ag_runtime::prelude::*;

use super::several;
use crate::support::cases;
use terms::{Program, Term};

#[ordered(root = Program)]
mod terms {
    use std::borrow::Cow;

    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Program(pub Term);

    #[derive(Node)]
    pub enum Term {
        Leaf(u8),
        Empty,
        Wrap(Box<Term>),
        Pair(Box<Term>, Box<Term>),
        Many(Vec<Term>),
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn indent(self) -> String;
    }

    #[aspect]
    impl ProgramRef<'_> {
        #[inh(child = _)]
        fn indent(self) -> String {
            self._0().size().to_string()
        }

        #[syn_attr]
        pub fn text(self) -> String {
            self._0().text()
        }

        /// It has another type than what it copies.
        #[syn_attr]
        pub fn sizes(self) -> Box<[usize]> {
            self._0().sizes()
        }

        #[syn_attr]
        pub fn sign(self) -> Cow<'static, str> {
            self._0().sign()
        }
    }

    #[aspect]
    impl TermRef<'_> {
        /// Its last arm reads other children in each variant.
        #[syn_attr]
        fn size(self) -> usize {
            match self.view() {
                TermView::Leaf(0) => 0,
                TermView::Wrap(inner) => inner.size(),
                _ => {
                    1 + self
                        .children()
                        .filter_map(|it| it.cast::<Term>())
                        .map(|it| it.size())
                        .sum::<usize>()
                }
            }
        }

        #[syn_attr]
        fn sizes(self) -> Box<[usize; 1]> {
            Box::new([self.size()])
        }

        #[syn_attr]
        fn sign(self) -> Cow<'static, str> {
            match self.view() {
                TermView::Leaf(_) | TermView::Empty => "leaf".into(),
                _ => Cow::from(if matches!(self.view(), TermView::Pair(..)) {
                    "pair"
                } else {
                    "other"
                }),
            }
        }

        #[syn_attr]
        fn label(self) -> String {
            self.sign().into_owned()
        }

        /// It has the last read of `label` in some variants only.
        #[syn_attr]
        fn head(self) -> String {
            self.label() + &self.indent()
        }

        #[inh(on = TermView::Pair(left, _), child = left)]
        fn indent(self) -> String {
            self.head()
        }

        #[syn_attr]
        fn text(self) -> String {
            match self.view() {
                TermView::Wrap(inner) => inner.text(),
                TermView::Pair(left, right) => left.text() + &right.text() + &self.label(),
                TermView::Many(all) => all.iter().fold(self.head(), |text, it| text + &it.text()),
                _ => self.head(),
            }
        }
    }
}

fn term(rng: &mut fastrand::Rng, depth: usize) -> Term {
    match rng.u8(..if depth == 0 { 2 } else { 5 }) {
        0 => Term::Leaf(rng.u8(..3)),
        1 => Term::Empty,
        2 => Term::Wrap(term(rng, depth - 1).into()),
        3 => Term::Pair(term(rng, depth - 1).into(), term(rng, depth - 1).into()),
        _ => Term::Many(several(rng, 3, |rng| term(rng, depth - 1))),
    }
}

#[test]
fn shared_arms_and_copies_agree_with_evaluation_on_demand() {
    cases(200, |rng| {
        let tree = Tree::new(Program(term(rng, 4)));
        let (root, result) = (tree.root(), terms::evaluate(tree.root()));
        assert_eq!(result.text, root.text());
        assert_eq!(result.sizes, root.sizes());
        assert_eq!(result.sign, root.sign());
    });
}
