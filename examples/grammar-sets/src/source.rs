//! The text of a file, and mistakes placed in it.

use std::fmt;

/// A file without its byte-order mark, with `\n` for each line end.
///
/// It stays bytes, since comments and actions may be in any encoding that extends ASCII.
pub struct Source(Vec<u8>);

/// A mistake at a byte offset of a [`Source`].
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    offset: usize,
    message: String,
}

/// A mistake in a grammar file. It displays as `LINE:COLUMN: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// What is wrong.
    pub message: String,
}

impl Source {
    pub fn decode(file: &[u8]) -> Self {
        let mut text = match file {
            [0xEF, 0xBB, 0xBF, rest @ ..] => rest.to_vec(),
            [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
            [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
            _ => file.to_vec(),
        };
        if text.contains(&b'\n') {
            let lines = text.split(|&byte| byte == b'\n');
            let lines = lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line));
            text = lines.collect::<Vec<_>>().join(&b'\n');
        } else {
            let returns = text.iter_mut().filter(|byte| **byte == b'\r');
            returns.for_each(|byte| *byte = b'\n');
        }
        Self(text)
    }

    pub fn text(&self) -> &[u8] {
        &self.0
    }

    pub fn locate(&self, Error { offset, message }: Error) -> Diagnostic {
        let before = String::from_utf8_lossy(&self.0[..offset]);
        Diagnostic {
            line: 1 + before.matches('\n').count(),
            column: 1 + before.chars().rev().take_while(|&c| c != '\n').count(),
            message,
        }
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<u8> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units).into_bytes()
}

impl Error {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { offset, message }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for Diagnostic {}
