//! Failures and panics that come with an edit.

use super::{change, ran, runs};
use ag_runtime::prelude::*;
use ag_runtime::{Limits, catch};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Node)]
struct Division {
    divisor: i64,
    other: i64,
}

#[derive(Node)]
struct Part {
    level: u64,
    #[token]
    fragile: Fragile,
}

thread_local! {
    static DROPS_PANIC: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fragile(i64);

impl Drop for Fragile {
    fn drop(&mut self) {
        if DROPS_PANIC.get() {
            resume_unwind(Box::new("dropped"));
        }
    }
}

#[aspect]
impl DivisionRef<'_> {
    #[syn_attr]
    fn quotient(self) -> i64 {
        ran("quotient");
        (100_i64.checked_div(self.divisor())).unwrap_or_else(|| resume_unwind(Box::new("by zero")))
    }

    /// Every third link reads a field too, so that an edit can make it run without a check.
    #[syn_attr]
    fn chain(self, links: u32) -> i64 {
        ran("chain");
        let other = if links.is_multiple_of(3) {
            self.other()
        } else {
            0
        };
        other
            + links
                .checked_sub(1)
                .map_or_else(|| self.quotient(), |it| self.chain(it))
    }

    #[syn_attr]
    fn guarded(self, links: u32) -> Result<i64, &'static str> {
        catch_unwind(|| self.chain(links)).map_err(|payload| *payload.downcast().unwrap())
    }

    #[syn_attr(by_ref)]
    fn value(self) -> Fragile {
        Fragile(self.divisor())
    }

    #[syn_attr]
    fn plus(self, term: &Fragile) -> i64 {
        self.other() + term.0
    }

    #[syn_attr]
    #[higher_order]
    fn parts(self) -> Vec<Part> {
        (0..self.divisor()).map(|it| part(0, it)).collect()
    }

    #[syn_attr]
    #[higher_order]
    fn expansion(self) -> Vec<Part> {
        let level = self.level();
        (0..100).map(|it| part(level, it)).collect()
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn level(self) -> u64 {
        let level = self.expansion().first().unwrap().level();
        if level < 3 {
            level + 1
        } else {
            self.undefined()
        }
    }

    #[syn_attr]
    fn undefined(self) -> u64;
}

#[aspect]
impl PartRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn next(self) -> Part {
        part(self.level() + 1, 0)
    }

    #[syn_attr]
    fn endless(self) -> u64 {
        self.next().endless()
    }
}

fn part(level: u64, fragile: i64) -> Part {
    let fragile = Fragile(fragile);
    Part { level, fragile }
}

fn division(divisor: i64, other: i64) -> Division {
    Division { divisor, other }
}

#[test]
fn an_equation_catches_a_panic_that_an_edit_has_brought() {
    let mut tree = Tree::incremental(division(5, 0));
    assert_eq!(tree.root().guarded(0), Ok(20));
    tree.update(division(0, 0));
    assert_eq!(tree.root().guarded(0), Err("by zero"));
    tree.update(division(4, 0));
    assert_eq!(tree.root().guarded(0), Ok(25));
}

#[test]
fn each_equation_of_a_failing_chain_runs_once() {
    for other in [0, 1] {
        let mut tree = Tree::incremental(division(5, 0));
        assert_eq!(tree.root().guarded(299), Ok(20));
        runs();
        tree.update(division(0, other));
        assert_eq!(tree.root().guarded(299), Err("by zero"));
        assert_eq!(runs().len(), 301);
    }
}

#[test]
fn values_arguments_and_higher_order_tokens_may_panic_when_an_edit_drops_them() {
    for load in [Tree::incremental, Tree::new] {
        let (mut tree, mut panics) = (load(division(3, 0)), 0);
        let id = tree.root().id();
        for step in 1..40 {
            let divisor = step % 5;
            DROPS_PANIC.set(true);
            let edit = || {
                change(&mut tree, |edit| {
                    edit.set(id, DivisionRef::DIVISOR, divisor);
                    edit.set(id, DivisionRef::OTHER, step)
                });
            };
            panics += i32::from(catch_unwind(AssertUnwindSafe(edit)).is_err());
            DROPS_PANIC.set(false);
            let root = tree.root();
            assert_eq!(
                (root.value().0, root.parts().len() as i64),
                (divisor, divisor)
            );
            for term in (0..300).map(|it| 1000 * step * (it % 2) + it) {
                assert_eq!(root.plus(&Fragile(term)), step + term);
            }
        }
        assert!(panics > 30);
    }
}

#[test]
fn a_failed_query_that_is_repeated_takes_no_more_memory() {
    let queries: [fn(DivisionRef<'_>) -> u64; 2] =
        [|it| it.level(), |it| it.parts().first().unwrap().endless()];
    for (load, query) in [Tree::incremental, Tree::new]
        .into_iter()
        .flat_map(|load| queries.map(|it| (load, it)))
    {
        let tree = load(division(1, 0)).with_limits(Limits::default().nesting(1000));
        let fail = |times| (0..times).for_each(|_| drop(catch(|| query(tree.root())).unwrap_err()));
        fail(3);
        let kept = allocation_counter::measure(|| fail(200)).bytes_current;
        assert!(kept < 1000, "{kept} bytes");
    }
}
