//! Skips embedded C, C++, D or Java.
//!
//! Like Bison, this takes all four by the lexical rules of C: a brace in a string, a character or
//! a comment does not count, and a backslash joins two lines.

use super::cursor::{Cursor, is_blank};
use crate::source::Error;

/// Skips to the brace that closes the one at `start`, which is already behind the cursor.
pub fn skip_braced(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Error> {
    let mut depth = 1_isize;
    loop {
        match next_significant(cursor)? {
            None => return Err(Error::new(start, "this `{` is never closed")),
            Some(b'}') if depth <= 1 => return Ok(()),
            Some(b'}') => depth -= 1,
            Some(b'{') => depth += 1,
            // `<%` and `%>` are digraphs for braces, but `<<%` is a shift and a remainder.
            Some(b'<') if eat_joined(cursor, "<") => {}
            Some(b'<') if eat_joined(cursor, "%") => depth += 1,
            Some(b'%') if eat_joined(cursor, ">") => depth -= 1,
            Some(_) => {}
        }
    }
}

/// Skips to the `%}` that closes the `%{` at `start`, which is already behind the cursor.
pub fn skip_prologue(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Error> {
    while let Some(byte) = next_significant(cursor)? {
        if byte == b'%' && cursor.eat("}") {
            return Ok(());
        }
    }
    Err(Error::new(start, "this `%{` is never closed by `%}`"))
}

/// The next byte that is in no comment, string or character.
fn next_significant(cursor: &mut Cursor<'_>) -> Result<Option<u8>, Error> {
    loop {
        let start = cursor.offset();
        match cursor.bump() {
            Some(quote @ (b'"' | b'\'')) => skip_quoted(cursor, quote, start)?,
            Some(b'/') if eat_joined(cursor, "*") => skip_block_comment(cursor, start)?,
            Some(b'/') if eat_joined(cursor, "/") => {
                while bump_joined(cursor).is_some_and(|byte| byte != b'\n') {}
            }
            other => return Ok(other),
        }
    }
}

fn skip_quoted(cursor: &mut Cursor<'_>, quote: u8, start: usize) -> Result<(), Error> {
    loop {
        match bump_joined(cursor) {
            None | Some(b'\n') => {
                let message = format!("this `{}` is not closed on its line", char::from(quote));
                return Err(Error::new(start, message));
            }
            Some(b'\\') => _ = bump_joined(cursor),
            Some(byte) if byte == quote => return Ok(()),
            Some(_) => {}
        }
    }
}

fn skip_block_comment(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Error> {
    while let Some(byte) = cursor.bump() {
        if byte == b'*' && eat_joined(cursor, "/") {
            return Ok(());
        }
    }
    Err(Error::new(start, "this comment is never closed"))
}

fn eat_joined(cursor: &mut Cursor<'_>, expected: &str) -> bool {
    skip_line_joins(cursor);
    cursor.eat(expected)
}

fn bump_joined(cursor: &mut Cursor<'_>) -> Option<u8> {
    skip_line_joins(cursor);
    cursor.bump()
}

fn skip_line_joins(cursor: &mut Cursor<'_>) {
    let mut ahead = *cursor;
    while ahead.eat("\\") {
        ahead.eat_while(is_blank);
        if !ahead.eat("\n") {
            return;
        }
        *cursor = ahead;
    }
}
