//! The text of a source file: its encoding, its Unicode escapes (§3.3), and its lines (§3.4).

use std::{borrow::Cow, ops::Range, sync::OnceLock};

/// The characters of a source file.
pub struct Text {
    written: String,
    line_starts: OnceLock<Vec<usize>>,
    /// The text with its escapes translated, if it has any or has a lone CR.
    translated: Option<String>,
    /// Offsets in the translated and the written text that correspond, one pair after each escape.
    shifts: Vec<(usize, usize)>,
}

/// A line and a column, both from 1. The column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Text {
    /// Reads UTF-8, with or without a byte order mark. A byte that is no part of it is read as Latin-1.
    pub fn decode(bytes: &[u8]) -> Self {
        let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let written = str::from_utf8(bytes).map(String::from).unwrap_or_else(|_| {
            let chunks = bytes.utf8_chunks();
            chunks
                .flat_map(|it| {
                    it.valid().chars().chain(it.invalid().iter().map(|&byte| char::from(byte)))
                })
                .collect()
        });
        let (translated, shifts) = translate(&written);
        let translated = if let Cow::Owned(changed) = translated { Some(changed) } else { None };
        Self { written, line_starts: OnceLock::new(), translated, shifts }
    }

    /// The text as it was written.
    pub fn written(&self) -> &str {
        &self.written
    }

    /// What the parser reads, and what spans refer to.
    pub fn translated(&self) -> &str {
        self.translated.as_deref().unwrap_or(&self.written)
    }

    /// The bytes of the written text that a span stands for.
    pub(crate) fn written_range(&self, span: &Range<u32>) -> Range<usize> {
        let offset = |translated: u32| {
            let translated = translated as usize;
            let before = self.shifts.partition_point(|&(it, _)| it <= translated);
            let (from, to) = before.checked_sub(1).map_or((0, 0), |it| self.shifts[it]);
            self.written.floor_char_boundary(to + translated - from)
        };
        offset(span.start)..offset(span.end)
    }

    pub(crate) fn place(&self, span: &Range<u32>) -> Place {
        let offset = self.written_range(span).start;
        let line = self.line_starts().partition_point(|&it| it <= offset);
        Place {
            line,
            column: self.written[self.line_starts()[line - 1]..offset].chars().count() + 1,
        }
    }

    /// The bytes of a line of the written text, without its end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start = self.line_starts().get(line - 1).copied().unwrap_or(self.written.len());
        start..self.written[start..].find(['\n', '\r']).map_or(self.written.len(), |it| start + it)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.written.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&it| !bytes[it..].starts_with(b"\r\n"));
            [0].into_iter().chain(ends.map(|it| it + 1)).collect()
        })
    }
}

/// NUL and lone surrogates cannot be given to the parser, so they stay escapes, with a single `u`.
fn translate(written: &str) -> (Cow<'_, str>, Vec<(usize, usize)>) {
    let bytes = written.as_bytes();
    let (mut translated, mut shifts, mut copied) = (String::new(), Vec::new(), 0);
    for at in memchr::memchr2_iter(b'\\', b'\r', bytes) {
        let (replacement, end) = match escape_at(bytes, at) {
            _ if at < copied => continue,
            _ if bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') => ("\n".into(), at + 1),
            None => continue,
            Some((unit, end)) => {
                let next = escape_at(bytes, end);
                match (
                    char::decode_utf16([unit].into_iter().chain(next.map(|it| it.0))).next(),
                    next,
                ) {
                    (Some(Ok(pair)), Some((_, end))) if pair.len_utf16() == 2 => {
                        (pair.to_string(), end)
                    }
                    (Some(Ok('\r')), _) => ("\n".into(), end),
                    (Some(Ok(single)), _) if single != '\0' => (single.to_string(), end),
                    _ => (format!("\\u{unit:04x}"), end),
                }
            }
        };
        translated.push_str(&written[copied..at]);
        translated.push_str(&replacement);
        shifts.push((translated.len(), end));
        copied = end;
    }
    if shifts.is_empty() {
        (written.into(), shifts)
    } else {
        ((translated + &written[copied..]).into(), shifts)
    }
}

/// The code unit of the Unicode escape that begins at `at`, and where it ends.
fn escape_at(bytes: &[u8], at: usize) -> Option<(u16, usize)> {
    let rest = bytes.get(at..)?.strip_prefix(b"\\").filter(|it| it.starts_with(b"u"))?;
    let is_escaped = bytes[..at].iter().rev().take_while(|&&it| it == b'\\').count() % 2 == 1;
    let letters = rest.iter().take_while(|&&it| it == b'u').count();
    let digits = rest
        .get(letters..letters + 4)
        .filter(|it| !is_escaped && it.iter().all(u8::is_ascii_hexdigit))?;
    Some((u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?, at + letters + 5))
}
