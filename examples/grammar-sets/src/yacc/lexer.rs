//! Cuts a grammar file into tokens. The epilogue is not looked at.

use super::cursor::{Cursor, is_blank};
use super::directive::Directive;
use super::{code, literal};
use crate::source::Error;

#[derive(Debug)]
pub struct Token<'s> {
    pub kind: Kind<'s>,
    pub offset: usize,
    pub text: &'s [u8],
}

#[derive(Debug, PartialEq)]
pub enum Kind<'s> {
    Identifier,
    Character(u8),
    /// As written, with its quotes.
    String(&'s [u8]),
    /// The string in `_("...")`.
    Translatable(&'s [u8]),
    Number(i32),
    Directive(Directive),
    /// `<type>`
    Tag,
    /// `[name]`
    Label,
    /// `{ ... }`
    Code,
    /// `%?{ ... }`
    Predicate,
    /// `%{ ... %}`
    Prologue,
    /// The first `%%`.
    Separator,
    Colon,
    Semicolon,
    Bar,
    Equals,
    /// The second `%%`, or the end of the file.
    End,
    /// Left for the parser to report, so that an earlier mistake of syntax comes first.
    Invalid(Error),
}

/// The last token, and no other, is [`Kind::End`] or [`Kind::Invalid`].
pub fn tokenize(text: &[u8]) -> Vec<Token<'_>> {
    let mut cursor = Cursor::new(text);
    let mut tokens = Vec::new();
    let mut in_rules = false;
    loop {
        let skipped = skip_trivia(&mut cursor);
        let offset = cursor.offset();
        let kind = match skipped.and_then(|()| scan(&mut cursor)) {
            Ok(Kind::Separator) if in_rules => Kind::End,
            Ok(kind) => kind,
            Err(error) => Kind::Invalid(error),
        };
        in_rules |= kind == Kind::Separator;
        let is_last = matches!(kind, Kind::End | Kind::Invalid(_));
        let text = cursor.since(offset);
        tokens.push(Token { kind, offset, text });
        if is_last {
            return tokens;
        }
    }
}

impl Token<'_> {
    /// How a message refers to this token.
    pub fn describe(&self) -> String {
        match self.kind {
            Kind::End if self.text.is_empty() => "the end of the file".into(),
            Kind::Code | Kind::Predicate | Kind::Prologue => "code".into(),
            Kind::Tag => "a type tag".into(),
            Kind::Label => "a name in brackets".into(),
            _ => format!("`{}`", String::from_utf8_lossy(self.text)),
        }
    }
}

fn skip_trivia(cursor: &mut Cursor<'_>) -> Result<(), Error> {
    loop {
        // Yacc allowed commas between names, and Bison takes them for white space.
        cursor.eat_while(|byte| is_blank(byte) || matches!(byte, b'\n' | b','));
        let start = cursor.offset();
        if cursor.eat("//") || (cursor.at_line_start() && cursor.eat("#line ")) {
            cursor.eat_while(|byte| byte != b'\n');
        } else if cursor.eat("/*") {
            while !cursor.eat("*/") {
                let unclosed = || Error::new(start, "this comment is never closed");
                cursor.bump().ok_or_else(unclosed)?;
            }
        } else {
            return Ok(());
        }
    }
}

fn scan<'s>(cursor: &mut Cursor<'s>) -> Result<Kind<'s>, Error> {
    let start = cursor.offset();
    let rest = cursor.rest();
    match rest {
        [] => Ok(Kind::End),
        [b'\'', ..] => literal::character(cursor).map(Kind::Character),
        [b'"', ..] => literal::string(cursor).map(Kind::String),
        [b'_', b'(', b'"', ..] => literal::translatable(cursor).map(Kind::Translatable),
        [b'0'..=b'9', ..] => number(cursor).map(Kind::Number),
        _ if eat_identifier(cursor) => Ok(Kind::Identifier),
        _ => match cursor.bump() {
            Some(b':') => Ok(Kind::Colon),
            Some(b';') => Ok(Kind::Semicolon),
            Some(b'|') => Ok(Kind::Bar),
            Some(b'=') => Ok(Kind::Equals),
            Some(b'%') => after_percent(cursor, start),
            Some(b'{') => code::skip_braced(cursor, start).map(|()| Kind::Code),
            Some(b'<') => skip_tag(cursor, start).map(|()| Kind::Tag),
            Some(b'[') => skip_label(cursor, start).map(|()| Kind::Label),
            _ => Err(Error::new(start, stray(rest))),
        },
    }
}

fn after_percent<'s>(cursor: &mut Cursor<'s>, start: usize) -> Result<Kind<'s>, Error> {
    if cursor.eat("%") {
        return Ok(Kind::Separator);
    }
    if cursor.eat("{") {
        return code::skip_prologue(cursor, start).map(|()| Kind::Prologue);
    }
    if cursor.eat("?") {
        cursor.eat_while(|byte| is_blank(byte) || byte == b'\n');
        let brace = cursor.offset();
        if !cursor.eat("{") {
            return Err(Error::new(brace, "expected `{` after `%?`"));
        }
        return code::skip_braced(cursor, brace).map(|()| Kind::Predicate);
    }
    let name = String::from_utf8_lossy(cursor.eat_while(is_in_identifier));
    match Directive::named(&name) {
        Some(directive) => Ok(Kind::Directive(directive)),
        None if name.is_empty() => Err(Error::new(start, stray(b"%"))),
        None => Err(Error::new(start, format!("unknown directive `%{name}`"))),
    }
}

fn eat_identifier(cursor: &mut Cursor<'_>) -> bool {
    !matches!(cursor.peek(), Some(b'0'..=b'9' | b'-'))
        && !cursor.eat_while(is_in_identifier).is_empty()
}

fn is_in_identifier(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-')
}

fn number(cursor: &mut Cursor<'_>) -> Result<i32, Error> {
    let start = cursor.offset();
    let word = cursor.eat_while(|byte| byte != b'-' && is_in_identifier(byte));
    let word = String::from_utf8_lossy(word);
    let parsed = match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => i32::from_str_radix(digits, 16),
        None => word.parse(),
    };
    parsed.map_err(|_| Error::new(start, format!("`{word}` is not a valid number or name")))
}

fn skip_tag(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Error> {
    let mut depth = 1_usize;
    while depth > 0 {
        match cursor.bump() {
            None => return Err(Error::new(start, "this `<` is never closed")),
            Some(b'-') => _ = cursor.eat(">"),
            Some(b'<') => depth += 1,
            Some(b'>') => depth -= 1,
            Some(_) => {}
        }
    }
    Ok(())
}

fn skip_label(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Error> {
    skip_trivia(cursor)?;
    let is_named = eat_identifier(cursor);
    skip_trivia(cursor)?;
    if is_named && cursor.eat("]") {
        return Ok(());
    }
    Err(Error::new(start, "expected one name and `]` after `[`"))
}

/// The message for text that begins no token.
fn stray(rest: &[u8]) -> String {
    let first = rest.utf8_chunks().next();
    match first.and_then(|chunk| chunk.valid().chars().next()) {
        Some('\0') => "unexpected null byte; if this file is text, save it as UTF-8".into(),
        Some(character) => format!("unexpected character {character:?}"),
        None => format!("unexpected byte {:#04X}", rest[0]),
    }
}
