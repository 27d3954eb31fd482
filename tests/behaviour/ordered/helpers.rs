//! Functions and unmarked methods that are given handles.

use std::cell::Cell;

use ag_runtime::prelude::*;
use fastrand::Rng;

use super::several;
use crate::support::cases;
use language::{Expr, Program};

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

fn count_run() {
    RUNS.set(RUNS.get() + 1);
}

#[ordered(root = Program)]
mod language {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Program {
        pub first: Expr,
        pub rest: Vec<Expr>,
    }

    #[derive(Node)]
    pub enum Expr {
        Number(i64),
        Add(Box<Expr>, Box<Expr>),
        Call(Vec<Expr>),
    }

    #[derive(Default)]
    struct Emitter {
        lines: Vec<String>,
    }

    impl Emitter {
        fn emit(&mut self, expr: ExprRef<'_>) -> &mut Self {
            self.lines.push(expr.code().clone());
            self
        }

        fn of<'t>(all: impl IntoIterator<Item = ExprRef<'t>>) -> Self {
            let mut emitter = Self::default();
            for expr in all {
                emitter.emit(expr);
            }
            emitter
        }
    }

    fn binary(sign: &str, left: ExprRef<'_>, right: ExprRef<'_>) -> String {
        format!("({} {sign} {})", code_of(left), code_of(right))
    }

    fn code_of(expr: ExprRef<'_>) -> &str {
        expr.code()
    }

    fn total(exprs: &[ExprRef<'_>]) -> i64 {
        match exprs {
            [] => 0,
            [first, rest @ ..] => first.value() + total(rest),
        }
    }

    fn checked(expr: ExprRef<'_>, limit: i64) -> Result<i64, String> {
        if expr.value() > limit {
            return Err(format!("{} is too large", expr.code()));
        }
        Ok(expr.value())
    }

    fn gather<'t>(program: ProgramRef<'t>, into: &mut Vec<ExprRef<'t>>) {
        into.push(program.first());
        into.extend(program.rest());
    }

    fn best_by<T: Copy, K: Ord>(a: T, b: T, key: impl Fn(T) -> K) -> T {
        if key(a) < key(b) { b } else { a }
    }

    fn indent_of<'t>(node: impl Context<'t>) -> usize {
        node.depth() * 2
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn depth(self) -> usize {
            0
        }

        fn is_deeper_than(self, limit: usize) -> bool {
            self.depth() > limit
        }
    }

    impl<'t> ExprRef<'t> {
        fn operands(self) -> Vec<Self> {
            match self.view() {
                ExprView::Number(_) => Vec::new(),
                ExprView::Add(left, right) => vec![left, right],
                ExprView::Call(arguments) => arguments.iter().collect(),
            }
        }

        /// It goes below the children, but reads no attribute there.
        fn height(self) -> usize {
            let heights = self.operands().into_iter().map(Self::height);
            1 + heights.max().unwrap_or(0)
        }
    }

    #[aspect]
    impl ExprRef<'_> {
        #[inh(child = _)]
        fn depth(self) -> usize {
            self.depth() + 1
        }

        #[syn_attr]
        fn value(self) -> i64 {
            super::count_run();
            match self.view() {
                ExprView::Number(number) if self.is_deeper_than(2) => -number,
                ExprView::Number(number) => number + indent_of(self) as i64,
                _ => total(&self.operands()),
            }
        }

        #[syn_attr(by_ref)]
        fn code(self) -> String {
            super::count_run();
            match self.view() {
                ExprView::Number(number) => number.to_string(),
                ExprView::Add(left, right) => binary("+", left, right),
                ExprView::Call(arguments) => Emitter::of(arguments).lines.join(", "),
            }
        }
    }

    #[aspect]
    impl<'t> ProgramRef<'t> {
        fn scaled(self, by: i64) -> i64 {
            self.first().value() * by
        }

        fn values(self) -> impl Iterator<Item = i64> + 't {
            self.rest().iter().map(|it| it.value())
        }

        #[syn_attr]
        pub fn by_methods(self) -> i64 {
            self.scaled(10) + Self::scaled(self, 3) + self.values().sum::<i64>()
        }

        #[syn_attr]
        pub fn by_functions(self) -> Result<Vec<i64>, String> {
            checked(self.first(), 40)?;
            self.rest().iter().map(|it| checked(it, 30)).collect()
        }

        #[syn_attr]
        pub fn listing(self) -> Vec<String> {
            let (mut all, mut emitter) = (Vec::new(), Emitter::default());
            gather(self, &mut all);
            emitter.emit(all[0]).emit(self.first());
            emitter
                .lines
                .extend(all.into_iter().map(code_of).map(String::from));
            emitter.lines
        }

        #[syn_attr]
        pub fn by_a_local_function(self) -> i64 {
            fn weigh(expr: ExprRef<'_>) -> i64 {
                expr.value() * WEIGHT + expr.height() as i64
            }
            const WEIGHT: i64 = 7;
            weigh(best_by(
                self.first(),
                self.rest().last().unwrap_or(self.first()),
                weigh,
            ))
        }
    }
}

fn expr(rng: &mut Rng, depth: usize) -> Expr {
    let below = |rng: &mut Rng| expr(rng, depth - 1);
    match rng.u8(..if depth == 0 { 1 } else { 3 }) {
        0 => Expr::Number(rng.i64(0..10)),
        1 => Expr::Add(Box::new(below(rng)), Box::new(below(rng))),
        _ => Expr::Call(several(rng, 3, below)),
    }
}

#[test]
fn helpers_read_the_scheduled_values() {
    cases(200, |rng| {
        let tree = Tree::new(Program {
            first: expr(rng, 4),
            rest: several(rng, 3, |rng| expr(rng, 4)),
        });
        let root = tree.root();
        RUNS.set(0);
        let result = language::evaluate(root);
        assert_eq!(RUNS.get(), 2 * tree.all::<Expr>().count());
        assert_eq!(result.by_methods, root.by_methods());
        assert_eq!(result.by_functions, root.by_functions());
        assert_eq!(result.listing, root.listing());
        assert_eq!(result.by_a_local_function, root.by_a_local_function());
    });
}
