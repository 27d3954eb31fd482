//! What literals denote, §3.10.

use super::{constant::Constant, tokens::Primitive};
use ag_runtime::bridge::Piece;

/// `None` for a number out of range, and for a character literal that is not one character.
pub(super) fn value_of(literal: Piece<'_>) -> Option<Constant> {
    let text = literal.text();
    match literal.kind() {
        "true" => Some(Constant::Boolean(true)),
        "false" => Some(Constant::Boolean(false)),
        "string_literal" => Some(Constant::string(String::from_utf16_lossy(&string(&text)?))),
        "character_literal" => match unescape(text.get(1..text.len().checked_sub(1)?)?)?[..] {
            [unit] => Some(Constant::Integer(Primitive::Char, unit.into())),
            _ => None,
        },
        "decimal_floating_point_literal" | "hex_floating_point_literal" => floating(&plain(&text)),
        _ => integer(&plain(&text)),
    }
}

fn plain(number: &str) -> String {
    number.chars().filter(|&it| it != '_').map(|it| it.to_ascii_lowercase()).collect()
}

fn integer(text: &str) -> Option<Constant> {
    let (text, primitive, bits) = match text.strip_suffix('l') {
        Some(digits) => (digits, Primitive::Long, 64),
        None => (text, Primitive::Int, 32),
    };
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', b'b', ..] => (&text[2..], 2),
        [b'0', _, ..] => (&text[1..], 8),
        _ => (text, 10),
    };
    let value = u128::from_str_radix(digits, radix).ok()?;
    // The decimal limit is one more than the greatest value, for the sake of its negation.
    let limit = if radix == 10 { 1 << (bits - 1) } else { (1 << bits) - 1 };
    (value <= limit)
        .then_some(Constant::Integer(Primitive::Long, value as i64))?
        .converted_to(primitive)
}

fn floating(text: &str) -> Option<Constant> {
    let primitive = if text.ends_with('f') { Primitive::Float } else { Primitive::Double };
    let text = text.strip_suffix(['f', 'd']).unwrap_or(text);
    let value = match text.strip_prefix("0x") {
        Some(hexadecimal) => {
            let (mantissa, exponent) = hexadecimal.split_once('p')?;
            let fraction = mantissa.split_once('.').map_or(0, |(_, digits)| digits.len());
            let digits = mantissa.chars().filter_map(|it| it.to_digit(16));
            let mantissa = digits.fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
            let exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction as f64;
            // In two steps, as the factor alone may be out of range.
            let half = (exponent / 2.0).floor();
            mantissa * half.exp2() * (exponent - half).exp2()
        }
        None if primitive == Primitive::Float => text.parse::<f32>().ok()?.into(),
        None => text.parse().ok()?,
    };
    value
        .is_finite()
        .then_some(Constant::Floating(Primitive::Double, value))?
        .converted_to(primitive)
}

fn string(text: &str) -> Option<Vec<u16>> {
    let Some(block) = text.strip_prefix("\"\"\"") else {
        let content = text.strip_prefix('"')?.strip_suffix('"')?;
        return unescape(content).filter(|_| !content.contains('\n'));
    };
    // §3.10.6: the last line counts toward the indentation even if it is blank.
    let lines: Vec<&str> = block.strip_suffix("\"\"\"")?.split('\n').skip(1).collect();
    let significant = lines.iter().filter(|it| !it.trim().is_empty()).chain(lines.last());
    let indentation = significant.map(|it| it.len() - it.trim_start().len()).min()?;
    let stripped = lines.iter().map(|it| it.get(indentation..).unwrap_or_default().trim_end());
    unescape(&stripped.collect::<Vec<_>>().join("\n"))
}

/// §3.10.7. The only Unicode escapes that are left here stand for NUL and for lone surrogates.
fn unescape(text: &str) -> Option<Vec<u16>> {
    let mut units = Vec::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, escape)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let (unit, length) = match *escape.as_bytes().first()? {
            b'\n' => (None, 1),
            b'u' => (Some(u16::from_str_radix(escape.get(1..5)?, 16).ok()?), 5),
            first @ b'0'..=b'7' => {
                let most = if first <= b'3' { 3 } else { 2 };
                let length =
                    escape.bytes().take(most).take_while(|it| (b'0'..=b'7').contains(it)).count();
                (Some(u16::from_str_radix(&escape[..length], 8).ok()?), length)
            }
            letter => {
                let place = b"btnfrs\"'\\".iter().position(|&it| it == letter)?;
                (Some(b"\x08\t\n\x0c\r \"'\\"[place].into()), 1)
            }
        };
        units.extend(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    Some(units)
}
