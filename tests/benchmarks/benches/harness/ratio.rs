//! Ratios of medians, and their limits.

use std::fmt;

use super::sample::{Phase, Sample, median};
use super::threads::TWO_THREADS;

/// The samples of one row.
pub struct Measured {
    pub label: String,
    pub samples: Vec<Sample>,
    pub bytes: usize,
}

impl Measured {
    pub fn median(&self, phases: &[Phase]) -> std::time::Duration {
        median(self.samples.iter().map(|sample| sample.total(phases)))
    }
}

/// `None` if it needs a row that was not measured.
type Formula = Box<dyn Fn(&[Measured]) -> Option<f64>>;

pub struct Ratio {
    pub label: String,
    pub formula: Formula,
    pub limit: Option<Limit>,
}

#[derive(Clone, Copy)]
pub enum Limit {
    AtMost(f64),
    AtLeast(f64),
}

const EVALUATION: &[Phase] = &[Phase::Evaluation];

impl Ratio {
    /// Some phases of one row, over some of another.
    pub fn of(
        label: &str,
        over: (&str, &'static [Phase]),
        under: (&str, &'static [Phase]),
    ) -> Self {
        let [over, under] = [over, under].map(|(row, phases)| (row.to_owned(), phases));
        Self::new(label, move |rows| {
            let seconds =
                |(row, phases): &(String, &[Phase])| Some(find(rows, row)?.median(phases));
            Some(seconds(&over)?.div_duration_f64(seconds(&under)?))
        })
    }

    pub fn evaluation(row: &str, base: &str) -> Self {
        let label = format!("evaluation: {row} / {base}");
        Self::of(&label, (row, EVALUATION), (base, EVALUATION))
    }

    pub fn whole(row: &str, base: &str) -> Self {
        let label = format!("the whole: {row} / {base}");
        Self::of(&label, (row, Phase::WHOLE), (base, Phase::WHOLE))
    }

    pub fn bytes(row: &str, base: &str) -> Self {
        let [row, base] = [row, base].map(str::to_owned);
        Self::new(&format!("bytes: {row} / {base}"), move |rows| {
            Some(find(rows, &row)?.bytes as f64 / find(rows, &base)?.bytes as f64)
        })
    }

    pub fn bytes_a_node(row: &'static str, nodes: usize) -> Self {
        Self::new(&format!("bytes a node: {row}"), move |rows| {
            Some(find(rows, row)?.bytes as f64 / nodes as f64)
        })
    }

    /// What a second thread gains for `row`, over what it gains for `base`.
    pub fn two_threads(row: &str, base: &str) -> Self {
        let gain = |row| Self::evaluation(row, &format!("{row}{TWO_THREADS}")).formula;
        let (ours, theirs) = (gain(row), gain(base));
        let label = format!("gain of two threads: {row} / {base}");
        Self::new(&label, move |rows| Some(ours(rows)? / theirs(rows)?)).at_least(0.9)
    }

    /// The two limits on the cost of tracking, in multiples of an evaluation that tracks nothing.
    pub fn tracking(tracked: &str, untracked: &str) -> [Self; 2] {
        let ratio = |what, phases| {
            let label = format!("{what} / evaluation of {untracked}");
            Self::of(&label, (tracked, phases), (untracked, EVALUATION))
        };
        let both = &[Phase::Evaluation, Phase::FirstEdit];
        [
            ratio("first edit", &[Phase::FirstEdit]).at_most(0.5),
            ratio("tracked evaluation and first edit", both).at_most(5.0),
        ]
    }

    pub fn at_most(self, limit: f64) -> Self {
        let limit = Some(Limit::AtMost(limit));
        Self { limit, ..self }
    }

    pub fn at_least(self, limit: f64) -> Self {
        let limit = Some(Limit::AtLeast(limit));
        Self { limit, ..self }
    }

    fn new(label: &str, formula: impl Fn(&[Measured]) -> Option<f64> + 'static) -> Self {
        Self {
            label: label.into(),
            formula: Box::new(formula),
            limit: None,
        }
    }
}

pub fn find<'a>(rows: &'a [Measured], label: &str) -> Option<&'a Measured> {
    rows.iter().find(|row| row.label == label)
}

impl Limit {
    pub fn allows(self, value: f64) -> bool {
        match self {
            Self::AtMost(limit) => value <= limit,
            Self::AtLeast(limit) => value >= limit,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtMost(limit) => write!(formatter, "at most {limit}"),
            Self::AtLeast(limit) => write!(formatter, "at least {limit}"),
        }
    }
}
