//! Messages on a stream of bytes. A damaged one costs at most itself.

use serde_json::Value;
use std::io::{self, BufRead, Read, Write};

/// The next message, or why it is not JSON. `None` at the end of the stream.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<serde_json::Result<Value>>> {
    let Some(length) = read_header(input)? else {
        return Ok(None);
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&mend(&body)))))
}

pub fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// Passes over all else, such as the rest of a body that was longer than it said.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    for line in input.split(b'\n') {
        let line = String::from_utf8_lossy(&line?).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
    Ok(None)
}

/// Editors send buffers as they are. Each byte that is not UTF-8, and each half of a surrogate
/// pair that lacks the other, becomes a `$`: one column in any encoding, and no token of Lua.
fn mend(body: &[u8]) -> String {
    let chunks = body.utf8_chunks();
    let text: String =
        chunks.map(|it| it.valid().to_owned() + &"$".repeat(it.invalid().len())).collect();
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();

    let (mut mended, mut rest) = (String::new(), text.as_str());
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let (kept, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (&rest[..12], 12),
            (Some(0xd800..0xe000), _) => ("$", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended += kept;
        rest = &rest[length..];
    }
    mended + rest
}
