//! Work isolation for the library's parallel loops.
//!
//! While a rayon worker waits for a part of a loop, it runs other jobs of its pool, and cannot
//! return before they do. If the loop holds a shared tree, and such a job waits for that tree,
//! neither ends. So those loops move to a pool that has no other jobs.

use rayon::iter::plumbing::{Consumer, ProducerCallback, UnindexedConsumer};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

thread_local! {
    static IS_ISOLATING: Cell<bool> = const { Cell::new(false) };
}

/// Isolates the loops that this thread starts, until it is dropped.
pub(crate) struct Isolation {
    outer: bool,
}

impl Isolation {
    pub(crate) fn begin() -> Self {
        let outer = IS_ISOLATING.replace(true);
        Self { outer }
    }
}

impl Drop for Isolation {
    fn drop(&mut self) {
        IS_ISOLATING.set(self.outer);
    }
}

/// A parallel iterator that obeys an [`Isolation`].
pub(crate) struct Isolated<I>(pub(crate) I);

impl<I: IndexedParallelIterator> ParallelIterator for Isolated<I> {
    type Item = I::Item;

    fn drive_unindexed<C: UnindexedConsumer<I::Item>>(self, consumer: C) -> C::Result {
        self.drive(consumer)
    }

    fn opt_len(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

impl<I: IndexedParallelIterator> IndexedParallelIterator for Isolated<I> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn drive<C: Consumer<I::Item>>(self, consumer: C) -> C::Result {
        if !IS_ISOLATING.get() || self.len() < 2 {
            return self.0.drive(consumer);
        }
        let (mut parts, mut result) = (Some((self.0, consumer)), None);
        run_isolated(&mut || result = parts.take().map(|(items, consumer)| items.drive(consumer)));
        result.expect("the loop has run")
    }

    /// The callback need not be `Send`, so `zip` and its kind stay in the caller's pool.
    fn with_producer<C: ProducerCallback<I::Item>>(self, callback: C) -> C::Output {
        self.0.with_producer(callback)
    }
}

fn run_isolated(work: &mut (dyn FnMut() + Send)) {
    let Some(pool) = pool_of(rayon::current_num_threads()) else {
        return work();
    };
    if rayon::current_thread_index().is_none() || pool.current_thread_index().is_some() {
        return pool.install(work);
    }
    // In `install`, a worker of another pool would go on taking that pool's jobs.
    let outcome = thread::scope(|scope| scope.spawn(|| pool.install(work)).join());
    outcome.unwrap_or_else(|payload| resume_unwind(payload));
}

/// There is one pool of each size that callers have, unless the platform has no threads.
fn pool_of(threads: usize) -> Option<Arc<ThreadPool>> {
    static POOLS: Mutex<Vec<Arc<ThreadPool>>> = Mutex::new(Vec::new());
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(pool) = pools.iter().find(|it| it.current_num_threads() == threads) {
        return Some(pool.clone());
    }
    let builder = ThreadPoolBuilder::new().thread_name(|number| format!("ag-isolated-{number}"));
    pools.push(Arc::new(builder.num_threads(threads).build().ok()?));
    pools.last().cloned()
}
