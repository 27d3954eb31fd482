//! One thread is the main thread; two are a pool of their own.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

static PAIR: LazyLock<ThreadPool> = LazyLock::new(|| {
    let pool = ThreadPoolBuilder::new().num_threads(2).stack_size(8 << 20);
    pool.build().expect("two threads start")
});

/// Confines rayon's global pool to this thread, so that a one-thread run gets no hidden help.
pub fn start_threads() {
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    alone.build_global().expect("rayon is not yet in use");
    LazyLock::force(&PAIR);
}

/// Runs `work` on this thread, and on each of the two.
pub fn on_every_thread(work: fn()) {
    work();
    PAIR.broadcast(|_| work());
}

pub fn on_two_threads<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    PAIR.install(work)
}
