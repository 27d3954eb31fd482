//! Values, parameters and references, and when equations run.

use crate::support::{Runs, both, failure, race};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;
use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

#[derive(Node)]
struct Glossary {
    #[token]
    runs: Runs,
    terms: Vec<Term>,
}

#[derive(Node)]
struct Term(String);

/// Not `Clone`.
struct Letters(usize);

/// All of these have one hash.
#[derive(Clone, PartialEq, Eq)]
struct Colliding(u32);

impl Hash for Colliding {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

type Split<'t> = Result<(TermRef<'t>, Vec<Option<AnyRef<'t>>>), GlossaryRef<'t>>;

static BUILT_IN: LazyLock<Tree<Glossary>> = LazyLock::new(glossary_of_one);

#[aspect]
impl<'t> GlossaryRef<'t> {
    #[syn_attr(by_ref)]
    fn letters(self) -> Letters {
        self.runs().note("letters");
        Letters(self.terms().iter().map(TermRef::length).sum())
    }

    #[syn_attr]
    fn find(self, text: &str) -> Option<TermRef<'t>> {
        self.runs().note(format!("find {text}"));
        self.terms().iter().find(|term| term._0() == text)
    }

    #[syn_attr(uncached)]
    fn has(self, text: &str) -> bool {
        self.runs().note("has");
        self.find(text).is_some()
    }

    #[syn_attr]
    fn join(self, terms: Vec<TermRef<'t>>, gaps: &[usize]) -> String {
        self.runs().note("join");
        let padded = |(term, &gap): (&TermRef<'_>, _)| term._0().to_owned() + &" ".repeat(gap);
        terms.iter().zip(gaps).map(padded).collect()
    }

    #[syn_attr]
    fn split(
        self,
        at: Option<TermRef<'t>>,
    ) -> Result<(TermRef<'t>, Vec<Option<AnyRef<'t>>>), GlossaryRef<'t>> {
        let at = at.ok_or(self)?;
        Ok((at, vec![at.prev_sibling(), at.next_sibling()]))
    }

    #[syn_attr(by_ref)]
    fn square(self, number: u32) -> u64 {
        self.runs().note("square");
        u64::from(number).pow(2)
    }

    #[syn_attr(by_ref)]
    fn unwrap(self, key: &Colliding) -> u32 {
        self.runs().note("unwrap");
        key.0
    }

    #[syn_attr]
    fn built_in_length(self) -> usize {
        BUILT_IN.root().letters().0
    }

    #[syn_attr]
    fn built_in_term(self) -> Option<TermRef<'t>> {
        BUILT_IN.root().terms().first()
    }
}

#[aspect]
impl TermRef<'_> {
    #[syn_attr]
    fn length(self) -> usize {
        let glossary = self.enclosing::<Glossary>().unwrap();
        glossary.runs().note(format!("length {}", self._0()));
        self._0().len()
    }
}

fn of(terms: &[&str]) -> Glossary {
    let terms = terms.iter().map(|&term| Term(term.into())).collect();
    let runs = Runs::default();
    Glossary { runs, terms }
}

fn glossary() -> Glossary {
    of(&["a", "bc", "def"])
}

fn glossary_of_one() -> Tree<Glossary> {
    Tree::new(of(&["print"]))
}

#[test]
fn an_equation_runs_on_first_use_and_once() {
    for tree in both(glossary) {
        let root = tree.root();
        assert_eq!(root.terms().get(1).unwrap().length(), 2);
        assert_eq!(root.runs().take(), ["length bc"]);
        assert_eq!(root.letters().0, 6);
        assert!(std::ptr::eq(root.letters(), root.letters()));
        assert_eq!(root.runs().take(), ["letters", "length a", "length def"]);
    }
}

#[test]
fn each_list_of_arguments_has_its_own_value() {
    for tree in both(glossary) {
        let root = tree.root();
        let found = ["bc", "x", "bc", "x"].map(|text| root.has(text));
        assert_eq!(found, [true, false, true, false]);
        let runs = ["has", "find bc", "has", "find x", "has", "has"];
        assert_eq!(root.runs().take(), runs);

        let [a, b] = [0, 1].map(|at| root.terms().get(at).unwrap());
        assert_eq!(root.join(vec![a, b], &[1, 0]), "a bc");
        assert_eq!(root.join(vec![b, a], &[1, 0]), "bc a");
        assert_eq!(root.join(vec![a, b], &[0, 1]), "abc ");
        assert_eq!(root.join(vec![a, b], &[1, 0]), "a bc");
        assert_eq!(root.runs().take().len(), 3);
    }
}

#[test]
fn handles_come_back_out_of_options_results_vectors_and_tuples() {
    for tree in both(glossary) {
        let root = tree.root();
        let [a, b] = [0, 1].map(|at| root.terms().get(at).unwrap());
        let expected: Split<'_> = Ok((a, vec![None, Some(b.any())]));
        for _ in 0..2 {
            assert_eq!(root.split(Some(a)), expected);
            assert_eq!(root.split(None), Err(root));
        }
    }
}

#[test]
fn threads_agree_on_many_arguments_of_one_node_even_if_hashes_collide() {
    for tree in both(glossary) {
        let root = tree.root();
        let ask = |_| {
            assert!((0..3000).all(|it| *root.square(it) == u64::from(it * it)));
            assert!((0..100).all(|it| *root.unwrap(&Colliding(it)) == it));
        };
        race(4, ask);
        assert!(root.runs().take().len() >= 3100);
        ask(0);
        assert!(root.runs().take().is_empty());
    }
}

#[test]
fn an_equation_may_read_another_tree_but_not_take_or_give_its_handles() {
    for tree in both(glossary) {
        let (root, foreign) = (tree.root(), BUILT_IN.root().terms().first());
        assert_eq!(root.built_in_length(), 5);
        failure(ErrorKind::StaleId, || root.built_in_term());
        failure(ErrorKind::StaleId, || root.split(foreign));
    }
}
