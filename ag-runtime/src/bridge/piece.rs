//! A node of the parser's tree, as the user's functions see it.

use super::outline::{At, Outline};
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

/// A node or token of the parser's tree, which the function in `#[syntax(with = ...)]` turns into
/// a value.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub(super) outline: &'a Outline<'a>,
    pub(super) at: At,
}

impl<'a> Piece<'a> {
    /// The name of its kind. It is empty for a child that is absent.
    pub fn kind(self) -> &'a str {
        self.outline.kind(self.at)
    }

    /// Its text, with U+FFFD in place of what is not UTF-8.
    pub fn text(self) -> Cow<'a, str> {
        let bytes = self.bytes();
        // Checking is faster than converting.
        str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
    }

    /// Its text, as it was parsed.
    pub fn bytes(self) -> &'a [u8] {
        self.outline.bytes(self.at)
    }

    /// Where its bytes are in the source.
    pub fn range(self) -> Range<usize> {
        self.outline.entry(self.at).range()
    }

    /// Whether the parser made it up, or it stands for a child that is absent. Then it has no text.
    pub fn is_missing(self) -> bool {
        self.outline.entry(self.at).is_missing()
    }
}

impl fmt::Debug for Piece<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.outline.describe(self.at))
    }
}
