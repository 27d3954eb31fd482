//! How long "go to definition" takes while another thread computes all findings.
//!
//! The questions are spread evenly over the time that the job takes alone. Each is timed from the
//! moment it is due, so one that is held up behind another counts its wait.

use crate::{Corpus, count_findings, medians, percentile, timed};
use ag_runtime::prelude::*;
use lua_lint::tree::{Name, Project};
use std::{
    hint::{black_box, spin_loop},
    sync::{Barrier, Mutex},
    time::{Duration, Instant},
};

const QUESTIONS: u32 = 500;

/// For how long the background job holds the one global lock.
#[derive(Clone, Copy, PartialEq)]
enum Lock {
    Never,
    ForEachFile,
    ForTheJob,
}

pub fn run(corpus: &Corpus) {
    let tree = Tree::new(corpus.parse());
    let (findings, alone) = timed(|| count_findings(&tree));
    drop(tree);
    let mut rng = fastrand::Rng::with_seed(1);
    for (title, lock) in [
        ("no lock", Lock::Never),
        ("global lock, taken for each file", Lock::ForEachFile),
        ("global lock, held by the job", Lock::ForTheJob),
    ] {
        let [job, median, p99] = medians(|| {
            let tree = Tree::new(corpus.parse());
            let (job, waits) = race(&tree, lock, alone / QUESTIONS, &mut rng);
            assert_eq!(count_findings(&tree), findings);
            [job, percentile(waits.clone(), 50), percentile(waits, 99)]
        });
        let share = job.div_duration_f64(p99);
        println!(
            "  {title:33} job {job:.1?}, median {median:.1?}, 99th percentile {p99:.1?} (1/{share:.0} of the job)"
        );
    }
}

fn race(
    tree: &Tree<Project>,
    lock: Lock,
    gap: Duration,
    rng: &mut fastrand::Rng,
) -> (Duration, Vec<Duration>) {
    let names: Vec<_> = tree.all::<Name>().collect();
    let chosen: Vec<_> = (0..QUESTIONS).map(|_| names[rng.usize(..names.len())]).collect();
    let (mutex, start) = (Mutex::new(()), Barrier::new(2));
    let lock_if = |condition: bool| condition.then(|| mutex.lock().unwrap());
    let job = || {
        let _guard = lock_if(lock == Lock::ForTheJob);
        for file in tree.root().files() {
            let _guard = lock_if(lock == Lock::ForEachFile);
            black_box(file.findings());
        }
    };
    std::thread::scope(|threads| {
        let background = threads.spawn(|| {
            start.wait();
            timed(job).1
        });
        start.wait();
        let mut due = Instant::now();
        let ask = |name: &lua_lint::tree::NameRef| {
            due += gap;
            while Instant::now() < due {
                spin_loop();
            }
            let _guard = lock_if(lock != Lock::Never);
            black_box(name.local());
            due.elapsed()
        };
        let waits = chosen.iter().map(ask).collect();
        (background.join().unwrap(), waits)
    })
}
