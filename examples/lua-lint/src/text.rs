//! From bytes to text, and from offsets to lines and columns.

use std::ops::{Range, RangeInclusive};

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
    /// Where the bytes are that continue a character. With these, a column takes no time in
    /// proportion to its line, which may hold any number of findings.
    continuations: Vec<usize>,
    /// Where the characters start that take two units of UTF-16.
    pairs: Vec<usize>,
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

    /// A line ends at one of `endings`, or else at a single CR or LF.
    fn new(text: &'a str, endings: &[&[u8; 2]]) -> Self {
        let mut starts = vec![0];
        let mut rest = text.as_bytes();
        while let Some(end) = memchr::memchr2(b'\r', b'\n', rest) {
            let is_pair = endings.iter().any(|pair| rest[end..].starts_with(*pair));
            rest = &rest[end + 1 + usize::from(is_pair)..];
            starts.push(text.len() - rest.len());
        }
        let searched = if text.is_ascii() { "" } else { text };
        let offsets = |bytes: RangeInclusive<u8>| {
            let found = searched.bytes().enumerate().filter(|(_, byte)| bytes.contains(byte));
            found.map(|(offset, _)| offset).collect()
        };
        Self { text, starts, continuations: offsets(0x80..=0xbf), pairs: offsets(0xf0..=0xff) }
    }

    /// The line that holds `offset`, from 0, and its bytes before `offset`.
    pub fn locate(&self, offset: u32) -> (usize, Range<usize>) {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        (line, self.starts[line]..offset)
    }

    pub fn characters(&self, bytes: Range<usize>) -> usize {
        bytes.len() - count_within(&self.continuations, &bytes)
    }

    pub fn utf16_units(&self, bytes: Range<usize>) -> usize {
        count_within(&self.pairs, &bytes) + self.characters(bytes)
    }

    /// The bytes of a line, without its ending.
    pub fn range(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.starts.get(line)?;
        let end = self.starts.get(line + 1).map_or(self.text.len(), |&end| end);
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }
}

fn count_within(sorted: &[usize], range: &Range<usize>) -> usize {
    sorted.partition_point(|&it| it < range.end) - sorted.partition_point(|&it| it < range.start)
}
