//! From text to a [`File`], by way of `emmylua_parser`.

mod convert;
mod cursor;
mod lex;
mod skeleton;

use crate::tree::{File, Span};
use cursor::Cursor;
use emmylua_parser::{LuaFeaturesSet, LuaLanguageLevel, LuaParser, ParserConfig};
use skeleton::Skeleton;
use std::{collections::HashMap, fmt, sync::Arc};

/// How deep brackets and blocks may nest. Lua itself stops at 200.
pub const MAX_NESTING: usize = 500;

/// The first place where a text is not Lua.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The bytes at fault.
    pub span: Span,
    /// What is wrong with them.
    pub message: String,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// Parses `text` as the file at `path`.
pub fn parse(path: &str, text: Arc<str>) -> Result<File, SyntaxError> {
    let skeleton = Skeleton::new(&text, config().lexer_config())?;
    let stack = stack_for(skeleton.depth_bound).ok_or_else(|| SyntaxError {
        span: 0..0,
        message: "the file is too large: it has too many operators and brackets".into(),
    })?;
    let main = stacker::maybe_grow(stack, stack, || {
        let syntax = LuaParser::parse(&skeleton.text, config());
        // Later errors are mostly echoes of the first one.
        if let Some(error) = syntax.get_errors().first() {
            let span = skeleton.origin(error.range.start().into()..error.range.end().into());
            let message = reword(&error.message, skeleton.written(&span));
            return Err(SyntaxError { span, message });
        }
        Ok(convert::main(Cursor::new(syntax.get_red_root().green(), &skeleton, 0)))
    })?;
    Ok(File { path: path.into(), main, text })
}

fn config() -> ParserConfig<'static> {
    let (extensions, doc_comments) = (LuaFeaturesSet::default(), false);
    ParserConfig::new(LuaLanguageLevel::Lua54, None, HashMap::new(), extensions, doc_comments)
}

/// Parsing, converting and dropping all recurse, also along `a + b + …`, which Lua does not limit.
/// The stack is only reserved: pages that are never reached cost nothing.
fn stack_for(depth: usize) -> Option<usize> {
    const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 8 << 10 } else { 1 << 10 };
    const MOST_BYTES: u64 = 16 << 30;
    (depth + 256).checked_mul(BYTES_PER_LEVEL).filter(|&bytes| bytes as u64 <= MOST_BYTES)
}

/// Puts what the user wrote in place of the parser's name for it, such as `'TkComma'`.
fn reword(message: &str, written: &str) -> String {
    let Some((before, rest)) = message.split_once("'Tk") else {
        return message.into();
    };
    let after = rest.trim_start_matches(char::is_alphanumeric);
    let written: String = written.chars().take_while(|c| !c.is_control()).take(20).collect();
    format!("{before}'{written}{after}")
}
