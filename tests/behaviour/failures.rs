//! Cycles, fixed points that are never reached, and panics: the message, and the tree afterwards.

use crate::support::system::{Sort, System, circular, ordinary, system, variable};
use crate::support::{Trap, both, failure, panic_of, race, this_suite};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits, catch};
use std::sync::Arc;

fn p_and_q() -> System {
    system([
        ordinary("p", |it| it.get("q")),
        ordinary("q", |it| it.get("p")),
        ordinary("above", |it| it.get("q")),
        circular("circular above", |it| {
            it.get("circular above") + it.get("p")
        }),
        ordinary("sound", |_| 1),
    ])
}

#[test]
fn a_cycle_reads_the_same_from_any_entry() {
    for tree in both(p_and_q) {
        for entry in ["p", "q", "above", "circular above", "p"] {
            assert_eq!(
                failure(ErrorKind::Cycle, || tree.root().get(entry)),
                r#"attributes depend on themselves:
        Variable::ordinary at Variable#0 "p" (declared at PLACE)
  needs Variable::ordinary at Variable#1 "q" (declared at PLACE)
  needs the first again
help: break the cycle, or add `#[circular(bottom = …)]` to one of these attributes to get its least fixed point"#
            );
        }
        assert_eq!(tree.root().get("sound"), 1);
    }
}

#[test]
fn a_cycle_shows_arguments_and_uncached_attributes() {
    for tree in both(|| {
        system([
            variable(Sort::OrdinaryWithParameter, "a", |it| it.get("b")),
            variable(Sort::Uncached, "b", |it| it.get("c")),
            variable(Sort::HigherOrder, "c", |it| it.get("a")),
        ])
    }) {
        let text = failure(ErrorKind::Cycle, || tree.root().get("c"));
        let lines: Vec<&str> = text.lines().skip(1).take(4).map(str::trim).collect();
        assert_eq!(
            lines,
            [
                "System::ordinary_at(0) at System#0 (declared at PLACE)",
                r#"needs Variable::uncached at Variable#1 "b" (declared at PLACE)"#,
                r#"needs Variable::boxed at Variable#2 "c" (declared at PLACE)"#,
                "needs the first again",
            ]
        );
    }
}

#[test]
fn a_long_cycle_is_shortened() {
    let next = |place: usize| ordinary(place, move |it| it.nth((place + 1) % 1000));
    for tree in both(|| system((0..1000).map(next))) {
        let text = failure(ErrorKind::Cycle, || tree.root().nth(500));
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!(lines.len(), 16, "{text}");
        assert!(
            lines[1].contains("#0 ") && lines[2].contains("#1 "),
            "{text}"
        );
        assert_eq!(lines[7], "  … 988 more …");
        assert!(lines[13].contains("#999 "), "{text}");
    }
}

#[test]
fn an_undeclared_cycle_inside_a_declared_one_is_found() {
    for tree in both(|| {
        system([
            circular("count", |it| (it.get("p") + 1).min(9)),
            ordinary("p", |it| match it.get("count") {
                5 => it.get("q"),
                count => count,
            }),
            ordinary("q", |it| it.get("p")),
        ])
    }) {
        let text = failure(ErrorKind::Cycle, || tree.root().get("count"));
        assert!(text.contains("\"p\"") && text.contains("\"q\""), "{text}");
        assert!(!text.contains("\"count\""), "{text}");
    }
}

#[test]
fn each_thread_gets_the_error() {
    for tree in both(p_and_q) {
        let texts = race(4, |it| failure(ErrorKind::Cycle, || tree.root().nth(it)));
        assert!(texts.iter().all(|text| *text == texts[0]));
    }
}

#[test]
fn uncaught_it_is_a_panic_with_the_same_text() {
    let tree = Tree::new(p_and_q());
    let error = catch(|| tree.root().get("p")).unwrap_err();
    assert_eq!(panic_of(|| tree.root().get("p")), error.to_string());
    assert!(error.to_string().contains("system.rs:"), "{error}");
}

#[test]
fn oscillation_is_named_at_once() {
    for tree in both(|| system([circular("x", |it| 1 - it.get("x"))])) {
        assert_eq!(
            failure(ErrorKind::NoFixedPoint, || tree.root().get("x")),
            r#"Variable::circular at Variable#0 "x" (declared at PLACE) reaches no fixed point: it came back to an earlier value (0)
help: equations on a cycle must be monotone: a larger input may never give a smaller result"#
        );
        assert!(tree.root().runs("x") < 20);
    }
}

#[test]
fn threads_that_share_an_oscillation_all_fail() {
    let tree = Tree::new(system([circular("x", |it| {
        std::thread::yield_now();
        (it.get("x") + 1) % 101
    })]));
    race(4, |_| {
        failure(ErrorKind::NoFixedPoint, || tree.root().get("x"))
    });
}

#[test]
fn the_round_limit_is_exact_and_adjustable() {
    let climb = || system([circular("y", |it| (it.get("y") + 1).min(1000))]);
    for tree in both(climb) {
        let tree = tree.with_limits(Limits::default().rounds(999));
        assert_eq!(
            failure(ErrorKind::NoFixedPoint, || tree.root().get("y")),
            r#"Variable::circular at Variable#0 "y" (declared at PLACE) reaches no fixed point: it still changes after 999 rounds (1000)
help: values on a cycle must not grow without end; if they do stop, raise `Limits::rounds`"#
        );
        let tree = tree.with_limits(Limits::default().rounds(1000));
        assert_eq!(tree.root().get("y"), 1000);
    }
}

#[test]
fn a_panic_passes_through_catch_and_leaves_the_tree_right() {
    for sort in [Sort::Ordinary, Sort::Circular, Sort::HigherOrder] {
        for tree in both(|| {
            system([
                ordinary("top", |it| it.get("done") + it.get("shaky")),
                ordinary("done", |_| 1),
                variable(sort, "shaky", |it| {
                    assert!(it.runs("shaky") > 1, "once");
                    2
                }),
            ])
        }) {
            assert_eq!(panic_of(|| catch(|| tree.root().get("top"))), "once");
            assert_eq!(tree.root().get("top"), 3);
            assert_eq!(tree.root().runs("done"), 1);
        }
    }
}

#[test]
fn a_panic_in_any_round_leaves_no_approximation() {
    for run in 1..6 {
        for tree in both(|| {
            system([
                circular("counter", |it| (it.get("copy") + 1).min(4)),
                ordinary("copy", move |it| {
                    let value = it.get("counter");
                    assert!(it.runs("copy") != run, "once");
                    value
                }),
            ])
        }) {
            assert_eq!(panic_of(|| tree.root().get("counter")), "once");
            assert_eq!([1, 0].map(|place| tree.root().nth(place)), [4, 4]);
        }
    }
}

#[test]
fn a_panic_in_round_two_does_not_reach_another_thread() {
    for load in [Tree::new, Tree::incremental] {
        let trap = Arc::new(Trap::default());
        let inside = trap.clone();
        let tree = load(system([circular("counter", move |it| {
            if it.runs("counter") == 2 {
                inside.pass();
                panic!("once");
            }
            (it.get("counter") + 1).min(3)
        })]));
        let ask = || tree.root().get("counter");
        assert_eq!(trap.hold(|| panic_of(ask), ask), ("once".into(), 3));
        assert_eq!(ask(), 3);
    }
}

#[test]
fn an_equation_on_a_cycle_may_catch_a_failure_that_lies_outside_it() {
    for tree in both(|| {
        system([
            circular("counter", |it| {
                let failures = ["p", "x"].map(|name| u32::from(catch(|| it.get(name)).is_err()));
                (it.get("counter") + failures[0] * failures[1]).min(3)
            }),
            ordinary("p", |it| it.get("p")),
            circular("x", |it| 1 - it.get("x")),
        ])
    }) {
        assert_eq!(tree.root().get("counter"), 3);
    }
}

#[test]
fn catching_a_failure_of_ones_own_fixed_point_is_refused() {
    for tree in both(|| {
        system([
            circular("counter", |it| catch(|| it.get("both")).unwrap_or(1)),
            ordinary("both", |it| it.get("counter") + it.get("p")),
            ordinary("p", |it| it.get("p")),
            circular("sound", |it| (it.get("sound") + 1).min(3)),
        ])
    }) {
        // The second time, the attributes have tables and take other paths.
        for _ in 0..2 {
            let text = failure(ErrorKind::Unsupported, || tree.root().get("counter"));
            assert!(text.ends_with("help: catch it outside the cycle"), "{text}");
        }
        assert_eq!(tree.root().get("sound"), 3);
    }
}

#[test]
fn a_caught_failure_prints_nothing_even_from_jobs() {
    let output = this_suite()
        .args(["--nocapture", "--exact"])
        .arg("failures::a_cycle_reads_the_same_from_any_entry")
        .arg(
            "parallel_jobs::an_undeclared_cycle_through_jobs_is_reported_without_trying_every_path",
        )
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 2 passed"));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
}
