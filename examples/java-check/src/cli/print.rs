//! Findings as plain lines for programs, and errors as snippets for people.

use crate::Finding;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, BufWriter, IsTerminal, Write};

/// A reader that has had enough, such as `head`, is no error.
pub(super) fn print(findings: &[Finding<'_>]) -> io::Result<()> {
    let has_color = std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
    let renderer = io::stdout()
        .is_terminal()
        .then(|| if has_color { Renderer::styled() } else { Renderer::plain() });
    let mut output = BufWriter::new(io::stdout().lock());
    let written = findings.iter().try_for_each(|finding| match &renderer {
        Some(renderer) if finding.is_error => writeln!(output, "{}\n", snippet(finding, renderer)),
        _ => writeln!(output, "{finding}"),
    });
    written
        .and_then(|()| output.flush())
        .or_else(|it| if it.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(it) })
}

/// Shows only the line that the finding begins in.
fn snippet(finding: &Finding<'_>, renderer: &Renderer) -> String {
    let line = finding.text.line(finding.place.line);
    let within = |offset: usize| offset.clamp(line.start, line.end) - line.start;
    let marked =
        AnnotationKind::Primary.span(within(finding.bytes.start)..within(finding.bytes.end));
    let source = Snippet::source(&finding.text.written()[line.clone()])
        .path(finding.path)
        .line_start(finding.place.line);
    renderer
        .render(&[Level::ERROR.primary_title(&finding.message).element(source.annotation(marked))])
}

/// It is drawn only on a terminal, and gone when it is dropped.
pub(super) fn progress(doing: &'static str, files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {pos}/{len} files")
        .expect("the template is valid");
    ProgressBar::new(files as u64).with_style(style.progress_chars("=> ")).with_message(doing)
}
