//! Measuring and reporting. Nothing here knows a workload.

mod clock;
mod heap;
mod report;
mod sample;
mod settings;
mod threads;

pub use clock::{timed, use_cpu_time};
pub use report::{Series, Table, duration, report_comparison, report_growth};
pub use sample::{Contender, Sample, measure, median, sample};
pub use settings::Settings;
pub use threads::{on_two_threads, start_threads};
