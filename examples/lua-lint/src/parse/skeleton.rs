//! What the parser gets to see of a text: the shape of its tokens, and little else.
//!
//! `print(x, "hi") -- greet` becomes `a(a,"")`. That parses the same way in much less time, as the
//! parser would keep every space and comment, and it hides the bytes that the parser cannot take.

use super::{MAX_NESTING, SyntaxError, lex};
use crate::tree::Span;
use emmylua_parser::LexerConfig;

/// The parser interns nodes of up to three children, and hashes each with all that is below it:
/// quadratic work on `a + b + …`. Two more tokens keep a node, and all above it, from being interned.
const PADDING: &str = " \n";
const PADDING_PERIOD: usize = 64;

pub struct Skeleton<'a> {
    original: &'a str,
    pub text: String,
    /// The parser's tree is no deeper than this.
    pub depth_bound: usize,
    /// For each byte of `text`, where its token is in `original`.
    origins: Vec<Span>,
}

impl<'a> Skeleton<'a> {
    pub fn new(original: &'a str, config: LexerConfig) -> Result<Self, SyntaxError> {
        use emmylua_parser::LuaTokenKind::*;
        let tokens = lex::tokens(original, config)?;
        let room = 2 * tokens.len();
        let (text, origins) = (String::with_capacity(room), Vec::with_capacity(room));
        let mut skeleton = Self { original, text, depth_bound: 0, origins };
        // A `#` at the very start would be taken for a shebang.
        skeleton.push(" ", &(0..0));
        let mut nesting = 0_usize;
        for (number, (kind, span)) in (1_usize..).zip(tokens) {
            match kind {
                TkLeftParen | TkLeftBracket | TkLeftBrace | TkDo | TkIf | TkRepeat | TkFunction => {
                    nesting += 1;
                    skeleton.depth_bound += 3;
                }
                TkRightParen | TkRightBracket | TkRightBrace | TkEnd | TkUntil => {
                    nesting = nesting.saturating_sub(1);
                }
                TkName | TkComma | TkAssign | TkInt | TkFloat => {}
                _ => skeleton.depth_bound += 1,
            }
            if nesting > MAX_NESTING {
                let message = format!("brackets and blocks nest more than {MAX_NESTING} deep");
                return Err(SyntaxError { span, message });
            }
            let shape = match kind {
                TkName => "a",
                TkInt | TkFloat => "nil",
                TkString | TkLongString => "\"\"",
                _ => skeleton.written(&span),
            };
            if number.is_multiple_of(PADDING_PERIOD) {
                skeleton.push(PADDING, &span);
            } else if skeleton
                .text
                .bytes()
                .last()
                .is_some_and(|last| would_fuse(last, shape.as_bytes()[0]))
            {
                skeleton.push(" ", &span);
            }
            skeleton.push(shape, &span);
        }
        Ok(skeleton)
    }

    fn push(&mut self, shape: &str, origin: &Span) {
        self.text.push_str(shape);
        self.origins.resize(self.text.len(), origin.clone());
    }

    /// Where a range of the skeleton is in the original.
    pub fn origin(&self, Span { start, end }: Span) -> Span {
        let at = |offset: u32| &self.origins[(offset as usize).min(self.origins.len() - 1)];
        at(start).start..at(end.saturating_sub(1).max(start)).end
    }

    pub fn written(&self, span: &Span) -> &'a str {
        &self.original[span.start as usize..span.end as usize]
    }
}

/// Whether two tokens need a space to stay two, by the bytes at which they meet.
fn would_fuse(left: u8, right: u8) -> bool {
    let is_symbol =
        |byte| matches!(byte, b'-' | b'.' | b'/' | b':' | b'<' | b'=' | b'>' | b'[' | b'~');
    left.is_ascii_alphabetic() && right.is_ascii_alphabetic() || is_symbol(left) && is_symbol(right)
}
