//! The parts of the protocol that this server reads, and its errors.
//!
//! Each type asks only for what is used. A URI is a name, kept as the client spelt it: editors
//! differ in what they escape.

use lsp_types::{Position, Range};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Deserialize)]
pub struct Document {
    pub uri: String,
    /// Given back as it came.
    #[serde(default)]
    pub version: Value,
    pub text: Option<String>,
}

/// A document was opened, changed or closed.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Event {
    pub text_document: Document,
    #[serde(default)]
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Change {
    pub range: Option<Value>,
    pub text: String,
}

/// A question about a place in a document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Question {
    pub text_document: Document,
    pub position: Position,
    /// Only for references.
    #[serde(default)]
    pub context: Value,
}

#[derive(Serialize)]
pub struct Location {
    pub uri: String,
    pub range: Range,
}

/// Why a message was not acted on.
#[derive(Serialize)]
pub struct Failure {
    code: i32,
    pub message: String,
}

#[derive(Clone, Copy)]
pub enum Fault {
    NotJson = -32700,
    InvalidRequest = -32600,
    UnknownMethod = -32601,
    InvalidParameters = -32602,
    Internal = -32603,
    NotInitialized = -32002,
}

impl Fault {
    pub fn because(self, cause: impl ToString) -> Failure {
        Failure { code: self as i32, message: cause.to_string() }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Fault::InvalidParameters.because(error)
    }
}

impl From<ag_runtime::Error> for Failure {
    fn from(error: ag_runtime::Error) -> Self {
        Fault::Internal.because(error)
    }
}

impl Failure {
    /// Keeps a panic, such as one in another crate's check, to the message that caused it.
    pub fn contain<T>(work: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        let panicked = |_| Err(Fault::Internal.because("lua-lint panicked: see its log"));
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked)
    }

    /// For what has no reply to carry it. Editors keep this stream, unless they have closed it.
    pub fn log(&self, subject: &str) {
        use std::io::Write;
        writeln!(std::io::stderr(), "lua-lint: {subject}: {}", self.message).ok();
    }
}
