//! What a fixed point gives, and what it costs.

use crate::support::both;
use crate::support::system::{Sort, SystemRef, circular, ordinary, system, variable};
use ag_runtime::prelude::*;

#[test]
fn the_entry_point_does_not_matter_and_no_approximation_stays() {
    use Sort::*;
    let sorts = [
        Ordinary,
        OrdinaryByRef,
        OrdinaryWithParameter,
        Uncached,
        HigherOrder,
    ];
    for sort in sorts {
        for order in [["a", "b"], ["b", "a"]] {
            for tree in both(|| {
                system([
                    circular("a", |it| (it.get("b") + 1).min(3)),
                    variable(sort, "b", |it| it.get("a")),
                ])
            }) {
                assert_eq!(order.map(|name| tree.root().get(name)), [3, 3], "{sort:?}");
            }
        }
    }
}

#[test]
fn an_inner_component_is_finished_before_an_outer_one_negates_it() {
    for tree in both(|| {
        system([
            circular("count", |it| (it.get("count") + 1 + it.get("a")).min(5)),
            circular("a", |it| (it.get("count") == 5).into()),
            circular("b", |it| it.get("b") | (1 - it.get("a"))),
        ])
    }) {
        assert_eq!(tree.root().get("b"), 0);
        assert_eq!(tree.root().get("a"), 1);
    }
}

#[test]
fn a_component_that_a_late_round_discovers_is_finished_first_too() {
    for tree in both(|| {
        system([
            circular("outer", |it| match it.get("outer") {
                0..3 => it.get("outer") + 1,
                value => value.max(100 - it.get("inner")),
            }),
            circular("inner", |it| (it.get("inner") + 1).min(90)),
        ])
    }) {
        assert_eq!(tree.root().get("outer"), 10);
        assert_eq!(tree.root().runs("inner"), 91);
    }
}

#[test]
fn a_component_that_joins_an_outer_one_in_a_late_round_is_not_final_too_early() {
    for entry in ["outer", "inner"] {
        for tree in both(|| {
            system([
                circular("outer", |it| (it.get("inner") + 1).min(9)),
                circular("inner", |it| match it.get("inner") {
                    0..3 => it.get("inner") + 1,
                    value => value.max(it.get("outer")),
                }),
            ])
        }) {
            assert_eq!(tree.root().get(entry), 9);
            assert_eq!(["outer", "inner"].map(|it| tree.root().get(it)), [9, 9]);
        }
    }
}

#[test]
fn inner_cycles_do_not_restart_in_each_outer_round() {
    const COUNT: usize = 30;
    for entry in [0, COUNT / 2, COUNT - 1] {
        for tree in both(|| {
            system((0..COUNT).map(|place| {
                circular(place, move |it| {
                    let (left, right) = (place.saturating_sub(1), (place + 1).min(COUNT - 1));
                    it.nth(left) | it.nth(right) | u32::from(place == COUNT - 1)
                })
            }))
        }) {
            assert_eq!(tree.root().nth(entry), 1);
            assert!((0..COUNT).all(|place| tree.root().nth(place) == 1));
            assert!(tree.root().all_runs() <= 3 * COUNT);
        }
    }
}

#[test]
fn a_component_becomes_final_as_a_whole() {
    for tree in both(|| {
        system((0..12).map(|place| {
            let sort = [Sort::Circular, Sort::Ordinary, Sort::HigherOrder][place % 3];
            variable(sort, place, move |it| it.nth((place + 1) % 12) | 1 << place)
        }))
    }) {
        assert_eq!(tree.root().nth(3), 0xfff);
        let runs = tree.root().all_runs();
        assert!((0..12).all(|place| tree.root().nth(place) == 0xfff));
        assert_eq!(tree.root().all_runs(), runs);
    }
}

#[test]
fn what_is_on_no_cycle_runs_once() {
    for tree in both(|| {
        system([
            circular("above", |it| it.get("cycle") + it.get("cycle")),
            circular("cycle", |it| {
                (it.get("cycle") + it.get("below") + it.get("plain")).min(20)
            }),
            circular("below", |_| 1),
            ordinary("plain", |it| it.get("below")),
        ])
    }) {
        assert_eq!(tree.root().get("above"), 40);
        let runs = ["above", "cycle", "below", "plain"].map(|name| tree.root().runs(name));
        assert_eq!(runs, [1, 11, 1, 1]);
    }
}

#[test]
fn an_ordinary_attribute_on_a_cycle_runs_once_a_round() {
    const DIAMONDS: usize = 40;
    for tree in both(|| {
        let top = circular("top", |it| (it.nth(1) + 1).min(3));
        let twice = |next| move |it: SystemRef<'_>| it.nth(next).max(it.nth(next));
        let diamonds = (1..=DIAMONDS).map(|it| ordinary(it, twice((it + 1) % (DIAMONDS + 1))));
        system([top].into_iter().chain(diamonds))
    }) {
        assert_eq!(tree.root().get("top"), 3);
        // A run that began before the attribute was known to be on a cycle is not kept.
        let rounds = 4 * (DIAMONDS + 1);
        assert!((rounds..=rounds + DIAMONDS).contains(&tree.root().all_runs()));
    }
}

#[test]
fn a_long_climb_is_within_the_default_limit() {
    for tree in both(|| system([circular("y", |it| (it.get("y") + 1).min(100_000))])) {
        assert_eq!(tree.root().get("y"), 100_000);
    }
}

#[test]
fn a_node_from_the_middle_of_a_cycle_does_not_escape() {
    for tree in both(|| {
        system([
            variable(Sort::HigherOrder, "node", |it| it.get("counter")),
            circular("counter", |it| (it.get("node") + 1).min(3)),
            ordinary("outside", |it| it.get("node")),
        ])
    }) {
        let holder = tree.root().variables().first().unwrap();
        assert_eq!(tree.root().get("outside"), 3);
        assert_eq!(tree.root().runs("outside"), 1);
        assert_eq!(holder.boxed()._0(), 3);
        assert_eq!(holder.boxed(), holder.boxed());
    }
}

#[derive(Node)]
struct Pendulum(u32);

#[aspect]
impl PendulumRef<'_> {
    /// Every value is a fixed point, so the result shows where iteration began.
    #[syn_attr]
    #[circular(bottom = self._0() + side)]
    fn rest(self, side: u32) -> u32 {
        self.rest(side)
    }

    /// A greatest fixed point is the least one of the opposite order.
    #[syn_attr]
    #[circular(bottom = u32::MAX)]
    fn swing(self, side: bool) -> u32 {
        (self.swing(!side) / 2).max(self._0())
    }
}

#[test]
fn iteration_starts_from_a_bottom_that_may_use_the_node_and_the_arguments() {
    for tree in both(|| Pendulum(10)) {
        assert_eq!([1, 2].map(|side| tree.root().rest(side)), [11, 12]);
        assert_eq!([true, false].map(|side| tree.root().swing(side)), [10, 10]);
    }
}
