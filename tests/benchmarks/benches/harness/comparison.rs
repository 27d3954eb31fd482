//! What a benchmark asks to have measured.

use super::ratio::Ratio;
use super::sample::{Phase, Sample};
use super::threads::{TWO_THREADS, start_two_threads};

/// Rows that take turns, and what to work out from their samples.
pub struct Comparison {
    pub title: String,
    pub rows: Vec<Row>,
    pub ratios: Vec<Ratio>,
}

/// One side of a comparison. All its work must lie in `run`, which has a process to itself.
pub struct Row {
    pub(super) label: String,
    pub(super) run: Box<dyn Fn() -> Sample>,
}

impl Row {
    pub fn new(label: impl Into<String>, run: impl Fn() -> Sample + 'static) -> Self {
        let (label, run) = (label.into(), Box::new(run));
        Self { label, run }
    }

    /// Marks a row that calls [`on_two_threads`](super::on_two_threads).
    pub fn with_two_threads(self) -> Self {
        Self::new(self.label + TWO_THREADS, move || {
            start_two_threads();
            (self.run)()
        })
    }
}

impl Comparison {
    /// An input of `size` of some `unit`, and one of ten times that.
    pub fn growth(title: &str, size: usize, unit: &str, run: fn(usize) -> Sample) -> Self {
        let row = |size: usize| Row::new(format!("{size} {unit}"), move || run(size));
        let (small, large) = (row(size), row(10 * size));
        let loading = &[Phase::Loading];
        let label = format!("loading: {} / {}", large.label, small.label);
        let ratios = [
            Ratio::evaluation(&large.label, &small.label),
            Ratio::of(&label, (&large.label, loading), (&small.label, loading)),
            Ratio::bytes(&large.label, &small.label),
        ];
        Self {
            title: format!("growth of {title}"),
            rows: vec![small, large],
            ratios: ratios.map(|ratio| ratio.at_most(12.0)).into(),
        }
    }
}
