//! A place in the text that only moves forward.

#[derive(Clone, Copy)]
pub struct Cursor<'s> {
    text: &'s [u8],
    offset: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s [u8]) -> Self {
        Self { text, offset: 0 }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn rest(&self) -> &'s [u8] {
        &self.text[self.offset..]
    }

    pub fn since(&self, start: usize) -> &'s [u8] {
        &self.text[start..self.offset]
    }

    pub fn at_line_start(&self) -> bool {
        matches!(self.since(0), [] | [.., b'\n'])
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    pub fn bump(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.offset += 1)
    }

    /// Moves past `prefix`, if that is what comes next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix.as_bytes());
        if found {
            self.offset += prefix.len();
        }
        found
    }

    pub fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'s [u8] {
        self.eat_up_to(usize::MAX, wanted)
    }

    pub fn eat_up_to(&mut self, most: usize, wanted: impl Fn(u8) -> bool) -> &'s [u8] {
        let start = self.offset;
        let candidates = self.rest().iter().take(most);
        self.offset += candidates.take_while(|&&byte| wanted(byte)).count();
        self.since(start)
    }
}

/// White space other than a line end.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | 0x0B | 0x0C)
}
