//! Ordered functions in a program that is evaluated on demand.

use std::sync::{Arc, Mutex};

use ag_runtime::prelude::*;
use rayon::prelude::*;

use functions::{Evaluation, Expr, ExprRef, Function, FunctionRef, Outside};

/// Notes the name of each function that is evaluated.
type Log = Arc<Mutex<Vec<char>>>;

#[ordered(root = Function, inherits = [unit])]
mod functions {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Function {
        pub name: char,
        pub body: Expr,
        #[token]
        pub log: super::Log,
    }

    #[derive(Node)]
    pub enum Expr {
        Units(i64),
        Sum(Vec<Expr>),
    }

    #[aspect]
    pub trait Outside<'t> {
        #[inh]
        fn unit(self) -> i64;

        /// A default yields to an equation above the root.
        #[inh]
        fn bonus(self) -> i64 {
            0
        }
    }

    #[aspect]
    impl FunctionRef<'_> {
        #[syn_attr]
        pub fn cost(self) -> i64 {
            self.log().lock().unwrap().push(self.name());
            self.body().cost() + self.bonus()
        }
    }

    #[aspect]
    impl ExprRef<'_> {
        #[syn_attr]
        fn cost(self) -> i64 {
            match self.view() {
                ExprView::Units(count) => count * self.unit(),
                ExprView::Sum(terms) => terms.iter().map(|it| it.cost()).sum(),
            }
        }
    }
}

#[derive(Node)]
struct Program {
    unit_cost: i64,
    functions: Vec<Function>,
}

#[aspect]
impl ProgramRef<'_> {
    #[inh(child = functions)]
    fn unit(self) -> i64 {
        self.unit_cost().abs()
    }

    #[inh(child = functions, index = place)]
    fn bonus(self, place: usize) -> i64 {
        place as i64
    }

    #[syn_attr]
    fn costs(self) -> Vec<i64> {
        self.functions()
            .par_iter()
            .map(|it| it.evaluated().cost)
            .collect()
    }
}

#[aspect]
impl FunctionRef<'_> {
    #[syn_attr]
    fn evaluated(self) -> Evaluation {
        functions::evaluate(self)
    }
}

fn program(log: &Log) -> Program {
    let function = |(name, count)| Function {
        name,
        body: Expr::Sum(vec![Expr::Units(count), Expr::Sum(vec![Expr::Units(1)])]),
        log: log.clone(),
    };
    Program {
        unit_cost: 10,
        functions: ('a'..='d').zip(1..).map(function).collect(),
    }
}

fn evaluated(log: &Log) -> String {
    let mut names = std::mem::take(&mut *log.lock().unwrap());
    names.sort();
    names.into_iter().collect()
}

#[test]
fn subtrees_take_values_from_above_and_run_in_parallel() {
    let log = Log::default();
    let tree = Tree::new(program(&log));
    assert_eq!(tree.root().costs(), [20, 31, 42, 53]);
    assert_eq!(evaluated(&log), "abcd");
    let on_demand: Vec<_> = tree.all::<Function>().map(|it| it.cost()).collect();
    assert_eq!(on_demand, tree.root().costs());
}

#[test]
fn an_edit_runs_only_its_own_subtree_again() {
    let log = Log::default();
    let mut tree = Tree::incremental(program(&log));
    assert_eq!(tree.root().costs(), [20, 31, 42, 53]);
    evaluated(&log);

    let body = tree.root().functions().get(2).unwrap().body();
    let deepest = body.descendants().last().unwrap().cast::<Expr>().unwrap();
    let mut edit = Edit::new();
    edit.set(deepest.id(), ExprRef::UNITS_0, 7);
    tree.apply(edit).unwrap();
    assert_eq!(tree.root().costs(), [20, 31, 102, 53]);
    assert_eq!(evaluated(&log), "c");

    for (unit_cost, costs, names) in [(-10, [20, 31, 102, 53], ""), (1, [2, 4, 12, 8], "abcd")] {
        let mut edit = Edit::new();
        edit.set(tree.root().id(), ProgramRef::UNIT_COST, unit_cost);
        tree.apply(edit).unwrap();
        assert_eq!(tree.root().costs(), costs);
        assert_eq!(evaluated(&log), names);
    }
}
