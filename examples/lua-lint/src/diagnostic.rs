//! Findings and syntax errors with their places in the text, ready to be shown.

use crate::{Code, SyntaxError, span_of, tree::*};
use ag_runtime::prelude::*;

/// A [`Finding`](crate::Finding) or a [`SyntaxError`] at a place in one version of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Where it is.
    pub span: Span,
    /// What kind of thing is wrong.
    pub code: Code,
    /// One line for the user.
    pub message: String,
    /// Another place that explains it, and a label for that place.
    pub related: Option<(Span, &'static str)>,
}

impl From<SyntaxError> for Diagnostic {
    fn from(SyntaxError { span, message }: SyntaxError) -> Self {
        Self { span, code: Code::SYNTAX_ERROR, message, related: None }
    }
}

impl FileRef<'_> {
    /// This file's findings, sorted by place and then by code.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let place = |id: AnyId| span_of(self.at(id)).unwrap_or_default();
        let mut diagnostics = Vec::from_iter(self.findings().iter().map(|finding| Diagnostic {
            span: place(finding.node),
            code: finding.code,
            message: finding.message.clone(),
            related: finding.related.map(|(id, label)| (place(id), label)),
        }));
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.code));
        diagnostics
    }
}
