//! Measuring and reporting. Nothing here knows a workload.

mod clock;
mod comparison;
mod heap;
mod ratio;
mod report;
mod rounds;
mod sample;
mod settings;
mod threads;

pub use clock::timed;
pub use comparison::{Comparison, Row};
pub use ratio::Ratio;
pub use rounds::{Benchmark, run};
pub use sample::{Phase, Sample, equals, median, sample, sample_with_edit};
pub use settings::Settings;
pub use threads::on_two_threads;
