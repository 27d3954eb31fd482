//! Takes samples, and their medians.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Duration;

use super::threads::on_every_thread;
use super::{Settings, heap, timed};

/// A slow contender sits out the remaining rounds once it has had this long, and `FEWEST_ROUNDS`.
const PATIENCE: Duration = Duration::from_secs(4);
const FEWEST_ROUNDS: usize = 3;

#[derive(Clone, Copy)]
pub struct Sample {
    /// From the plain tree to the contender's own form: `Tree::new`, or salsa's inputs.
    pub load: Duration,
    pub evaluate: Duration,
    /// Live on the heap after evaluation, tree included.
    pub bytes: usize,
}

/// One row of a table.
pub struct Contender<'a> {
    pub(super) label: String,
    run: Box<dyn Fn() -> Sample + 'a>,
}

impl<'a> Contender<'a> {
    pub fn new(label: impl Into<String>, run: impl Fn() -> Sample + 'a) -> Self {
        let (label, run) = (label.into(), Box::new(run));
        Self { label, run }
    }
}

/// A frame of its own, by which a profiler can tell evaluation from building and loading.
#[inline(never)]
fn evaluation<R>(work: impl FnOnce() -> R) -> R {
    black_box(work())
}

/// Loads and evaluates a fresh input, and checks the result. Nothing is dropped on the clock.
pub fn sample<Plain, Loaded, R: PartialEq + Debug>(
    input: Plain,
    load: impl FnOnce(Plain) -> Loaded,
    evaluate: impl FnOnce(&Loaded) -> R,
    expected: R,
) -> Sample {
    heap::settle();
    let (loaded, load) = timed(|| {
        let loaded = load(black_box(input));
        heap::settle();
        loaded
    });
    let (result, evaluate) = timed(|| evaluation(|| evaluate(&loaded)));
    let bytes = heap::live_bytes();
    assert_eq!(result, expected, "a benchmark gave the wrong result");
    drop(loaded);
    // Each thread has a heap of its own, and the next row must not pay for this one's.
    on_every_thread(heap::settle);
    Sample {
        load,
        evaluate,
        bytes,
    }
}

/// The median sample of each selected contender, by label.
///
/// They take turns, so that a slow spell of the machine falls on all of them. An untimed round
/// comes first, which counts the bytes.
pub fn measure(settings: &Settings, mut contenders: Vec<Contender<'_>>) -> Vec<(String, Sample)> {
    contenders.retain(|contender| settings.selects_row(&contender.label));
    let weigh = |contender: &Contender<'_>| heap::counting(&contender.run).bytes;
    let weights: Vec<_> = contenders.iter().map(weigh).collect();

    let mut samples = vec![Vec::<Sample>::new(); contenders.len()];
    for round in 0..settings.rounds {
        for (contender, samples) in contenders.iter().zip(&mut samples) {
            let spent: Duration = samples.iter().map(|sample| sample.evaluate).sum();
            if round < FEWEST_ROUNDS || spent < PATIENCE {
                samples.push((contender.run)());
            }
        }
    }

    let medians = samples.iter().zip(weights).map(|(samples, bytes)| Sample {
        load: median(samples.iter().map(|sample| sample.load)),
        evaluate: median(samples.iter().map(|sample| sample.evaluate)),
        bytes,
    });
    let labels = contenders.into_iter().map(|contender| contender.label);
    labels.zip(medians).collect()
}

pub fn median(times: impl IntoIterator<Item = Duration>) -> Duration {
    let mut times = Vec::from_iter(times);
    times.sort();
    times[times.len() / 2]
}
