//! Diagnostics as plain lines for programs, or as snippets for people.

use super::Status;
use crate::{Diagnostic, text::Lines, tree::Span};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::{
    io::{self, IsTerminal, Write},
    sync::Arc,
};

#[derive(Clone, Copy)]
pub enum Style {
    Lines,
    Snippets { color: bool },
}

impl Style {
    pub fn for_stdout() -> Self {
        if !io::stdout().is_terminal() {
            return Self::Lines;
        }
        Self::Snippets { color: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) }
    }
}

/// What there is to say about one file.
pub struct Report {
    pub path: String,
    pub text: Arc<str>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub(super) fn status(&self) -> Status {
        match self.diagnostics.iter().map(|diagnostic| diagnostic.code).min() {
            None => Status::Clean,
            Some(code) if code.is_error() => Status::Failed,
            Some(_) => Status::Findings,
        }
    }

    pub fn print(&self, style: Style, output: &mut impl Write) -> io::Result<()> {
        if self.diagnostics.is_empty() {
            return Ok(());
        }
        let lines = Lines::of_lua(&self.text);
        self.diagnostics.iter().try_for_each(|diagnostic| match style {
            Style::Lines => {
                let Diagnostic { span, code, message, .. } = diagnostic;
                let (line, before) = lines.locate(span.start);
                let (line, column) = (line + 1, lines.characters(before) + 1);
                writeln!(output, "{}:{line}:{column}: ({code}) {message}", self.path)
            }
            Style::Snippets { color } => {
                let renderer = if color { Renderer::styled() } else { Renderer::plain() };
                writeln!(output, "{}\n", self.render(&lines, diagnostic, &renderer))
            }
        })
    }

    fn render(&self, lines: &Lines, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
        // Only a span's first line is shown, which also keeps Lua's own numbering of lines.
        let snippet = |span: &Span, kind: AnnotationKind, label: Option<&'static str>| {
            let (line, before) = lines.locate(span.start);
            let text = &self.text[lines.range(line).unwrap_or_default()];
            let end = text.floor_char_boundary(before.len() + span.len());
            Snippet::source(text)
                .path(&self.path)
                .line_start(line + 1)
                .annotation(kind.span(before.len().min(end)..end).label(label))
        };
        let level = if diagnostic.code.is_error() { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(&diagnostic.message).id(diagnostic.code.to_string());
        let related = diagnostic.related.iter();
        let group =
            title.element(snippet(&diagnostic.span, AnnotationKind::Primary, None)).elements(
                related.map(|(span, label)| snippet(span, AnnotationKind::Context, Some(label))),
            );
        renderer.render(&[group])
    }
}
