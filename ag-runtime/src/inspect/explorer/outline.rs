//! The tree as the page lists it: with rewrites, and with the higher-order nodes that exist.

use crate::abilities::Abilities;
use crate::eval::AnyRef;
use crate::inspect::{AttributeKind, Value, attributes};
use crate::node::NodeRef;
use crate::tree::NodeKey;
use std::any::Any;
use std::borrow::Cow;
use std::ops::Range;

/// A way to a node is shown from at most this many levels above it.
const LONGEST_PATH: usize = 48;

/// A child whose rewrites have not been applied, since a list may be too long for that.
pub(super) struct Entry {
    /// The field that holds it, or the attribute with its arguments.
    pub(super) holder: Cow<'static, str>,
    key: NodeKey,
}

impl Entry {
    pub(super) fn node<'t>(&self, parent: AnyRef<'t>) -> AnyRef<'t> {
        parent.with(self.key).rewritten()
    }
}

pub(super) fn children(node: AnyRef<'_>) -> Vec<Entry> {
    let (store, mut entries) = (node.store(), Vec::new());
    for (number, field) in store.fields(node.key) {
        let holder = store.node_type(node.key).schema.fields[usize::from(number)].name;
        field.scan(None, false, &mut |key| {
            entries.push(Entry {
                holder: holder.into(),
                key,
            });
            true
        });
    }
    for (holder, value) in higher_order(node) {
        entries.extend(value.references().map(|id| {
            let key = node.at(id).original().key;
            Entry {
                holder: holder.into(),
                key,
            }
        }));
    }
    for (call, top) in node.trees_made_for_arguments() {
        top.scan(None, false, &mut |key| {
            entries.push(Entry {
                holder: call.clone().into(),
                key,
            });
            true
        });
    }
    entries
}

pub(super) fn has_children(node: AnyRef<'_>) -> bool {
    let mut fields = node.store().fields(node.key);
    fields.any(|(_, field)| field.first_child(false).is_some())
        || higher_order(node).any(|(_, value)| value.references().len() > 0)
        || (node.trees_made_for_arguments().iter()).any(|(_, top)| top.first_child(false).is_some())
}

fn higher_order(node: AnyRef<'_>) -> impl Iterator<Item = (&'static str, Value)> {
    (attributes(node).into_iter())
        .filter(|it| it.is_higher_order() && it.kind() != AttributeKind::Inherited)
        .filter_map(|it| Some((it.name(), it.cached(&[]).ok()??)))
}

/// The highest node from which `node` is listed, and the way down: each node with its place among
/// its parent's children.
pub(super) fn path(mut node: AnyRef<'_>) -> (AnyRef<'_>, Vec<(AnyRef<'_>, usize)>) {
    let mut way = Vec::new();
    while way.len() < LONGEST_PATH
        && let Some(parent) = node.parent()
        && let original = node.original().key
        && let entries = children(parent)
        && let Some(place) = entries.iter().position(|entry| entry.key == original)
        && entries[place].node(parent) == node
    {
        way.push((node, place));
        node = parent;
    }
    way.reverse();
    (node, way)
}

/// The node's bytes in the source.
pub(super) fn range(node: AnyRef<'_>) -> Option<Range<usize>> {
    node.own_position(|token: &dyn Any, abilities: &Abilities| {
        let narrow = token.downcast_ref::<Range<u32>>();
        let narrow = narrow.map(|it| it.start as usize..it.end as usize);
        (narrow.or_else(|| token.downcast_ref().cloned()))
            .or_else(|| range_in(&format!("{:?}", abilities.show?(token))))
    })
}

/// Each parser has a span type of its own. Most print as `3..7`, or as `Span { start: 3, end: 7 }`.
fn range_in(text: &str) -> Option<Range<usize>> {
    let field = |name: &str| {
        let (_, rest) = text.split_once(name)?;
        rest.split([',', ' ']).next()
    };
    let (start, end) =
        (text.split_once("..")).or_else(|| field(" start: ").zip(field(" end: ")))?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

/// The innermost node with the shortest range around this byte. A parent's range need not cover
/// those of its children, so no subtree can be left out.
pub(super) fn at_byte(root: AnyRef<'_>, byte: usize) -> Option<AnyRef<'_>> {
    let around = (std::iter::once(root).chain(root.descendants()))
        .filter_map(|node| Some((node, range(node).filter(|it| it.contains(&byte))?.len())));
    // Of equal ones, `max_by_key` takes the last.
    let best = around.max_by_key(|&(_, length)| std::cmp::Reverse(length));
    best.map(|(node, _)| node)
}
