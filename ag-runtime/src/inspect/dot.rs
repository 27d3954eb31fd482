//! Writing Graphviz, in one style, with the user's text kept as text.

use std::fmt::Write;

/// A line of a label is cut off after this many characters.
const WIDTH: usize = 96;

pub(super) const MUTED: &str = r##"color="#9aa3b2", fillcolor="#ffffff", fontcolor="#4b5563""##;
pub(super) const CIRCULAR: &str = r##"color="#b45309", fillcolor="#fef3c7""##;
pub(super) const FAILED: &str = r##"color="#b91c1c", fillcolor="#fee2e2""##;
pub(super) const REFERENCE: &str = r##"color="#2563eb", fontcolor="#1d4ed8""##;

/// A directed graph with numbered vertices. A `style` is a list of Graphviz attributes.
pub(super) struct Dot(String);

impl Dot {
    /// One that is not sideways keeps children in their order.
    pub(super) fn new(sideways: bool) -> Self {
        let layout = if sideways {
            "rankdir=LR"
        } else {
            "ordering=out"
        };
        Self(format!(
            r##"digraph {{
  {layout};
  node [shape=box, style="rounded,filled", color="#64748b", fillcolor="#eef2ff", fontname="Helvetica", fontsize=11];
  edge [color="#64748b", arrowsize=0.7, fontname="Helvetica", fontsize=10];
"##
        ))
    }

    pub(super) fn vertex(&mut self, number: usize, lines: &[String], style: &str) {
        let _ = writeln!(self.0, "  n{number} {};", attributes(lines, style));
    }

    pub(super) fn edge(&mut self, from: usize, to: usize, lines: &[String], style: &str) {
        let _ = writeln!(self.0, "  n{from} -> n{to} {};", attributes(lines, style));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

fn attributes(lines: &[String], style: &str) -> String {
    let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
    let comma = if style.is_empty() { "" } else { ", " };
    format!("[label=\"{}\"{comma}{style}]", lines.join("\\n"))
}

/// Even in a plain label, Graphviz expands `\N` and the like, and entities such as `&lt;`.
fn escape(line: &str) -> String {
    let mut escaped = String::new();
    for character in line.chars().take(WIDTH) {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '&' => escaped += "&amp;",
            _ if character.is_control() => {
                escaped += &character.escape_debug().to_string().replace('\\', "\\\\");
            }
            _ => escaped.push(character),
        }
    }
    escaped.extend(line.chars().nth(WIDTH).map(|_| '…'));
    escaped
}
