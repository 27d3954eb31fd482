//! A failure that no `catch` waits for is a panic with its message; one that is awaited is silent.

use crate::support::{both, failure, panic_of, this_suite};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, catch};
use rayon::prelude::*;
use std::sync::Barrier;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

#[derive(Node)]
struct Items(Vec<Item>);

#[derive(Node)]
struct Item;

#[aspect]
trait Unanswered<'t> {
    #[inh]
    fn missing(self) -> u32;
}

#[aspect]
impl ItemRef<'_> {
    #[syn_attr]
    fn cyclic(self) -> u32 {
        self.cyclic() + 1
    }
}

fn items() -> Items {
    Items((0..20).map(|_| Item).collect())
}

type Query = fn(ItemRef<'_>) -> u32;

const FAILURES: [(ErrorKind, Query); 2] = [
    (ErrorKind::Cycle, |it| it.cyclic()),
    (ErrorKind::MissingEquation, |it| it.missing()),
];

/// Threads may share a number with any other test's, so these run alone.
fn in_own_process(test: &str) -> String {
    let output = this_suite()
        .args([
            "--nocapture",
            "--ignored",
            "--exact",
            &format!("uncaught::{test}"),
        ])
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"),
        "{output:?}"
    );
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[ignore = "another test runs it"]
fn beside_an_unrelated_catch() {
    let (tree, barrier) = (Tree::new(items()), Barrier::new(2));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    let first = || tree.root()._0().first().unwrap();
    let texts = FAILURES.map(|(_, query)| catch(|| query(first())).unwrap_err().to_string());
    let panics = std::thread::scope(|scope| {
        scope.spawn(|| catch(|| (tree.root(), barrier.wait(), barrier.wait())));
        barrier.wait();
        let outer = first();
        let panics = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            FAILURES.map(|(_, query)| {
                let own = panic_of(|| pool.install(|| query(first())));
                [own, panic_of(|| pool.install(|| query(outer)))]
            })
        }));
        barrier.wait();
        panics.unwrap()
    });
    assert_eq!(panics, texts.map(|text| [text.clone(), text]));
}

#[test]
fn a_job_that_fails_beside_an_unrelated_catch_panics_with_its_message() {
    let printed = in_own_process("beside_an_unrelated_catch");
    assert_eq!(
        printed.matches("depend on themselves").count(),
        2,
        "{printed}"
    );
    assert_eq!(printed.matches("no equation gives").count(), 2, "{printed}");
}

#[test]
#[ignore = "another test runs it"]
fn under_a_catch() {
    for tree in both(items) {
        let list = tree.root()._0();
        for (kind, query) in FAILURES {
            failure(kind, || list.par_iter().map(query).sum::<u32>());
            failure(kind, || tree.par_all::<Item>().map(query).sum::<u32>());
        }
    }
}

#[test]
fn jobs_with_the_handles_of_a_catching_thread_print_nothing() {
    assert_eq!(in_own_process("under_a_catch"), "");
}

#[test]
fn a_catch_takes_the_failure_of_a_job_that_took_its_own_handle() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let fail = || Tree::new(Item).root().cyclic();
    failure(ErrorKind::Cycle, || pool.install(fail));
}

/// The drop with this number panics.
static FUSE: AtomicU32 = AtomicU32::new(0);

#[derive(Clone, Debug, PartialEq)]
struct Bomb(u32);

impl Drop for Bomb {
    fn drop(&mut self) {
        let left = FUSE.fetch_update(Relaxed, Relaxed, |it| it.checked_sub(1));
        assert!(left != Ok(1), "dropped");
    }
}

#[aspect]
impl ItemsRef<'_> {
    #[syn_attr]
    #[circular(bottom = Bomb(0))]
    fn climbing(self, place: u8) -> Bomb {
        Bomb((self.relayed((place + 1) % 3).0 + 1).min(20))
    }

    #[syn_attr]
    fn relayed(self, place: u8) -> Bomb {
        self.climbing(place)
    }
}

#[test]
fn a_panic_in_any_drop_on_a_cycle_leaves_the_tree_right() {
    for fuse in 1.. {
        let mut panics = 0;
        for tree in both(items) {
            FUSE.store(fuse, Relaxed);
            let result = std::panic::catch_unwind(|| tree.root().climbing(0).0);
            FUSE.store(0, Relaxed);
            panics += u32::from(result.is_err());
            assert_eq!([0, 1, 2].map(|place| tree.root().relayed(place).0), [20; 3]);
        }
        if panics == 0 {
            return assert!(fuse > 50);
        }
    }
}

#[test]
fn a_reader_of_a_plain_tree_stops_for_a_writer_at_a_stored_value() {
    let shared = SharedTree::new(Tree::new(items()));
    let started = Barrier::new(2);
    std::thread::scope(|scope| {
        scope.spawn(|| (started.wait(), shared.write(|_| ())));
        let result = shared.read(|tree| {
            tree.root().count();
            started.wait();
            // It only turns a hang into a failure.
            let limit = std::time::Instant::now() + std::time::Duration::from_secs(60);
            while std::time::Instant::now() < limit {
                tree.root().count();
                std::thread::yield_now();
            }
        });
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    });
}

#[aspect]
impl ItemsRef<'_> {
    #[syn_attr]
    fn count(self) -> usize {
        self._0().len()
    }
}
