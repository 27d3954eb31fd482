//! Java that tree-sitter's grammar misreads, respelt so that it does not. Names keep their offsets.

use tree_sitter::Node;

/// `None` if nothing needs it. `root` is the tree of `text`.
pub(super) fn repaired(text: &str, root: Node<'_>) -> Option<String> {
    let bytes = text.as_bytes();
    let node_at = |offset: usize| root.descendant_for_byte_range(offset, offset + 1);
    let is_code = |offset: usize| {
        node_at(offset)
            .is_some_and(|it| !it.kind().ends_with("comment") && !it.kind().ends_with("fragment"))
    };
    let mut patches: Vec<(usize, String)> = Vec::new();

    for close in memchr::memchr_iter(b')', bytes) {
        let after = text[close + 1..].trim_start();
        // `(a.b) - c` is taken for a cast, and `(a) = b` for a syntax error.
        let is_misread = match after.as_bytes().first() {
            _ if root.has_error() && is_assignment(after) => is_code(close),
            Some(b'+' | b'-') => {
                node_at(close).and_then(|it| it.parent()).is_some_and(is_reference_cast)
            }
            _ => false,
        };
        if is_misread {
            patches.extend(parentheses_of_group(bytes, close).map(|it| (it, " ".into())));
        }
    }
    if root.has_error() {
        let respelt = numbers(text).chain(ellipses(text)).chain(alternatives(text));
        patches.extend(respelt.filter(|(start, _)| is_code(*start)));
    }
    let mut repaired = (!patches.is_empty()).then(|| text.to_owned())?;
    for (start, patch) in patches {
        repaired.replace_range(start..start + patch.len(), &patch);
    }
    Some(repaired)
}

fn is_reference_cast(node: Node<'_>) -> bool {
    node.kind() == "cast_expression"
        && node.child_by_field_name("type").is_some_and(|it| it.kind().ends_with("type_identifier"))
}

fn is_assignment(text: &str) -> bool {
    let rest = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>>", ">>", ""]
        .into_iter()
        .find_map(|it| text.strip_prefix(it));
    rest.is_some_and(|it| it.starts_with('=') && !it.starts_with("=="))
}

fn is_of_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$.".contains(&byte) || !byte.is_ascii()
}

/// Those around a name, a field access or an array access, of which the last is at `close`.
fn parentheses_of_group(bytes: &[u8], close: usize) -> impl Iterator<Item = usize> {
    let layers = bytes[..=close].iter().rev().take_while(|&&it| it == b')').count();
    let end = close + 1 - layers;
    let is_of_operand = |it: &u8| is_of_word(*it) || it.is_ascii_whitespace() || b"[]".contains(it);
    let start = end - bytes[..end].iter().rev().take_while(|it| is_of_operand(it)).count();
    let is_group = bytes[..start].ends_with(&b"(".repeat(layers));
    is_group.then(|| (start - layers..start).chain(end..=close)).into_iter().flatten()
}

/// The grammar allows only single underscores in a number, and none after a leading zero.
fn numbers(text: &str) -> impl Iterator<Item = (usize, String)> {
    let words = text.split(|it: char| it.is_ascii() && !is_of_word(it as u8));
    let numbers = words.filter(|it| {
        it.is_ascii()
            && it.trim_start_matches('.').starts_with(|it: char| it.is_ascii_digit())
            && (it.contains("__") || it.starts_with("0_"))
    });
    numbers.filter(|it| !it.ends_with('_')).map(|it| {
        (it.as_ptr().addr() - text.as_ptr().addr(), format!("{:1$}", it.replace('_', ""), it.len()))
    })
}

/// The grammar wants an annotation after the `...` of a parameter, not before. It is left out.
fn ellipses(text: &str) -> impl Iterator<Item = (usize, String)> {
    text.match_indices("...").filter_map(|(end, _)| {
        let mut rest = &text[..end];
        while let Some(before) = rest
            .trim_end()
            .trim_end_matches(|it: char| it.is_ascii() && is_of_word(it as u8))
            .strip_suffix('@')
        {
            rest = before;
        }
        (rest.len() < end).then(|| (rest.len(), " ".repeat(end - rest.len())))
    })
}

/// The grammar has no annotation after the `|` of a `catch`. One without elements is left out.
fn alternatives(text: &str) -> impl Iterator<Item = (usize, String)> {
    text.match_indices('|').filter_map(|(bar, _)| {
        let name = text[bar + 1..].trim_start().strip_prefix('@')?;
        let length = name.bytes().take_while(|&it| is_of_word(it)).count();
        Some((text.len() - name.len() - 1, " ".repeat(1 + length)))
    })
}
