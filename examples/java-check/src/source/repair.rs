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
        if is_misread && let Some(open) = opening_of_group(bytes, close) {
            patches.extend([(open, " ".into()), (close, " ".into())]);
        }
    }
    if root.has_error() {
        patches.extend(numbers(text).chain(ellipses(text)).filter(|(start, _)| is_code(*start)));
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

/// The `(` before a name, a field access or an array access that ends at `close`.
fn opening_of_group(bytes: &[u8], close: usize) -> Option<usize> {
    let open = bytes[..close]
        .iter()
        .rposition(|&it| !is_of_word(it) && !it.is_ascii_whitespace() && !b"[]".contains(&it))?;
    (bytes[open] == b'(').then_some(open)
}

/// The grammar allows only single underscores in a number, and none after a leading zero.
fn numbers(text: &str) -> impl Iterator<Item = (usize, String)> {
    let words = text.split(|it: char| it.is_ascii() && !is_of_word(it as u8));
    let numbers = words.filter(|it| {
        it.is_ascii()
            && it.starts_with(|it: char| it.is_ascii_digit())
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
