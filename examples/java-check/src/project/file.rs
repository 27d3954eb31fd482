//! One source file, and what is said about a place in it.

use crate::{
    source::{self, Parsed, Place, SyntaxProblem, Text},
    syntax::{Span, Unit},
};
use std::{fmt, io, ops::Range, path::Path};

/// A file that has been parsed, and is in no project yet.
pub struct SourceFile {
    pub(super) file: File,
    pub(super) unit: Unit,
}

pub(super) struct File {
    pub path: String,
    pub text: Text,
    syntax_problems: Vec<SyntaxProblem>,
}

/// An error or a fact, at a place in a file.
pub struct Finding<'p> {
    /// The file.
    pub path: &'p str,
    /// Its text.
    pub text: &'p Text,
    /// Where the finding begins.
    pub place: Place,
    /// The bytes of the written text that it is about.
    pub bytes: Range<usize>,
    /// Whether it is an error.
    pub is_error: bool,
    /// What was found.
    pub message: String,
}

impl SourceFile {
    /// Parses the content of a file. That it could not be read becomes its one error.
    pub fn parse(path: String, content: Result<&[u8], &io::Error>) -> Self {
        let stem = Path::new(&path).file_stem().unwrap_or_default().to_string_lossy();
        let text = Text::decode(content.unwrap_or_default());
        let Parsed { unit, problems } = match content {
            Ok(_) => source::parse(text.translated(), &stem),
            Err(error) => Parsed::unreadable(&stem, error),
        };
        Self { file: File { path, text, syntax_problems: problems }, unit }
    }
}

impl File {
    /// Its syntax errors and what attributes have found, in order.
    pub fn findings(
        &self,
        are_errors: bool,
        found: Result<Vec<(Span, String)>, ag_runtime::Error>,
    ) -> Vec<Finding<'_>> {
        let finding = |span: &Span, is_error, message| Finding {
            path: &self.path,
            text: &self.text,
            place: self.text.place(span),
            bytes: self.text.written_range(span),
            is_error,
            message,
        };
        let mut findings: Vec<_> = self
            .syntax_problems
            .iter()
            .map(|it| finding(&it.span, true, it.message.clone()))
            .collect();
        // A parser that recovers may stumble several times over one mistake.
        findings.dedup_by_key(|it| it.place.line);
        match found {
            Ok(found) => findings.extend(
                found.into_iter().map(|(span, message)| finding(&span, are_errors, message)),
            ),
            Err(failure) => findings.push(finding(
                &(0..0),
                true,
                format!("the file could not be checked: {failure}"),
            )),
        }
        findings
            .sort_by(|left, right| (left.place, &left.message).cmp(&(right.place, &right.message)));
        findings
    }
}

/// One line: `PATH:LINE:COL: error: message`, or a fact without the `error: `.
impl fmt::Display for Finding<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, place: Place { line, column }, is_error, message, .. } = self;
        write!(
            formatter,
            "{path}:{line}:{column}: {}{message}",
            if *is_error { "error: " } else { "" }
        )
    }
}
