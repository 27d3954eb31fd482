//! Nodes, values and explanations as JSON. `page/api.js` has the same types.

use super::outline;
use crate::eval::AnyRef;
use crate::inspect::arguments::parser;
use crate::inspect::explain::step::{Progress, Sort, Step};
use crate::inspect::{Attribute, AttributeKind, Value, attributes, fields};
use crate::node::NodeRef;
use crate::tree::{AnyId, NodeKey, Number};
use serde_json::{Value as Json, json};

/// A value is cut off after this many bytes in a node's list, and when it is asked for alone.
const LISTED_VALUE: usize = 1 << 10;
pub(super) const WHOLE_VALUE: usize = 64 << 10;

/// It has the stamp, so that it never names a later node in the same place.
pub(super) fn id(id: AnyId) -> String {
    format!("{}.{}.{}", id.key().kind(), id.key().index(), id.stamp())
}

/// The node for an [`id`], if it is in the tree.
pub(super) fn find<'t>(near: AnyRef<'t>, text: &str) -> Option<AnyRef<'t>> {
    let mut parts = text.split('.');
    let key = NodeKey::new(parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
    let store = near.store();
    (store.holds(key) && id(store.id(key)) == text)
        .then(|| near.with(key))
        .filter(|node| node.is_surely_present())
}

/// A node's line in the tree.
pub(super) fn row(node: AnyRef<'_>, holder: &str) -> Json {
    let (store, description) = (node.store(), format!("{node:?}"));
    let schema = &store.node_type(node.key).schema;
    let name = description.split_once(' ').map(|(_, name)| name);
    json!({
        "id": id(node.id()),
        "type": schema.name,
        "variant": schema.is_enum.then(|| store.variant(node.key).name),
        "number": Number(node.key.index()).to_string(),
        "name": name,
        "holder": holder,
        "index": node.list_index(),
        "made": node.key.is_grafted(),
        "hasChildren": outline::has_children(node),
        "range": outline::range(node).map(|range| [range.start, range.end]),
    })
}

pub(super) fn details(node: AnyRef<'_>) -> Json {
    let schema = &node.store().node_type(node.key).schema;
    let fields = fields(node).into_iter().map(|field| {
        json!({
            "name": field.name(),
            "type": field.type_name(),
            "doc": field.doc(),
            "value": value(&field.value_within(LISTED_VALUE)),
        })
    });
    let original = node.original();
    json!({
        "row": row(node, ""),
        "doc": schema.doc,
        "place": schema.place.to_string(),
        "parent": node.parent().map(link),
        "original": (original != node).then(|| link(original)),
        "fields": Vec::from_iter(fields),
        "attributes": Vec::from_iter(attributes(node).iter().map(attribute)),
    })
}

fn attribute(attribute: &Attribute<'_>) -> Json {
    let kind = match attribute.kind() {
        AttributeKind::Synthesized => "syn",
        AttributeKind::Inherited => "inh",
        AttributeKind::Collection => "coll",
    };
    let traits = [
        attribute.is_circular().then_some("circular"),
        attribute.is_higher_order().then_some("higher-order"),
        attribute.is_uncached().then_some("uncached"),
    ];
    let cached = attribute.cached_within(&[], LISTED_VALUE).ok().flatten();
    json!({
        "name": attribute.name(),
        "type": attribute.type_name(),
        "doc": attribute.doc(),
        "place": attribute.place().to_string(),
        "kind": kind,
        "traits": Vec::from_iter(traits.into_iter().flatten()),
        "parameters": attribute.parameters(),
        "askable": attribute.outline.parameter_types.iter().all(|&it| parser(it).is_some()),
        "value": cached.as_ref().map(value),
    })
}

fn link(node: AnyRef<'_>) -> Json {
    json!({ "text": format!("{node:?}"), "node": id(node.id()) })
}

/// Pieces of text, some of which are links.
pub(super) fn value(value: &Value) -> Json {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (range, node) in value.links.iter().filter(|(range, _)| !range.is_empty()) {
        pieces.push(json!({ "text": value.text[done..range.start] }));
        pieces.push(json!({ "text": value.text[range.clone()], "node": id(*node) }));
        done = range.end;
    }
    pieces.push(json!({ "text": value.text[done..] }));
    pieces.into()
}

pub(super) fn step(number: u32, step: &Step) -> Json {
    let rounds = step.approximations().into_iter();
    json!({
        "number": number,
        "lead": step.lead(),
        "node": { "text": step.node_text, "node": id(step.node) },
        "minor": matches!(step.sort, Sort::Field | Sort::Contribution),
        "value": step.value.as_ref().map(value),
        "source": step.sources().join(", "),
        "rounds": Vec::from_iter(rounds.map(|(label, it)| json!([label, value(it)]))),
        "inputs": step.inputs.len(),
        "failed": step.progress == Progress::Started,
        "incomplete": step.is_cut || step.progress == Progress::Unexplained,
    })
}
