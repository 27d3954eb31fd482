//! Prints measurements as Markdown tables.

use std::time::Duration;

use super::{Contender, Sample, Settings, measure};

/// What the label of a two-thread row adds to that of its one-thread row.
const TWO_THREADS: &str = ", 2 threads";

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// Prints the title at once, to show what is being measured.
    pub fn new(title: &str, columns: &[&str]) -> Self {
        println!("\n## {title}\n");
        let rows = vec![columns.iter().map(ToString::to_string).collect()];
        Self { rows }
    }

    pub fn row(&mut self, cells: impl Into<Vec<String>>) {
        self.rows.push(cells.into());
    }

    pub fn print(mut self) {
        let width = |column: usize| {
            let cells = self.rows.iter().map(|row| row[column].chars().count());
            cells.fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let rule = widths
            .iter()
            .enumerate()
            .map(|(column, &width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" });
        self.rows.insert(1, rule.collect());
        for row in &self.rows {
            print!("| {:<1$} |", row[0], widths[0]);
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                print!(" {cell:>width$} |");
            }
            println!();
        }
    }
}

pub fn duration(time: Duration) -> String {
    format!("{time:.1?}")
}

fn ratio(time: Duration, base: Duration) -> String {
    format!("{:.2}", time.div_duration_f64(base))
}

/// Measures the contenders, and compares each with the first.
pub fn report_comparison(
    settings: &Settings,
    title: &str,
    nodes: usize,
    contenders: Vec<Contender<'_>>,
) {
    let columns = [
        "",
        "evaluation",
        "× first row",
        "speed-up",
        "loading",
        "bytes a node",
    ];
    let mut table = Table::new(&format!("{title}: {nodes} nodes"), &columns);
    let labels: Vec<_> = contenders.iter().map(|it| it.label.clone()).collect();
    let rows = measure(settings, contenders);
    if rows.is_empty() {
        return println!("No row is selected. This table has {labels:?}.");
    }
    for (label, sample) in &rows {
        let alone = label.strip_suffix(TWO_THREADS);
        let alone = rows.iter().find(|(label, _)| Some(label.as_str()) == alone);
        let alone = alone.filter(|_| !settings.cpu_time);
        let speed_up = alone.map(|(_, alone)| ratio(alone.evaluate, sample.evaluate));
        table.row([
            label.clone(),
            duration(sample.evaluate),
            ratio(sample.evaluate, rows[0].1.evaluate),
            speed_up.unwrap_or_default(),
            duration(sample.load),
            format!("{:.1}", sample.bytes as f64 / nodes as f64),
        ]);
    }
    table.print();
}

/// A workload whose input grows in one direction.
pub struct Series {
    pub label: &'static str,
    /// What `size` counts.
    pub unit: &'static str,
    pub size: usize,
    pub run: fn(size: usize) -> Sample,
}

/// Measures each series at its size, and at ten times that.
pub fn report_growth(settings: &Settings, all: impl Iterator<Item = Series>) {
    let columns = [
        "",
        "input",
        "evaluation",
        "ten times it",
        "× time",
        "× loading",
        "× bytes",
    ];
    let mut table = Table::new("growth", &columns);
    for Series {
        label,
        unit,
        size,
        run,
    } in all
    {
        let pair = [size, 10 * size].map(|size| Contender::new(label, move || run(size)));
        if let [(_, small), (_, large)] = measure(settings, pair.into())[..] {
            table.row([
                label.into(),
                format!("{size} {unit}"),
                duration(small.evaluate),
                duration(large.evaluate),
                ratio(large.evaluate, small.evaluate),
                ratio(large.load, small.load),
                format!("{:.2}", large.bytes as f64 / small.bytes as f64),
            ]);
        }
    }
    table.print();
}
