//! The tokens of a text, by the parser's lexer, and the rules of Lua that it does not apply.

use super::SyntaxError;
use crate::{text::BOM, tree::Span};
use emmylua_parser::{LexerConfig, LuaLexer, LuaTokenKind as Kind, Reader};

/// Spaces and comments are left out.
pub fn tokens(text: &str, config: LexerConfig) -> Result<Vec<(Kind, Span)>, SyntaxError> {
    if let Some(cause) = unreadable(text) {
        return Err(SyntaxError { span: 0..0, message: cause.into() });
    }
    let (ascii, mut errors) = (to_ascii(text), Vec::new());
    let lexed = LuaLexer::new(Reader::new(&ascii), config, Some(&mut errors)).tokenize();

    let mut tokens = Vec::with_capacity(lexed.len());
    for token in lexed {
        let (start, end) = (token.range.start_offset, token.range.end_offset());
        let span = start as u32..end as u32;
        let lexer_error = errors.first().filter(|error| start == usize::from(error.range.start()));
        let message = match (token.kind, lexer_error) {
            (Kind::TkUnknown, _) => {
                let character = text[start..].chars().next().unwrap_or_default();
                let span = span.start..span.start + character.len_utf8() as u32;
                let message = format!("unexpected character {character:?}");
                return Err(SyntaxError { span, message });
            }
            (_, Some(error)) => &error.message,
            (Kind::TkString, _) if !has_valid_escapes(&ascii[start..end]) => {
                "this string has an invalid escape sequence"
            }
            (Kind::TkInt | Kind::TkFloat, _) if !has_all_its_digits(&ascii[start..end]) => {
                "malformed number"
            }
            (Kind::TkWhitespace | Kind::TkEndOfLine, _) => continue,
            (Kind::TkShortComment | Kind::TkLongComment, _) => continue,
            (kind, _) => {
                tokens.push((kind, span));
                continue;
            }
        };
        return Err(SyntaxError { span, message: message.into() });
    }
    Ok(tokens)
}

fn unreadable(text: &str) -> Option<&'static str> {
    // Offsets have 32 bits, and a skeleton can be longer than its text.
    if text.len() >= 1 << 30 {
        return Some("the file is too large: the limit is 1 GiB");
    }
    let mut start = text.chars();
    match (start.next()?, start.next()?) {
        ('#', _) => None,
        ('\u{ff}', '\u{fe}') | ('\u{fe}', '\u{ff}') | ('\0', _) | (_, '\0') => {
            Some("the file looks like UTF-16 or UTF-32, which Lua cannot read: save it as UTF-8")
        }
        ('\x1b', 'L') => Some("this is compiled Lua, not source text"),
        _ => None,
    }
}

/// The lexer stops at a NUL, and knows no byte-order mark, form feed or vertical tab.
fn to_ascii(text: &str) -> String {
    let code = text.strip_prefix(BOM).unwrap_or(text);
    let shebang = match code.starts_with('#') {
        true => code.find(['\r', '\n']).unwrap_or(code.len()),
        false => 0,
    };
    let mut bytes = vec![b' '; text.len() - code.len() + shebang];
    bytes.extend(code[shebang..].bytes().map(|byte| match byte {
        b'\x0b' | b'\x0c' => b' ',
        0 | 0x80.. => b'$',
        _ => byte,
    }));
    String::from_utf8(bytes).expect("only ASCII is left")
}

fn has_valid_escapes(mut string: &str) -> bool {
    while let Some((_, escape)) = string.split_once('\\') {
        let digits = |text: &str, radix, most| {
            let count = text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
            (count, u32::from_str_radix(&text[..count], radix).unwrap_or(u32::MAX))
        };
        let is_valid = match escape.as_bytes() {
            [b'x', ..] => digits(&escape[1..], 16, 2).0 == 2,
            [b'0'..=b'9', ..] => digits(escape, 10, 3).1 <= 255,
            [b'u', b'{', ..] => {
                let (count, value) = digits(&escape[2..], 16, usize::MAX);
                value < 1 << 31 && escape[2 + count..].starts_with('}')
            }
            [letter, ..] => b"abfnrtvz\\\"'\r\n".contains(letter),
            [] => false,
        };
        if !is_valid {
            return false;
        }
        string = &escape[1..];
    }
    true
}

/// The lexer lets `0x` and `1e` pass.
fn has_all_its_digits(number: &str) -> bool {
    let (number, exponent_marks) = match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&number[2..], ['p', 'P']),
        _ => (number, ['e', 'E']),
    };
    number.split(exponent_marks).all(|part| part.contains(|c: char| c.is_ascii_hexdigit()))
}
