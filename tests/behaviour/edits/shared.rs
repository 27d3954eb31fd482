//! Readers and writers of one tree.

mod pools;

use super::{change, ran, runs};
use ag_runtime::prelude::*;
use ag_runtime::{Error, ErrorKind, catch};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;

/// Holds one query up, in a loop of attribute calls that only a cancellation ends.
#[derive(Default)]
struct Trap {
    is_set: AtomicBool,
    has_sprung: AtomicBool,
}

#[derive(Node)]
struct Ledger {
    debit: i64,
    credit: i64,
    #[token]
    trap: Arc<Trap>,
}

#[aspect]
impl LedgerRef<'_> {
    #[syn_attr]
    fn owed(self) -> i64 {
        ran("owed");
        self.debit()
    }

    #[syn_attr]
    fn balance(self) -> i64 {
        self.owed() + self.credit()
    }

    #[syn_attr]
    fn slow(self) -> i64 {
        let owed = self.owed();
        self.pass_the_trap();
        owed + self.credit()
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn counter(self) -> i64 {
        let so_far = self.counter_again();
        if so_far == 2 {
            self.pass_the_trap();
        }
        (so_far + 1).min(5)
    }

    #[syn_attr]
    fn counter_again(self) -> i64 {
        self.counter()
    }

    #[syn_attr]
    fn guarded(self) -> Option<i64> {
        catch(|| self.slow()).ok()
    }

    #[syn_attr]
    fn parallel(self) -> i64 {
        let (left, right) = rayon::join(|| self.owed(), || self.slow());
        left + right
    }

    #[syn_attr]
    fn endless(self) -> i64 {
        self.endless()
    }

    #[syn_attr(uncached)]
    fn idle(self) -> i64 {
        thread::yield_now();
        self.debit()
    }

    fn pass_the_trap(self) {
        if self.trap().is_set.swap(false, SeqCst) {
            self.trap().has_sprung.store(true, SeqCst);
            loop {
                self.idle();
            }
        }
    }
}

fn ledger(trap: &Arc<Trap>) -> Ledger {
    Ledger {
        debit: 1,
        credit: -1,
        trap: trap.clone(),
    }
}

fn assert_cancelled<T: std::fmt::Debug>(result: Result<T, Error>) {
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
}

/// Runs `query` into the trap, and then `write`.
fn interrupted(
    load: fn(Ledger) -> Tree<Ledger>,
    query: fn(LedgerRef<'_>) -> i64,
    write: fn(&mut Tree<Ledger>),
) -> Tree<Ledger> {
    let trap = Arc::new(Trap {
        is_set: true.into(),
        ..Trap::default()
    });
    let shared = SharedTree::new(load(ledger(&trap)));
    thread::scope(|scope| {
        let reader = scope.spawn(|| shared.read(|tree| query(tree.root())));
        while !trap.has_sprung.load(SeqCst) {
            thread::yield_now();
        }
        shared.write(write);
        assert_cancelled(reader.join().unwrap());
    });
    shared.into_inner()
}

fn pay(tree: &mut Tree<Ledger>) {
    let root = tree.root().id();
    change(tree, |edit| edit.set(root, LedgerRef::CREDIT, 10));
}

#[test]
fn a_writer_cancels_a_long_query_whose_finished_values_are_kept() {
    let tree = interrupted(Tree::incremental, |ledger| ledger.slow(), pay);
    assert_eq!(tree.root().slow(), 11);
    assert!(runs().is_empty());
    let tree = interrupted(Tree::new, |ledger| ledger.slow(), pay);
    assert_eq!(tree.root().slow(), 11);
}

#[test]
fn cancelling_in_mid_cycle_is_no_failure() {
    for load in [Tree::incremental, Tree::new] {
        let tree = interrupted(load, |ledger| ledger.counter(), |_| {});
        assert_eq!((tree.root().counter_again(), tree.root().counter()), (5, 5));
    }
}

#[test]
fn no_equation_makes_a_value_of_a_cancellation() {
    let tree = interrupted(
        Tree::incremental,
        |ledger| ledger.guarded().unwrap_or(-1),
        |_| {},
    );
    assert_eq!(tree.root().guarded(), Some(0));
}

#[test]
fn parallel_jobs_are_cancelled_too() {
    let tree = interrupted(Tree::incremental, |ledger| ledger.parallel(), pay);
    assert_eq!(tree.root().parallel(), 12);
}

#[test]
fn readers_see_whole_revisions() {
    const LAST: i64 = 300;
    let shared = SharedTree::new(Tree::incremental(ledger(&Arc::default())));
    let read = || {
        let mut seen = 0;
        while seen < LAST {
            match shared.read(|tree| (tree.root().owed(), tree.root().balance())) {
                Ok((owed, balance)) => {
                    assert!(owed >= seen && balance == 0);
                    seen = owed;
                }
                cancelled => assert_cancelled(cancelled),
            }
            thread::yield_now();
        }
    };
    let write = |tree: &mut Tree<Ledger>| {
        let (root, debit) = (tree.root().id(), tree.root().owed() + 1);
        change(tree, |edit| {
            edit.set(root, LedgerRef::DEBIT, debit)
                .set(root, LedgerRef::CREDIT, -debit)
        });
    };
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(read);
            scope.spawn(|| (0..LAST / 2).for_each(|_| shared.write(write)));
        }
    });
    assert_eq!(shared.read(|tree| tree.root().owed()).unwrap(), LAST + 1);
}

#[test]
fn a_failure_is_an_error_and_a_panic_poisons_nothing() {
    let shared = SharedTree::new(Tree::incremental(ledger(&Arc::default())));
    assert_eq!(
        shared
            .read(|tree| tree.root().endless())
            .unwrap_err()
            .kind(),
        ErrorKind::Cycle
    );
    thread::scope(|scope| {
        assert!(
            scope
                .spawn(|| shared.write(|_| panic!("in a writer")))
                .join()
                .is_err()
        );
        assert!(
            scope
                .spawn(|| shared.read(|_| panic!("in a reader")))
                .join()
                .is_err()
        );
    });
    shared.write(pay);
    assert_eq!(shared.read(|tree| tree.root().balance()).unwrap(), 11);
}

#[test]
fn those_whom_a_writer_may_wait_for_do_not_wait_for_it() {
    let shared = SharedTree::new(Tree::incremental(ledger(&Arc::default())));
    let read = || shared.read(|tree| tree.root().balance());
    assert_eq!(shared.read(|_| read()).unwrap().unwrap(), 0);
    shared.write(|_| {
        assert_cancelled(read());
        assert_cancelled(rayon::join(read, || ()).0);
    });
}

#[test]
#[should_panic = "within `read` or `write` of the same tree"]
fn a_reader_that_would_write_is_told_so() {
    let shared = SharedTree::new(Tree::incremental(ledger(&Arc::default())));
    let _ = shared.read(|_| shared.write(pay));
}
