//! Threads never wait for each other, and all see the same values.

use crate::support::system::{Sort, System, circular, ordinary, system, variable};
use crate::support::{Trap, both, race};
use ag_runtime::prelude::*;
use std::sync::{Arc, Barrier};

const KINDS: [fn(System) -> Tree<System>; 2] = [Tree::new, Tree::incremental];

/// a = {1} ∪ b, b = {2} ∪ a ∪ c, c = {3} ∪ b
fn three_sets(inside_b: impl Fn(u32) + Send + Sync + 'static) -> System {
    system([
        circular("a", |it| 0b001 | it.get("b")),
        circular("b", move |it| {
            let value = 0b010 | it.get("a") | it.get("c");
            inside_b(value);
            value
        }),
        circular("c", |it| 0b100 | it.get("b")),
    ])
}

#[test]
fn threads_enter_a_cycle_at_different_points() {
    for _ in 0..50 {
        for tree in both(|| three_sets(|_| std::thread::yield_now())) {
            assert_eq!(race(3, |thread| tree.root().nth(thread)), [0b111; 3]);
        }
    }
}

#[test]
fn a_thread_stopped_in_a_fixed_point_stops_no_other() {
    // In its first round, and in a later one.
    for stop_at in [0b110, 0b111] {
        for load in KINDS {
            let trap = Arc::new(Trap::default());
            let inside = trap.clone();
            let tree = load(three_sets(move |value| {
                if value == stop_at {
                    inside.pass();
                }
            }));
            let others = || race(3, |thread| tree.root().nth(thread));
            let values = trap.hold(|| tree.root().get("a"), others);
            assert_eq!(values, (0b111, vec![0b111; 3]));
        }
    }
}

#[test]
fn a_thread_stopped_in_an_equation_stops_no_other_and_takes_the_winners_value() {
    use Sort::*;
    let sorts = [
        Ordinary,
        OrdinaryByRef,
        OrdinaryWithParameter,
        HigherOrder,
        Circular,
    ];
    for sort in sorts {
        for load in KINDS {
            let trap = Arc::new(Trap::default());
            let inside = trap.clone();
            let tree = load(system([
                // Impure, to show whose value stands.
                variable(sort, "slow", move |it| {
                    let run = it.runs("slow");
                    inside.pass();
                    run as u32
                }),
                ordinary("reader", |it| it.get("slow")),
            ]));
            let ask = || tree.root().get("reader");
            assert_eq!(trap.hold(ask, ask), (2, 2), "{sort:?}");
            assert_eq!(tree.root().runs("slow"), 2);
        }
    }
}

#[test]
fn a_thread_takes_up_a_long_fixed_point_where_another_has_got_to() {
    let trap = Arc::new(Trap::default());
    let inside = trap.clone();
    let tree = Tree::new(system([circular("y", move |it| {
        if it.get("y") == 900 {
            inside.pass();
        }
        (it.get("y") + 1).min(1000)
    })]));
    let (stopped, (value, runs)) = trap.hold(
        || tree.root().get("y"),
        || {
            let before = tree.root().runs("y");
            (tree.root().get("y"), tree.root().runs("y") - before)
        },
    );
    assert_eq!((stopped, value), (1000, 1000));
    assert!(runs < 200, "it took {runs} rounds of its own");
}

#[test]
fn an_approximation_from_another_thread_is_not_taken_for_oscillation() {
    for stop_at in (20..200).step_by(9) {
        let trap = Arc::new(Trap::default());
        let inside = trap.clone();
        let tree = Tree::new(system([
            circular("a", move |it| {
                if it.get("b") >= stop_at {
                    inside.pass();
                }
                (it.get("b") + 1).min(300)
            }),
            circular("b", |it| it.get("c")),
            circular("c", |it| it.get("a")),
        ]));
        let values = trap.hold(|| tree.root().get("a"), || tree.root().get("c"));
        assert_eq!(values, (300, 300));
    }
}

#[test]
fn eight_threads_that_each_build_a_tree_get_one_node() {
    for load in KINDS {
        let all_inside = Barrier::new(8);
        let tree = load(system([variable(Sort::HigherOrder, "node", move |_| {
            all_inside.wait();
            7
        })]));
        let holder = tree.root().variables().first().unwrap();
        assert_eq!(race(8, |_| holder.boxed()), [holder.boxed(); 8]);
        assert_eq!(holder.boxed().parent(), Some(holder.any()));
        assert_eq!(holder.boxed()._0(), 7);
    }
}

#[derive(Node)]
struct Ballot {
    #[token]
    trap: Trap,
    votes: Vec<Vote>,
}

#[derive(Node)]
struct Vote(usize);

#[aspect]
impl BallotRef<'_> {
    #[coll(op = Vec::push)]
    fn count(self) -> Vec<usize>;
}

#[aspect]
impl<'t> VoteRef<'t> {
    fn ballot(self) -> BallotRef<'t> {
        let ballot = self.enclosing::<Ballot>().unwrap();
        if self._0() == 3000 {
            ballot.trap().pass();
        }
        ballot
    }

    #[contributes(BallotRef::count, to = self.ballot())]
    fn as_vote(self) -> usize {
        self._0()
    }
}

#[test]
fn a_thread_stopped_in_a_survey_stops_no_other() {
    // Enough for threads to share the survey.
    let expected = Vec::from_iter(0..10_000);
    for tree in both(|| Ballot {
        trap: Trap::default(),
        votes: expected.iter().copied().map(Vote).collect(),
    }) {
        let ballot = tree.root();
        let others = || race(3, |_| ballot.count());
        let (stopped, others) = ballot.trap().hold(|| ballot.count(), others);
        assert!(others.iter().chain([&stopped]).all(|it| *it == expected));
    }
}

#[test]
fn handles_and_trees_can_be_shared() {
    fn shared<T: Send + Sync>(_: T) {}
    let tree = Tree::new(system([ordinary("one", |_| 1)]));
    shared((tree.root(), tree.root().any(), tree.root().variables()));
    let moved = std::thread::spawn(move || tree.root().get("one"));
    assert_eq!(moved.join().unwrap(), 1);
}
