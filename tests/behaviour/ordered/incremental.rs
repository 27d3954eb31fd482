//! `evaluate` after edits: its results, and which equations run for them.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;
use fastrand::Rng;

use super::several;
use crate::support::{both, cases, on_small_stack, race};
use blocks::{Block, BlockRef, Item, ItemRef, ItemView, Program, ProgramRef, evaluate};

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });
thread_local!(static COPIES: Cell<usize> = const { Cell::new(0) });

fn count_run() {
    RUNS.set(RUNS.get() + 1);
}

/// An item's first visit gives what it declares, and its second takes the scope that this makes.
#[ordered(root = Program)]
pub(super) mod blocks {
    use std::collections::HashMap;

    use ag_runtime::prelude::*;

    use super::count_run;

    #[derive(Node)]
    pub struct Program {
        pub scale: f64,
        pub body: Block,
    }

    #[derive(Node)]
    pub struct Block {
        pub items: Vec<Item>,
    }

    #[derive(Node)]
    pub enum Item {
        Let(char, i64),
        Use(char),
        Number(i64),
        Nested(Block),
    }

    /// It has no `Hash`.
    #[derive(Debug, Default, PartialEq)]
    pub struct Scope(HashMap<char, i64>);

    impl Clone for Scope {
        fn clone(&self) -> Self {
            super::COPIES.set(super::COPIES.get() + 1);
            Self(self.0.clone())
        }
    }

    #[aspect]
    trait Context<'t> {
        #[inh(by_ref)]
        fn scope(self) -> Scope {
            Scope::default()
        }

        #[inh]
        fn factor(self) -> f64;

        #[inh]
        fn offset(self) -> usize;
    }

    #[aspect]
    impl ProgramRef<'_> {
        #[inh(child = body)]
        fn factor(self) -> f64 {
            self.scale()
        }

        #[syn_attr]
        pub fn total(self) -> i64 {
            count_run();
            self.body().total()
        }
    }

    #[aspect]
    impl BlockRef<'_> {
        #[inh(child = items)]
        fn scope(self) -> Scope {
            let own = self.items().iter().filter_map(|it| *it.declared());
            Scope(
                self.scope()
                    .0
                    .iter()
                    .map(|(&a, &b)| (a, b))
                    .chain(own)
                    .collect(),
            )
        }

        #[inh(child = items, index = place)]
        fn offset(self, place: usize) -> usize {
            let before = place.checked_sub(1).and_then(|it| self.items().get(it));
            before.map_or(0, ItemRef::end)
        }

        #[syn_attr]
        fn total(self) -> i64 {
            count_run();
            self.items().iter().map(ItemRef::value).sum()
        }
    }

    #[aspect]
    impl ItemRef<'_> {
        /// It is given in the first visit, and kept for the second.
        #[syn_attr(by_ref)]
        fn declared(self) -> Option<(char, i64)> {
            count_run();
            match self.view() {
                ItemView::Let(name, value) => Some((name, value)),
                _ => None,
            }
        }

        #[syn_attr]
        fn end(self) -> usize {
            self.offset() + usize::from(matches!(self.view(), ItemView::Let(..)))
        }

        #[syn_attr]
        fn value(self) -> i64 {
            count_run();
            match self.view() {
                ItemView::Let(..) => self.declared().unwrap().1 * self.offset() as i64,
                ItemView::Use(name) => self.scope().0.get(&name).copied().unwrap_or(-1),
                ItemView::Number(number) => number.abs() * self.factor().signum() as i64,
                ItemView::Nested(block) => block.total(),
            }
        }
    }
}

pub(super) fn program(items: Vec<Item>) -> Program {
    let body = Block { items };
    Program { scale: 0.0, body }
}

fn item(rng: &mut Rng, depth: usize) -> Item {
    match rng.u8(..if depth == 0 { 3 } else { 5 }) {
        0 => Item::Let(rng.char('a'..='c'), rng.i64(0..4)),
        1 => Item::Use(rng.char('a'..='c')),
        2 => Item::Number(rng.i64(-2..3)),
        _ => Item::Nested(Block {
            items: several(rng, 4, |rng| item(rng, depth - 1)),
        }),
    }
}

fn random_edit(rng: &mut Rng, tree: &Tree<Program>) -> Edit {
    let (mut edit, items) = (Edit::new(), Vec::from_iter(tree.all::<Item>()));
    match (rng.u8(..6), rng.choice(&items), rng.choice(&items)) {
        (0, ..) => edit.set(
            tree.root().id(),
            ProgramRef::SCALE,
            [0.0, -0.0, 1.0][rng.usize(..3)],
        ),
        (1, Some(it), _) => edit.replace(it.id(), item(rng, 2)),
        (2, Some(it), _) => edit.remove(it.id()),
        (3, Some(it), _) => edit.update(it.id(), item(rng, 0)),
        (4, Some(it), Some(anchor))
            if it != anchor && !matches!(it.view(), ItemView::Nested(_)) =>
        {
            edit.move_before(it.id(), anchor.id())
        }
        _ => {
            let block = rng.choice(Vec::from_iter(tree.all::<Block>())).unwrap();
            let place = rng.usize(..=block.items().len());
            edit.insert(block.id(), BlockRef::ITEMS, place, item(rng, 2))
        }
    };
    edit
}

#[test]
fn random_edits_agree_with_evaluation_on_demand() {
    cases(30, |rng| {
        let mut tree = Tree::incremental(program(several(rng, 5, |rng| item(rng, 3))));
        for _ in 0..30 {
            let expected = Tree::new(tree.root().to_node()).root().total();
            match rng.u8(..8) {
                0 => {}
                1 => assert_eq!(race(3, |_| evaluate(tree.root()).total), [expected; 3]),
                _ => assert_eq!(evaluate(tree.root()).total, expected),
            }
            tree.apply(random_edit(rng, &tree)).unwrap();
        }
    });
}

/// Blocks of four items, around `4^depth` numbers.
fn nest(depth: usize) -> Vec<Item> {
    let item = |_| match depth {
        1 => Item::Number(1),
        _ => Item::Nested(Block {
            items: nest(depth - 1),
        }),
    };
    (0..4).map(item).collect()
}

/// The total after the last number has become `number`, and how many equations ran for it.
fn after_setting(tree: &mut Tree<Program>, number: i64) -> (i64, usize) {
    let (mut edit, last) = (Edit::new(), tree.all::<Item>().last().unwrap().id());
    edit.set(last, ItemRef::NUMBER_0, number);
    tree.apply(edit).unwrap();
    RUNS.set(0);
    (evaluate(tree.root()).total, RUNS.get())
}

#[test]
fn an_edit_runs_only_the_visits_on_its_path_and_stops_at_equal_results() {
    let mut tree = Tree::incremental(program(nest(5)));
    RUNS.set(0);
    assert_eq!(evaluate(tree.root()).total, 1024);
    let (items, blocks) = (tree.all::<Item>().count(), tree.all::<Block>().count());
    assert_eq!(RUNS.replace(0), 2 * items + blocks + 1);
    assert_eq!((evaluate(tree.root()).total, RUNS.get()), (1024, 0));

    // Both visits to the number; then a block, and an item or the program, at each level.
    assert_eq!(after_setting(&mut tree, 5), (1028, 2 + 2 * 5));
    assert_eq!(after_setting(&mut tree, -5), (1028, 2));
}

#[test]
fn an_inherited_value_is_copied_once_however_many_nodes_get_it() {
    let uses = (0..100).map(|_| Item::Use('a'));
    let tree = Tree::incremental(program(uses.chain([Item::Let('a', 2)]).collect()));
    COPIES.set(0);
    assert_eq!(evaluate(tree.root()).total, 200);
    // The default at the root, and the block's own.
    assert_eq!(COPIES.get(), 2);
}

#[test]
fn a_deep_tree_is_evaluated_and_edited() {
    on_small_stack(|| {
        let wrap = |item, _| Item::Nested(Block { items: vec![item] });
        let mut tree = Tree::incremental(program(vec![(0..5000).fold(Item::Number(1), wrap)]));
        assert_eq!(evaluate(tree.root()).total, 1);
        assert_eq!(after_setting(&mut tree, 3).0, 3);
    });
}

#[ordered(root = Queue)]
mod slow {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Queue(pub Vec<Task>);

    #[derive(Node)]
    pub struct Task(#[token] pub std::sync::Arc<dyn Fn() + Send + Sync>);

    #[aspect]
    impl QueueRef<'_> {
        #[syn_attr]
        pub fn done(self) -> usize {
            self._0().iter().map(TaskRef::done).sum()
        }
    }

    #[aspect]
    impl TaskRef<'_> {
        #[syn_attr]
        fn done(self) -> usize {
            self._0()();
            1
        }
    }
}

#[test]
fn a_writer_cancels_the_evaluation() {
    const TASKS: usize = 5000;
    let (started, has_started) = mpsc::channel();
    let pause = Arc::new(AtomicUsize::new(0));
    let millis = pause.clone();
    let work: Arc<dyn Fn() + Send + Sync> = Arc::new(move || {
        started.send(()).unwrap();
        std::thread::sleep(Duration::from_millis(millis.load(Relaxed) as u64));
    });
    for tree in both(|| slow::Queue((0..TASKS).map(|_| slow::Task(work.clone())).collect())) {
        let shared = SharedTree::new(tree);
        let done = || shared.read(|tree| slow::evaluate(tree.root()).done);
        has_started.try_iter().for_each(drop);
        pause.store(5, Relaxed);
        std::thread::scope(|scope| {
            let reader = scope.spawn(done);
            has_started.recv().unwrap();
            shared.write(|_| pause.store(0, Relaxed));
            assert_eq!(
                reader.join().unwrap().unwrap_err().kind(),
                ErrorKind::Cancelled
            );
        });
        assert!(has_started.try_iter().count() < TASKS - 1);
        assert_eq!(done().unwrap(), TASKS);
    }
}
