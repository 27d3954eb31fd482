//! Takes the samples. For each, this program starts itself anew, as a compiler starts: with no
//! page touched and nothing on the heap.

use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use super::comparison::{Comparison, Row};
use super::ratio::Measured;
use super::sample::Sample;
use super::settings::Settings;
use super::{clock, heap, report};

/// A slow row sits out the remaining rounds once it has had this long, and `FEWEST_ROUNDS`.
const PATIENCE: Duration = Duration::from_secs(15);
const FEWEST_ROUNDS: usize = 3;

/// A name for the command line, and what it measures.
pub type Benchmark = (&'static str, fn(&Settings) -> Vec<Comparison>);

pub fn run(benchmarks: &[Benchmark]) -> ExitCode {
    let known: Vec<_> = benchmarks.iter().map(|&(name, _)| name).collect();
    let settings = match Settings::parse(std::env::args().skip(1), &known) {
        Ok(settings) => settings,
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::from(2);
        }
    };
    for (name, comparisons) in benchmarks.iter().filter(|it| settings.selects(it.0)) {
        for Comparison {
            title,
            rows,
            ratios,
        } in comparisons(&settings)
        {
            if !settings.selects_table(&title) {
                continue;
            }
            let rows: Vec<_> = rows
                .iter()
                .filter(|it| settings.selects_row(&it.label))
                .collect();
            if settings.here {
                rows.iter()
                    .for_each(|row| println!("{}", sample_here(&settings, row).to_line()));
            } else if !rows.is_empty() {
                println!("\n## {title}");
                let rows = measure(&settings, [name, "--table", &title], &rows);
                report::print_medians(&rows);
                report::print_ratios(&ratios, &rows);
            }
        }
    }
    ExitCode::SUCCESS
}

fn sample_here(settings: &Settings, row: &Row) -> Sample {
    if settings.cpu_time {
        clock::use_cpu_time();
    }
    match settings.count_bytes {
        true => heap::counting(&row.run),
        false => (row.run)(),
    }
}

/// The rows take turns, so that a slow spell of the machine falls on all of them. An untimed round
/// comes first, which counts the bytes.
fn measure(settings: &Settings, table: [&str; 3], rows: &[&Row]) -> Vec<Measured> {
    let sample = |label: &str, more: &[&str]| {
        let mut command = Command::new(std::env::current_exe().expect("this program has a path"));
        command.args(table).args(["--here", "--row", label]);
        command.args(settings.flags()).args(more);
        let output = command.stderr(Stdio::inherit()).output();
        let output = output.expect("this program can start itself");
        let sample = Sample::from_line(&String::from_utf8_lossy(&output.stdout));
        (sample.filter(|_| output.status.success())).unwrap_or_else(|| panic!("`{label}` failed"))
    };
    let weigh = |row: &&Row| Measured {
        label: row.label.clone(),
        samples: Vec::new(),
        bytes: sample(&row.label, &["--count-bytes"]).bytes,
    };
    let mut rows: Vec<_> = rows.iter().map(weigh).collect();
    let mut spent = vec![Duration::ZERO; rows.len()];
    for round in 0..settings.rounds {
        for (row, spent) in rows.iter_mut().zip(&mut spent) {
            if round < FEWEST_ROUNDS || *spent < PATIENCE {
                let start = Instant::now();
                row.samples.push(sample(&row.label, &[]));
                *spent += start.elapsed();
            }
        }
    }
    rows
}
