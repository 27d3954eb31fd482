//! Between byte offsets and the protocol's lines and columns.

use crate::{text::Lines, tree::Span};
use lsp_types::{Position, PositionEncodingKind, Range};

/// What a column counts.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The client's first choice. Every client knows UTF-16.
    pub fn choose<'a>(mut offered: impl Iterator<Item = &'a str>) -> Self {
        let known = [Self::Utf8, Self::Utf16, Self::Utf32];
        let by_name = |name| known.into_iter().find(|it| it.name().as_str() == name);
        offered.find_map(by_name).unwrap_or(Self::Utf16)
    }

    pub fn name(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

pub struct Positions<'a> {
    text: &'a str,
    lines: Lines<'a>,
    encoding: Encoding,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str, encoding: Encoding) -> Self {
        Self { text, lines: Lines::of_editor(text), encoding }
    }

    pub fn range(&self, span: &Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn position(&self, offset: u32) -> Position {
        let (line, before) = self.lines.locate(offset);
        let column = match self.encoding {
            Encoding::Utf8 => before.len(),
            Encoding::Utf16 => self.lines.utf16_units(before),
            Encoding::Utf32 => self.lines.characters(before),
        };
        Position::new(line as u32, column as u32)
    }

    /// A column past the end of its line means that end.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let line = self.lines.range(position.line as usize)?;
        let mut column = 0;
        let found = self.text[line.clone()].char_indices().find(|&(_, character)| {
            column += self.encoding.width(character);
            column > position.character
        });
        Some(found.map_or(line.end, |(offset, _)| line.start + offset) as u32)
    }
}
