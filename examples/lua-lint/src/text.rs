//! From bytes to text, and from offsets to lines and columns.

use std::ops::Range;

/// The text of a Lua file, without its byte-order mark.
///
/// Lua allows any bytes in strings and comments. A file that is not UTF-8 is read as Latin-1,
/// so that each byte is one character and takes one column.
pub fn decode(mut bytes: Vec<u8>) -> String {
    if bytes.starts_with(BOM.as_bytes()) {
        bytes.drain(..BOM.len());
    }
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}

pub(crate) const BOM: &str = "\u{feff}";

/// A text, and where each of its lines starts.
pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    /// Lines as Lua counts them.
    pub fn of_lua(text: &'a str) -> Self {
        Self::new(text, &[b"\r\n", b"\n\r"])
    }

    /// Lines as the language server protocol counts them.
    pub fn of_editor(text: &'a str) -> Self {
        Self::new(text, &[b"\r\n"])
    }

    /// A line ends at one of `pairs`, or else at a single CR or LF.
    fn new(text: &'a str, pairs: &[&[u8; 2]]) -> Self {
        let mut starts = vec![0];
        let mut rest = text.as_bytes();
        while let Some(end) = memchr::memchr2(b'\r', b'\n', rest) {
            let is_pair = pairs.iter().any(|pair| rest[end..].starts_with(*pair));
            rest = &rest[end + 1 + usize::from(is_pair)..];
            starts.push(text.len() - rest.len());
        }
        Self { text, starts }
    }

    /// The line that holds `offset`, from 0, and its text before `offset`.
    pub fn locate(&self, offset: u32) -> (usize, &'a str) {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        (line, &self.text[self.starts[line]..offset])
    }

    /// The bytes of a line, without its ending.
    pub fn range(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.starts.get(line)?;
        let end = self.starts.get(line + 1).map_or(self.text.len(), |&end| end);
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }
}
