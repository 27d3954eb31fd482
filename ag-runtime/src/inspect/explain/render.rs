//! An explanation as text and as Graphviz.

use super::Explanation;
use super::step::{Progress, Sort, Step};
use crate::inspect::dot::{self, Dot};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::fmt;

enum Line {
    Step(u32),
    Remark(String),
}

impl Step {
    fn title(&self) -> String {
        format!("{} {}", self.lead(), self.node_text)
    }

    fn outcome(&self) -> Option<String> {
        match (self.progress, &self.value) {
            (Progress::Started, _) => Some("failed".into()),
            (_, value) => value.as_ref().map(|value| format!("= {value}")),
        }
    }

    fn round_lines(&self) -> impl Iterator<Item = String> {
        let line = |(label, value)| format!("{label}: {value}");
        self.approximations().into_iter().map(line)
    }
}

impl Explanation {
    /// The inputs that are shown at this depth, and a remark on the rest.
    fn shown_inputs<'s>(&self, step: &'s Step, depth: usize) -> (&'s [u32], Option<String>) {
        let width = if depth < self.depth { self.width } else { 0 };
        let (shown, hidden) = step.inputs.split_at(width.min(step.inputs.len()));
        let remark = match hidden.len() {
            _ if step.progress == Progress::Unexplained => Some("… not explained".into()),
            _ if step.is_cut => Some("… more".into()),
            0 => None,
            count => Some(format!("… {count} more")),
        };
        (shown, remark)
    }

    /// The explanation in Graphviz's language, with an arrow from each value to those it read.
    pub fn to_dot(&self) -> String {
        let mut graph = Dot::new(true);
        let mut reached: FxHashSet<u32> = self.roots.iter().copied().collect();
        let mut pending: VecDeque<(u32, usize)> = self.roots.iter().map(|&it| (it, 0)).collect();
        while let Some((number, depth)) = pending.pop_front() {
            let step = &self.steps[number as usize];
            let (inputs, remark) = self.shown_inputs(step, depth);
            let mut lines = vec![step.title()];
            lines.extend(step.outcome().into_iter().chain(step.sources()));
            lines.extend(step.round_lines().chain(remark));
            let style = match (step.progress, step.sort) {
                (Progress::Started, _) => dot::FAILED,
                (_, Sort::Field | Sort::Contribution) => dot::MUTED,
                _ if step.round_lines().next().is_some() => dot::CIRCULAR,
                _ => "",
            };
            graph.vertex(number as usize, &lines, style);
            for &input in inputs {
                graph.edge(number as usize, input as usize, &[], "");
                pending.extend(reached.insert(input).then_some((input, depth + 1)));
            }
        }
        if let Some(failure) = &self.failure {
            let lines: Vec<String> = failure.lines().map(str::to_owned).collect();
            graph.vertex(self.steps.len(), &lines, dot::FAILED);
        }
        graph.finish()
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut opened = FxHashSet::default();
        // For each level: the step that it explains, and its lines that are still to come.
        let roots: VecDeque<Line> = self.roots.iter().copied().map(Line::Step).collect();
        let mut levels = vec![(None, roots)];
        while let Some((_, lines)) = levels.last_mut() {
            let Some(line) = lines.pop_front() else {
                levels.pop();
                continue;
            };
            let depth = levels.len() - 1;
            for (level, (_, rest)) in levels.iter().enumerate().skip(1) {
                formatter.write_str(match (level == depth, rest.is_empty()) {
                    (true, true) => "└─ ",
                    (true, false) => "├─ ",
                    (false, true) => "   ",
                    (false, false) => "│  ",
                })?;
            }
            let number = match line {
                Line::Step(number) => number,
                Line::Remark(remark) => {
                    writeln!(formatter, "{remark}")?;
                    continue;
                }
            };
            let step = &self.steps[number as usize];
            let outcome = step.outcome().map(|it| format!(" {it}"));
            write!(formatter, "{}{}", step.title(), outcome.unwrap_or_default())?;
            if opened.contains(&number) {
                let is_cycle = levels.iter().any(|(above, _)| *above == Some(number));
                writeln!(
                    formatter,
                    "  ({})",
                    if is_cycle { "cycle" } else { "see above" }
                )?;
                continue;
            }
            match step.sources().as_slice() {
                [] => writeln!(formatter)?,
                sources => writeln!(formatter, "  [{}]", sources.join(", "))?,
            }
            let (inputs, remark) = self.shown_inputs(step, depth);
            opened.extend(inputs.first().map(|_| number));
            let lines = (step.round_lines().map(Line::Remark))
                .chain(inputs.iter().copied().map(Line::Step))
                .chain(remark.map(Line::Remark));
            levels.push((Some(number), lines.collect()));
        }
        match &self.failure {
            Some(failure) => writeln!(formatter, "error: {failure}"),
            None => Ok(()),
        }
    }
}
