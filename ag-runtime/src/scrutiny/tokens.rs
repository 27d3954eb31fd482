//! Nodes in a `#[token]`, which have no attributes and are in no survey.

use crate::tree::{FieldKind, NodeKey, NodeType, Store};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn hidden_nodes(store: &Store, nodes: &[NodeKey]) -> Vec<String> {
    let openings = openings(store.node_type(store.root));
    let (mut messages, mut reported) = (Vec::new(), FxHashSet::default());
    for &node in nodes {
        let schema = &store.node_type(node).schema;
        for (number, stored) in store.fields(node) {
            let field = &schema.fields[usize::from(number)];
            let (FieldKind::Token(abilities) | FieldKind::Position(abilities)) = field.kind else {
                continue;
            };
            if field.is_opaque || reported.contains(&(node.kind(), number)) {
                continue;
            }
            let text = || Some(format!("{:?}", abilities.show?(stored.token()?)));
            let holds = if field.hides_nodes {
                "holds nodes".into()
            } else if let Some(name) = text().and_then(|text| shown_in(&text, &openings)) {
                format!("seems to hold a node of the type {name}")
            } else {
                continue;
            };
            reported.insert((node.kind(), number));
            messages.push(format!(
                "the token `{}: {}` of {} (declared at {}) {holds}, which no attribute or \
                 collection reaches\n\
                 help: remove `#[token]`, and derive `Node` for the types on the way; \
                 if that is meant, write `#[token(opaque)]`",
                field.name,
                field.type_name,
                store.describe(node),
                schema.place,
            ));
        }
    }
    messages
}

/// By how a derived `Debug` begins, as `Call { function:` or `Neg(`: the types below `root`.
fn openings(root: &'static NodeType) -> FxHashMap<String, &'static str> {
    let (mut openings, mut seen, mut pending) =
        (FxHashMap::default(), FxHashSet::default(), vec![root]);
    while let Some(node_type) = pending.pop() {
        if !seen.insert(node_type.kind()) {
            continue;
        }
        let schema = &node_type.schema;
        pending.extend(schema.held_types());
        for variant in schema.variants.iter().filter(|it| !it.fields.is_empty()) {
            let opening = match schema.fields[usize::from(variant.fields.start)].name {
                "0" => format!("{}(", variant.name),
                field => format!("{} {{ {field}:", variant.name),
            };
            openings.insert(opening, schema.name);
        }
    }
    openings
}

/// The type of a node that the `Debug` text of a token shows.
fn shown_in(text: &str, openings: &FxHashMap<String, &'static str>) -> Option<&'static str> {
    let text = text
        .replace("\\\\", "")
        .replace("\\\"", "")
        .replace("'\"'", "");
    let is_part_of_a_name = |it: char| it.is_alphanumeric() || it == '_';
    // The token's own variants may well be named like a node's, as `Number(1)` is.
    let (mut own, mut depth) = (None, 0);
    for mut rest in text.split('"').step_by(2) {
        while let Some(start) = rest.find(is_part_of_a_name) {
            depth += nesting(&rest[..start]);
            rest = &rest[start..];
            let (name, after) =
                rest.split_at(rest.find(|it| !is_part_of_a_name(it)).unwrap_or(rest.len()));
            let opening = match after.strip_prefix(" { ") {
                Some(fields) => fields
                    .find(':')
                    .map(|end| &rest[..name.len() + 3 + end + 1]),
                None => after.starts_with('(').then(|| &rest[..=name.len()]),
            };
            let is_inside = own.is_some_and(|own| depth > own);
            if let Some(found) = opening
                .and_then(|it| openings.get(it))
                .filter(|_| is_inside)
            {
                return Some(found);
            }
            if opening.is_some() && !is_inside && !matches!(name, "Some" | "Ok" | "Err") {
                own = Some(depth);
            }
            rest = after;
        }
        depth += nesting(rest);
    }
    None
}

/// How many more brackets `text` opens than it closes.
fn nesting(text: &str) -> isize {
    let count = |brackets: [char; 3]| text.matches(brackets).count() as isize;
    count(['(', '[', '{']) - count([')', ']', '}'])
}
