//! Recursion without end meets a limit, and recursion with an end does not.

use crate::support::{both, failure, on_small_stack};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits};

#[derive(Node)]
struct Seed {
    generation: u32,
}

#[aspect]
impl SeedRef<'_> {
    #[syn_attr]
    fn count_up(self, number: u64) -> u64 {
        self.count_up(number + 1) + 1
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn circle_up(self, number: u64) -> u64 {
        self.circle_up(number).max(self.circle_up(number + 1))
    }

    #[syn_attr(uncached)]
    fn tail_call(self, number: u64) -> u64 {
        self.tail_call(number.wrapping_add(1))
    }

    #[syn_attr(uncached)]
    fn spin(self) -> u64 {
        self.spin()
    }

    #[syn_attr]
    fn lengthen(self, text: &str) -> u64 {
        self.lengthen(&format!("{text}x"))
    }

    #[syn_attr(uncached)]
    fn lengthen_uncached(self, text: &str) -> u64 {
        self.lengthen_uncached(&format!("{text}x"))
    }

    #[syn_attr]
    fn double(self, text: &str) -> u64 {
        self.double(&text.repeat(2))
    }

    #[syn_attr]
    fn qualify(self, path: &[String]) -> u64 {
        self.qualify(&[path, &["inner".into()]].concat())
    }

    #[syn_attr]
    #[higher_order]
    fn offspring(self) -> Seed {
        let generation = self.generation() + 1;
        Seed { generation }
    }

    #[syn_attr]
    fn generations(self) -> u64 {
        self.offspring().generations() + 1
    }

    #[syn_attr]
    #[higher_order(contributes = [SeedRef::census])]
    fn brood(self) -> Vec<Seed> {
        (0..50).map(|generation| Seed { generation }).collect()
    }

    #[coll(op = |sum, one| *sum += one, item = u64)]
    fn census(self) -> u64;

    #[contributes(SeedRef::census)]
    fn as_one(self) -> u64 {
        1
    }

    #[syn_attr]
    fn count_down(self, number: u64) -> u64 {
        number
            .checked_sub(1)
            .map_or(0, |it| self.count_down(it) + 1)
    }

    #[syn_attr(uncached)]
    fn scan(self, text: &str, at: usize) -> usize {
        if at == 5000 {
            text.len()
        } else {
            self.scan(text, at + 1)
        }
    }
}

fn seeds(limits: Limits) -> impl Iterator<Item = Tree<Seed>> {
    both(|| Seed { generation: 0 }).map(move |tree| tree.with_limits(limits))
}

fn low() -> Limits {
    (Limits::default().depth(5000))
        .memory(40 << 20)
        .nesting(50_000)
}

fn fails(query: fn(SeedRef<'_>) -> u64, limits: Limits) {
    on_small_stack(|| {
        for tree in seeds(limits) {
            failure(ErrorKind::Limit, || query(tree.root()));
            assert_eq!(tree.root().count_down(10), 10);
        }
    });
}

macro_rules! endless {
    ($($name:ident: $query:expr,)*) => {
        #[test]
        fn each_kind_of_endless_recursion_fails_and_leaves_the_tree_usable() {
            $(fails($query, low());)*
        }

        mod the_default_limits_stop {
            use super::*;
            $(
                #[test]
                #[ignore = "takes up to 2 GB; CI runs it under a cap on memory and time"]
                fn $name() {
                    fails($query, Limits::default());
                }
            )*
        }
    };
}

endless! {
    a_rising_number: |seed| seed.count_up(0),
    a_rising_number_on_a_cycle: |seed| seed.circle_up(0),
    a_tail_call: |seed| seed.tail_call(0),
    a_growing_text: |seed| seed.lengthen("x"),
    a_growing_text_with_no_memo: |seed| seed.lengthen_uncached("x"),
    a_doubling_text: |seed| seed.double("x"),
    a_growing_path: |seed| seed.qualify(&[]),
    recursion_through_new_trees: |seed| seed.generations(),
    a_survey_of_new_trees: |seed| seed.census(),
    a_loop_over_new_trees: |seed| std::iter::successors(Some(seed), |it| Some(it.offspring())).count() as u64,
}

#[test]
fn an_uncached_call_of_itself_is_a_cycle() {
    for tree in seeds(Limits::default()) {
        failure(ErrorKind::Cycle, || tree.root().spin());
    }
}

#[test]
fn the_message_shows_the_arguments_and_the_limit_to_raise() {
    let tree = Tree::incremental(Seed { generation: 0 }).with_limits(Limits::default().depth(92));
    let text = failure(ErrorKind::Limit, || tree.root().count_up(1));
    // How many calls share a frame depends on the build.
    let first: u64 = text.split(['(', ')']).nth(1).unwrap().parse().unwrap();
    let calls =
        (first..first + 6).map(|n| format!("Seed::count_up({n}) at Seed#0 (declared at PLACE)"));
    let expected = format!(
        "attribute calls are nested 101 deep; the innermost are:
        {}
help: look for an argument or a higher-order tree that grows without end; if the recursion does end, raise `Limits::depth`",
        Vec::from_iter(calls).join("\n  needs ")
    );
    assert_eq!(text, expected);
    for tree in seeds(low()) {
        let text = failure(ErrorKind::Limit, || tree.root().double("x"));
        assert!(
            text.contains("hold over 40 MiB") && text.len() < 2000,
            "{text}"
        );
        assert!(text.ends_with("raise `Limits::memory`"), "{text}");

        let text = failure(ErrorKind::Limit, || tree.root().generations());
        assert!(text.contains("they are made by: offspring\n"), "{text}");
        assert!(
            text.ends_with("raise `Limits::nesting` from 50000"),
            "{text}"
        );
    }
}

#[test]
fn a_higher_limit_lets_the_same_tree_go_on() {
    for tree in seeds(Limits::default().depth(1000)) {
        failure(ErrorKind::Limit, || tree.root().count_down(50_000));
        let tree = tree.with_limits(Limits::default().depth(50_000));
        assert_eq!(tree.root().count_down(50_000), 50_000);
    }
}

#[test]
fn a_large_argument_that_is_only_handed_on_counts_once() {
    let text = "x".repeat(1 << 20);
    for tree in seeds(Limits::default()) {
        assert_eq!(tree.root().scan(&text, 0), 1 << 20);
    }
}
