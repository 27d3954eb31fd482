//! A server under load: requests and edits from rayon jobs, plain threads and async tasks.

use crate::support::{panic_of, race, scale};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Rules};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Barrier, mpsc};
use std::thread;
use std::time::Duration;

#[derive(Node)]
struct Project {
    files: Vec<File>,
}

#[derive(Node)]
struct File {
    version: u64,
}

const FILES: u64 = 8;

#[aspect]
impl FileRef<'_> {
    #[syn_attr]
    fn checked(self) -> u64 {
        (0..2_000).fold(self.version(), |version, _| black_box(version))
    }
}

#[aspect]
impl ProjectRef<'_> {
    #[syn_attr]
    fn by_library_loop(self) -> u64 {
        self.files().par_iter().map(FileRef::checked).sum()
    }

    #[syn_attr]
    fn by_own_loop(self) -> u64 {
        let files = Vec::from_iter(self.files());
        files.into_par_iter().map(FileRef::checked).sum()
    }
}

type Shared = Arc<SharedTree<Project>>;
type Query = fn(&Tree<Project>) -> u64;
type Job = Box<dyn FnOnce() + Send>;

const LIBRARY_LOOP: Query = |tree| tree.root().by_library_loop();
const OWN_LOOP: Query = |tree| tree.root().by_own_loop();

fn project(version: u64) -> Project {
    let files = (0..FILES).map(|_| File { version }).collect();
    Project { files }
}

fn shared() -> Shared {
    Arc::new(SharedTree::new(Tree::incremental(project(0))))
}

fn version(tree: &Tree<Project>) -> u64 {
    tree.root().files().first().unwrap().version()
}

fn bump(tree: &mut Tree<Project>) {
    tree.update(project(version(tree) + 1));
}

fn pool(threads: usize) -> ThreadPool {
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    builder.panic_handler(drop).build().unwrap()
}

/// The manual's loop.
fn retry<T>(shared: &Shared, query: impl Fn(&Tree<Project>) -> T) -> Result<T, ag_runtime::Error> {
    loop {
        match shared.read(&query) {
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            result => return result,
        }
    }
}

fn request(shared: &Shared, query: Query) {
    let (sum, version) = retry(shared, |tree| (query(tree), version(tree))).unwrap();
    assert_eq!(sum, FILES * version);
}

/// The time limit only turns a hang into a failure.
fn receive<T>(results: &mpsc::Receiver<T>) -> T {
    let result = results.recv_timeout(Duration::from_secs(120));
    result.expect("a job hangs, or has panicked")
}

/// Gives `spawn` three requests and an edit in each round. All must end, and no edit may be lost.
fn serve(spawn: &dyn Fn(Job), request: fn(&[Shared; 2]), edit: fn(&Shared)) {
    let (trees, rounds) = ([shared(), shared()], 20 * scale());
    let (done, finished) = mpsc::channel();
    for round in 0..2 * rounds as usize {
        for job in 0..4 {
            let (mut trees, done) = (trees.clone(), done.clone());
            trees.rotate_left((round + job) % 2);
            spawn(Box::new(move || {
                match job {
                    2 => edit(&trees[0]),
                    _ => request(&trees),
                }
                done.send(()).unwrap();
            }));
        }
        thread::sleep(Duration::from_micros(200));
    }
    drop(done);
    (0..8 * rounds).for_each(|_| receive(&finished));
    for tree in &trees {
        assert_eq!(tree.read(LIBRARY_LOOP).unwrap(), FILES * rounds);
    }
}

fn serve_everywhere(request: fn(&[Shared; 2]), edit: fn(&Shared)) {
    for pool in [1, 2, 4].map(pool) {
        serve(&|job| pool.spawn(job), request, edit);
    }
    serve(&|job| drop(thread::spawn(job)), request, edit);
}

#[test]
fn jobs_may_write_while_the_librarys_loops_run() {
    serve_everywhere(
        |[tree, _]| request(tree, LIBRARY_LOOP),
        |tree| tree.write(bump),
    );
    serve_everywhere(
        |[tree, _]| request(tree, |it| it.par_all::<File>().map(FileRef::checked).sum()),
        |tree| tree.write(bump),
    );
}

#[test]
fn jobs_spawn_writes_while_any_loops_run() {
    serve_everywhere(
        |[tree, _]| request(tree, OWN_LOOP),
        |tree| tree.spawn_write(bump),
    );
}

#[test]
fn requests_are_served_during_a_parallel_transformation() {
    let transform = |tree: &mut Tree<Project>| {
        let next = version(tree) + 1;
        let rules = Rules::new().rule::<File>("bump", move |file, edit| {
            if file.checked() < next {
                edit.set(file.id(), FileRef::VERSION, next);
            }
        });
        tree.transform::<File>(&rules).unwrap();
    };
    let (tree, pool) = (shared(), pool(3));
    pool.scope(|jobs| {
        for _ in 0..30 {
            jobs.spawn(|_| request(&tree, LIBRARY_LOOP));
            jobs.spawn(|_| tree.write(transform));
        }
    });
    assert_eq!(tree.read(version).unwrap(), 30);
}

#[test]
fn requests_may_nest_in_one_tree_and_across_two() {
    serve_everywhere(
        |[tree, _]| retry(tree, |_| request(tree, OWN_LOOP)).unwrap(),
        |tree| tree.spawn_write(bump),
    );
    serve_everywhere(
        |[outer, inner]| retry(outer, |_| request(inner, LIBRARY_LOOP)).unwrap(),
        |tree| tree.write(bump),
    );
}

#[cfg(feature = "tokio")]
#[test]
fn async_tasks_ask_and_edit() {
    let mut builder = tokio::runtime::Builder::new_multi_thread();
    let runtime = builder.worker_threads(2).build().unwrap();
    let as_task = |job: Job| drop(runtime.spawn(async { job() }));
    let as_blocking = |job: Job| drop(runtime.spawn_blocking(job));
    for spawn in [&as_task as &dyn Fn(Job), &as_blocking] {
        serve(
            spawn,
            |[tree, _]| request(tree, LIBRARY_LOOP),
            |tree| tree.write(bump),
        );
        serve(
            spawn,
            |[tree, _]| request(tree, OWN_LOOP),
            |tree| tree.spawn_write(bump),
        );
    }
}

/// ```text
/// worker:  read ── takes up a request ── read ── done ── leaves
/// writer:     waits for the first read ─────────────────────── edits
/// ```
#[test]
fn a_request_on_top_of_a_reader_goes_ahead_of_the_writer() {
    let (tree, (answer, answers)) = (shared(), mpsc::channel());
    let (pool, for_request) = (pool(1), tree.clone());
    pool.install(|| {
        let _ = tree.read(|_| {
            tree.spawn_write(bump);
            // It needs several of the writer's periods.
            let slow = |tree: &Tree<Project>| {
                thread::sleep(Duration::from_millis(40));
                OWN_LOOP(tree)
            };
            rayon::spawn(move || answer.send(retry(&for_request, slow)).unwrap());
            rayon::yield_now();
        });
    });
    assert_eq!(receive(&answers).unwrap(), 0);
    assert_eq!(tree.read(version).unwrap(), 1);
}

#[test]
fn endless_requests_on_a_pool_do_not_starve_a_writer() {
    let (tree, inside) = (shared(), Barrier::new(2));
    let is_first = AtomicBool::new(true);
    let until_edited = |tree: &Tree<Project>| {
        if is_first.swap(false, SeqCst) {
            inside.wait();
        }
        while version(tree) == 0 {
            thread::sleep(Duration::from_millis(20));
            LIBRARY_LOOP(tree);
        }
    };
    pool(4).in_place_scope(|jobs| {
        (0..4).for_each(|_| jobs.spawn(|_| retry(&tree, until_edited).unwrap()));
        inside.wait();
        tree.write(bump);
    });
    assert_eq!(tree.read(version).unwrap(), 1);
}

#[test]
fn spawned_writes_keep_their_order_and_outlive_a_panic() {
    let tree = SharedTree::new(Tree::incremental(project(0)));
    let append = |digit| {
        move |tree: &mut Tree<Project>| {
            tree.update(project(10 * version(tree) + digit));
        }
    };
    tree.read(|_| tree.spawn_write(append(1))).unwrap();
    tree.spawn_write(|_| panic!("in a spawned write"));
    tree.spawn_write(append(2));
    tree.write(append(3));
    tree.spawn_write(append(4));
    assert_eq!(tree.read(version).unwrap(), 1234);
    tree.spawn_write(append(5));
    assert_eq!(version(&tree.into_inner()), 12345);
}

#[test]
fn a_job_that_writes_for_its_reader_is_told_so() {
    let (tree, pool) = (shared(), pool(1));
    let message = panic_of(|| tree.read(|_| pool.install(|| tree.write(bump))));
    assert!(message.contains("has waited 4s") && message.contains("use `spawn_write`"));
    tree.write(bump);
    assert_eq!(tree.read(LIBRARY_LOOP).unwrap(), FILES);
}

#[test]
fn a_job_that_reads_for_its_writer_is_told_so() {
    let (tree, pool) = (shared(), pool(1));
    let error = (tree.write(|_| pool.install(|| retry(&tree, version)))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().contains("before `write`"), "{error}");
    let later = tree.write(|_| pool.install(|| tree.read(version)));
    assert_eq!(later.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn two_readers_that_write_each_others_tree_do_not_hang() {
    let (trees, both_read) = ([shared(), shared()], Barrier::new(2));
    let cross = |own: usize| {
        let write = |_: &Tree<Project>| {
            both_read.wait();
            trees[1 - own].write(bump);
        };
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| trees[own].read(write))).is_err()
    };
    assert!(race(2, cross).contains(&true));
}
