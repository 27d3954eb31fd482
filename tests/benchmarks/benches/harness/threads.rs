//! One thread is the main thread; two are a pool of their own.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// What the label of a row on two threads adds to that of the same row on one.
pub const TWO_THREADS: &str = ", 2 threads";

static PAIR: LazyLock<ThreadPool> = LazyLock::new(|| {
    let pool = ThreadPoolBuilder::new().num_threads(2).stack_size(8 << 20);
    pool.build().expect("two threads start")
});

/// To be called before the clock starts.
pub fn start_two_threads() {
    PAIR.broadcast(|_| ());
}

pub fn on_two_threads<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    PAIR.install(work)
}
