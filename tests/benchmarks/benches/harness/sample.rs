//! One run of one side: what each phase took.

use std::fmt::Debug;
use std::hint::black_box;
use std::ops::{Index, IndexMut};
use std::time::Duration;

use super::clock::timed;
use super::heap;

#[derive(Clone, Copy)]
pub enum Phase {
    /// From the plain tree to the side's own form: `Tree::new`, or salsa's inputs.
    Loading,
    Evaluation,
    Dropping,
    /// With the answer after it.
    FirstEdit,
    /// The median of many.
    LaterEdit,
}

impl Phase {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Loading, "loading"),
        (Self::Evaluation, "evaluation"),
        (Self::Dropping, "dropping"),
        (Self::FirstEdit, "first edit"),
        (Self::LaterEdit, "later edit"),
    ];

    /// All that a compiler pays for.
    pub const WHOLE: &[Self] = &[Self::Loading, Self::Evaluation, Self::Dropping];
}

#[derive(Clone, Copy, Default)]
pub struct Sample {
    times: [Duration; Phase::ALL.len()],
    /// Live on the heap after evaluation, tree included, if they were counted.
    pub bytes: usize,
}

impl Sample {
    pub fn total(&self, phases: &[Phase]) -> Duration {
        phases.iter().map(|&phase| self[phase]).sum()
    }

    /// The bytes, and then the nanoseconds of each phase.
    pub fn to_line(self) -> String {
        let times = self.times.map(|time| time.as_nanos().to_string());
        format!("{} {}", self.bytes, times.join(" "))
    }

    pub fn from_line(line: &str) -> Option<Self> {
        let mut words = line.split_whitespace();
        let bytes = words.next()?.parse().ok()?;
        let times = words.map(|word| word.parse().ok().map(Duration::from_nanos));
        let times = times.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some(Self { times, bytes })
    }
}

impl Index<Phase> for Sample {
    type Output = Duration;

    fn index(&self, phase: Phase) -> &Duration {
        &self.times[phase as usize]
    }
}

impl IndexMut<Phase> for Sample {
    fn index_mut(&mut self, phase: Phase) -> &mut Duration {
        &mut self.times[phase as usize]
    }
}

/// Loads, evaluates and drops an input. The result is checked off the clock.
pub fn sample<Plain, Loaded, R>(
    input: Plain,
    load: impl FnOnce(Plain) -> Loaded,
    evaluate: impl FnOnce(&Loaded) -> R,
    check: impl FnOnce(R),
) -> Sample {
    let (loaded, mut sample) = evaluated(input, load, evaluate, check);
    sample[Phase::Dropping] = timed(|| drop(loaded)).1;
    sample
}

/// Loads and evaluates an input, and then times `edit`, which also asks again and checks the answer.
pub fn sample_with_edit<Plain, Loaded, R>(
    input: Plain,
    load: impl FnOnce(Plain) -> Loaded,
    evaluate: impl FnOnce(&Loaded) -> R,
    check: impl FnOnce(R),
    edit: impl FnOnce(&mut Loaded),
) -> Sample {
    let (mut loaded, mut sample) = evaluated(input, load, evaluate, check);
    sample[Phase::FirstEdit] = timed(|| first_edit(|| edit(&mut loaded))).1;
    sample
}

fn evaluated<Plain, Loaded, R>(
    input: Plain,
    load: impl FnOnce(Plain) -> Loaded,
    evaluate: impl FnOnce(&Loaded) -> R,
    check: impl FnOnce(R),
) -> (Loaded, Sample) {
    let (loaded, loading) = timed(|| load(black_box(input)));
    let (result, evaluating) = timed(|| evaluation(|| evaluate(&loaded)));
    let mut sample = Sample {
        bytes: heap::live_bytes(),
        ..Sample::default()
    };
    (sample[Phase::Loading], sample[Phase::Evaluation]) = (loading, evaluating);
    check(result);
    (loaded, sample)
}

/// A frame of its own, by which a profiler can tell evaluation from the rest.
#[inline(never)]
fn evaluation<R>(work: impl FnOnce() -> R) -> R {
    black_box(work())
}

/// The same for the first edit.
#[inline(never)]
fn first_edit(work: impl FnOnce()) {
    work();
    black_box(());
}

/// The usual check.
pub fn equals<R: PartialEq + Debug>(expected: R) -> impl FnOnce(R) {
    move |result| assert_eq!(result, expected, "a benchmark gave the wrong result")
}

pub fn median(times: impl IntoIterator<Item = Duration>) -> Duration {
    let mut times = Vec::from_iter(times);
    times.sort();
    times[times.len() / 2]
}
