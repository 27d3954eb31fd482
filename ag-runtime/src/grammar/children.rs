//! Finds the child that a name stands for.

use super::builder::Builder;
use super::declaration::{ChildName, Site};
use crate::error::{Error, ErrorKind};
use crate::tree::{Attachment, NodeType};

pub(super) fn resolve(
    builder: &Builder,
    node_type: &NodeType,
    child: ChildName,
) -> Option<Attachment> {
    let schema = &node_type.schema;
    let field = |variant: &str, name: &str| {
        let mut numbers = schema.variant_named(variant)?.fields.clone();
        numbers.find(|&number| schema.fields[usize::from(number)].name == name)
    };
    match child {
        ChildName::Field(variant, name) => field(variant, name).map(Attachment::Field),
        ChildName::FromEnd(variant, after) => schema
            .variant_named(variant)?
            .fields
            .clone()
            .nth_back(after)
            .map(Attachment::Field),
        ChildName::Named(name) => {
            // The accessors of a tuple struct are `_0`, `_1` and so on.
            let own =
                || field(schema.name, name).or_else(|| field(schema.name, name.strip_prefix('_')?));
            let is_attribute = |site: &&Site| site.name == name && site.belongs_to(node_type);
            let attribute = (builder.higher_order.iter().any(is_attribute))
                .then(|| Attachment::HigherOrder(builder.number_of(name)));
            (!schema.is_enum)
                .then(own)
                .flatten()
                .map(Attachment::Field)
                .or(attribute)
        }
    }
}

pub(super) fn unknown_child(site: &Site, child: ChildName) -> Error {
    let (problem, cure) = match child {
        ChildName::Named(name) => (
            format!("`{name}`, which is neither a field nor a higher-order attribute"),
            "values are inherited along the tree, not along references",
        ),
        ChildName::Field(variant, _) | ChildName::FromEnd(variant, _) => (
            format!("a field of `{variant}`, which is not the name of a variant"),
            "in the pattern, write the variant's own name, not an alias",
        ),
    };
    let message = format!(
        "the equation for {} at {} covers {problem}\nhelp: {cure}",
        site.path(),
        site.place
    );
    Error::new(ErrorKind::Unsupported, message)
}
