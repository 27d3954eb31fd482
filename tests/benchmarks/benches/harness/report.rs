//! Prints measurements as Markdown tables.

use super::ratio::{Measured, Ratio, find};
use super::sample::Phase;
use super::threads::TWO_THREADS;

pub fn print_medians(rows: &[Measured]) {
    let is_timed = |phase| rows.iter().any(|row| !row.median(&[phase]).is_zero());
    let phases = Vec::from_iter(Phase::ALL.into_iter().filter(|&(phase, _)| is_timed(phase)));
    let names = phases.iter().map(|&(_, name)| name);
    let heading = [""].into_iter().chain(names).chain(["speed-up", "MB"]);
    let mut table = vec![heading.map(str::to_owned).collect()];
    for row in rows {
        let mut cells = vec![row.label.clone()];
        for &(phase, _) in &phases {
            let time = Some(row.median(&[phase])).filter(|time| !time.is_zero());
            cells.push(time.map(|time| format!("{time:.1?}")).unwrap_or_default());
        }
        let evaluation = |row: &Measured| row.median(&[Phase::Evaluation]);
        let alone = (row.label.strip_suffix(TWO_THREADS)).and_then(|label| find(rows, label));
        let gain = alone.map(|alone| evaluation(alone).div_duration_f64(evaluation(row)));
        cells.push(gain.map(|gain| format!("{gain:.2}")).unwrap_or_default());
        cells.push(format!("{:.1}", row.bytes as f64 / 1e6));
        table.push(cells);
    }
    print_table(table);
}

/// Leaves out those that need a row which was not measured.
pub fn print_ratios(ratios: &[Ratio], rows: &[Measured]) {
    let mut table = vec![["", "measured", "limit", ""].map(str::to_owned).into()];
    for ratio in ratios {
        let Some(value) = (ratio.formula)(rows) else {
            continue;
        };
        let is_missed = ratio.limit.is_some_and(|limit| !limit.allows(value));
        table.push(vec![
            ratio.label.clone(),
            format!("{value:.2}"),
            ratio.limit.map(|it| it.to_string()).unwrap_or_default(),
            if is_missed { "missed" } else { "" }.into(),
        ]);
    }
    if table.len() > 1 {
        print_table(table);
    }
}

fn print_table(mut rows: Vec<Vec<String>>) {
    let width = |column: usize| {
        let cells = rows.iter().map(|row| row[column].chars().count());
        cells.fold(3, usize::max)
    };
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let rule = widths
        .iter()
        .enumerate()
        .map(|(column, &width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" });
    rows.insert(1, rule.collect());
    println!();
    for row in &rows {
        print!("| {:<1$} |", row[0], widths[0]);
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            print!(" {cell:>width$} |");
        }
        println!();
    }
}
