//! The thread that makes edits for those who must not wait.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

type Job = Box<dyn FnOnce() + Send>;

/// Runs jobs in order. Once dropped, it runs those that are left, and ends.
pub(super) struct Background {
    jobs: Sender<Job>,
    thread: JoinHandle<()>,
}

impl Background {
    pub(super) fn start() -> Self {
        let (jobs, queue) = mpsc::channel::<Job>();
        // The panic hook has reported a job's panic, and the later jobs must still run.
        let run = |job| drop(catch_unwind(AssertUnwindSafe(job)));
        let thread = (thread::Builder::new().name("ag-writer".into()))
            .spawn(move || queue.into_iter().for_each(run))
            .expect("`SharedTree::spawn_write` needs to start a thread");
        Self { jobs, thread }
    }

    pub(super) fn push(&self, job: Job) {
        self.jobs.send(job).expect("the thread outlives its jobs");
    }

    /// Waits for all jobs.
    pub(super) fn finish(self) {
        drop(self.jobs);
        self.thread.join().expect("the thread outlives its jobs");
    }
}
