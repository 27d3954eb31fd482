//! Character and string literals that stand for tokens.

use super::cursor::Cursor;
use crate::source::Error;

/// The letter after a backslash, and the byte that it means.
const ESCAPES: [(u8, u8); 9] = [
    (b'a', 0x07),
    (b'b', 0x08),
    (b'f', 0x0C),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'v', 0x0B),
    (b'\\', b'\\'),
    (b'\'', b'\''),
];

/// Reads `'x'` and gives its value.
pub fn character(cursor: &mut Cursor<'_>) -> Result<u8, Error> {
    let start = cursor.offset();
    let message = match unquote(cursor, "'", "'")?[..] {
        [byte] => return Ok(byte),
        [] => "empty character literal",
        _ => "a character literal holds one byte; write a longer token in double quotes",
    };
    Err(Error::new(start, message))
}

/// Reads `"text"` and gives it as written, with its quotes: to Bison, `"A"` is not `"\x41"`.
pub fn string<'s>(cursor: &mut Cursor<'s>) -> Result<&'s [u8], Error> {
    let start = cursor.offset();
    unquote(cursor, "\"", "\"")?;
    Ok(cursor.since(start))
}

/// Reads `_("text")` and gives `"text"`.
pub fn translatable<'s>(cursor: &mut Cursor<'s>) -> Result<&'s [u8], Error> {
    let start = cursor.offset();
    unquote(cursor, "_(\"", "\")")?;
    let written = cursor.since(start);
    Ok(&written["_(".len()..written.len() - ")".len()])
}

/// The one spelling that Bison gives to all the ways of writing a character.
pub fn spell_character(byte: u8) -> String {
    match ESCAPES.iter().find(|&&(_, meaning)| meaning == byte) {
        Some(&(letter, _)) => format!("'\\{}'", char::from(letter)),
        None if (b' '..=b'~').contains(&byte) => format!("'{}'", char::from(byte)),
        None => format!("'\\{byte:03o}'"),
    }
}

fn unquote(cursor: &mut Cursor<'_>, open: &str, close: &str) -> Result<Vec<u8>, Error> {
    let start = cursor.offset();
    cursor.eat(open);
    let mut value = Vec::new();
    while !cursor.eat(close) {
        let offset = cursor.offset();
        value.push(match cursor.bump() {
            None | Some(b'\n') => {
                let message = format!("this `{open}` is not closed on its line");
                return Err(Error::new(start, message));
            }
            Some(0) => return Err(Error::new(offset, "a literal cannot hold a null byte")),
            Some(b'\\') => escape(cursor).map_err(|message| Error::new(offset, message))?,
            Some(byte) => byte,
        });
    }
    Ok(value)
}

/// Reads what follows a backslash.
fn escape(cursor: &mut Cursor<'_>) -> Result<u8, &'static str> {
    const UNKNOWN: &str = "unknown escape sequence";
    let (radix, digits) = match cursor.peek() {
        Some(b'0'..=b'7') => (8, 1..=3),
        _ => match cursor.bump().ok_or(UNKNOWN)? {
            b'x' => (16, 1..=usize::MAX),
            b'u' => (16, 4..=4),
            b'U' => (16, 8..=8),
            itself @ (b'"' | b'?') => return Ok(itself),
            letter => {
                let known = ESCAPES.iter().find(|&&(known, _)| known == letter);
                return known.map(|&(_, meaning)| meaning).ok_or(UNKNOWN);
            }
        },
    };
    let number = cursor.eat_up_to(*digits.end(), |byte| char::from(byte).is_digit(radix));
    if !digits.contains(&number.len()) {
        return Err("this escape sequence lacks digits");
    }
    match u8::from_str_radix(&String::from_utf8_lossy(number), radix) {
        Ok(0) | Err(_) => Err("an escape sequence must give a byte from 1 to 255"),
        Ok(byte) => Ok(byte),
    }
}
