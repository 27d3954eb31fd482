//! Wall time, or on request the CPU time of the process.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;

static IS_CPU_TIME: AtomicBool = AtomicBool::new(false);

/// Other programs disturb CPU time less, but it is summed over threads and so shows no speed-up.
pub fn use_cpu_time() {
    IS_CPU_TIME.store(true, Relaxed);
}

pub fn timed<R>(work: impl FnOnce() -> R) -> (R, Duration) {
    if IS_CPU_TIME.load(Relaxed) {
        let start = ProcessTime::now();
        (black_box(work()), start.elapsed())
    } else {
        let start = Instant::now();
        (black_box(work()), start.elapsed())
    }
}
