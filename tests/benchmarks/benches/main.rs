//! `cargo bench`: the library beside hand-written passes and salsa. See `README.md`.

mod harness;
mod liveness;
mod names;
mod repmin;
mod sets;

use std::process::ExitCode;

use harness::{Benchmark, Comparison, Settings};

const BENCHMARKS: &[Benchmark] = &[
    ("repmin", repmin::compare),
    ("names", names::compare),
    ("liveness", liveness::compare),
    ("sets", sets::compare),
    ("decorators", repmin::decorated::compare),
    ("edits", repmin::edits::compare),
    ("loading", repmin::loading::compare),
    ("collections", names::strategies::compare),
    ("growth", growth),
];

fn growth(settings: &Settings) -> Vec<Comparison> {
    let workloads = [repmin::growth, names::growth, liveness::growth];
    workloads.iter().flat_map(|it| it(settings)).collect()
}

fn main() -> ExitCode {
    harness::run(BENCHMARKS)
}
