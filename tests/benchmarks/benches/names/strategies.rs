//! One collection under each strategy: the uses of a declaration from the blocks below its own.

use ag_runtime::prelude::*;

use super::input::*;
use crate::harness::{Comparison, Ratio, Row, Settings, equals, sample};

#[aspect]
impl DeclRef<'_> {
    #[coll(op = Vec::push, strategy = two_phase)]
    fn two_phase(self) -> Vec<Id<Use>>;

    #[coll(op = Vec::push, strategy = early)]
    fn early(self) -> Vec<Id<Use>>;

    #[coll(op = Vec::push, strategy = one_phase)]
    fn one_phase(self) -> Vec<Id<Use>>;

    #[coll(op = Vec::push, strategy = naive)]
    fn naive(self) -> Vec<Id<Use>>;
}

#[aspect]
impl UseRef<'_> {
    fn is_capture(self) -> bool {
        self.decl()
            .is_some_and(|decl| decl.parent() != self.parent())
    }

    #[contributes(DeclRef::two_phase, to = self.decl(), when = self.is_capture())]
    fn to_two_phase(self) -> Id<Use> {
        self.id()
    }

    #[contributes(DeclRef::early, to = self.decl(), when = self.is_capture())]
    fn to_early(self) -> Id<Use> {
        self.id()
    }

    #[contributes(DeclRef::one_phase, to = self.decl(), when = self.is_capture())]
    fn to_one_phase(self) -> Id<Use> {
        self.id()
    }

    #[contributes(DeclRef::naive, to = self.decl(), when = self.is_capture())]
    fn to_naive(self) -> Id<Use> {
        self.id()
    }
}

type Collection = fn(DeclRef<'_>) -> Vec<Id<Use>>;

const STRATEGIES: [(&str, Collection); 4] = [
    ("two_phase", |decl| decl.two_phase()),
    ("early", |decl| decl.early()),
    ("one_phase", |decl| decl.one_phase()),
    ("naive", |decl| decl.naive()),
];

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    // Small, because asking for every instance takes `naive` quadratic time.
    let nesting = Nesting {
        width: 4,
        levels: settings.size(5, 3),
    };
    let questions = [
        (
            "all instances asked",
            usize::MAX,
            nesting.captures(|_| true),
        ),
        (
            "one instance asked",
            1,
            nesting.captures(|decl| decl == (0, 0)),
        ),
    ];
    let compare = |(question, instances, expected): (&str, usize, usize)| {
        let rows = STRATEGIES.map(|(label, collection)| {
            let count = move |tree: &Tree<Program>| {
                let asked = tree.all::<Decl>().take(instances);
                asked.map(|decl| collection(decl).len()).sum::<usize>()
            };
            Row::new(label, move || {
                sample(nesting.program(), bound, count, equals(expected))
            })
        });
        let against_default = |(label, _): &(&str, _)| Ratio::evaluation(label, STRATEGIES[0].0);
        Comparison {
            title: format!("collections, {question}"),
            rows: rows.into(),
            ratios: STRATEGIES[1..].iter().map(against_default).collect(),
        }
    };
    questions.map(compare).into()
}

/// Binds the names as part of loading, so that evaluation is the collection alone.
fn bound(program: Program) -> Tree<Program> {
    let tree = Tree::new(program);
    tree.all::<Use>().for_each(|site| _ = site.decl());
    tree
}
