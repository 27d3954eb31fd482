//! The inherited attributes that are still wanted at the root.

use syn::Ident;

use super::{Reason, Rules};
use crate::errors::Errors;
use crate::ordered::catalog::{AttributeId, Catalog, TypeId};
use crate::syntax::pattern::mention;

/// Each must have a default, or be among those that the root `inherits` from a larger tree.
pub fn has_its_inherited_values(
    catalog: &Catalog<'_>,
    rules: &Rules<'_>,
    root: TypeId,
    inherits: &[Ident],
    errors: &mut Errors,
) {
    let mut promised = Vec::new();
    for name in inherits {
        let mut namesakes = catalog.attributes_named(root, name);
        namesakes.retain(|&id| catalog.is_inherited(id));
        if namesakes.is_empty() {
            let message = format!("this module declares no inherited attribute `{name}`");
            errors.on(name, message);
        }
        promised.extend(namesakes);
    }
    for &id in rules.interfaces[root].keys() {
        if !catalog.is_inherited(id) || promised.contains(&id) {
            continue;
        }
        let attribute = &catalog.attributes[id];
        match &attribute.definition.method.function.body {
            None => missing(catalog, rules, root, id, errors),
            Some(default) if mention(default.stream(), "self").is_some() => {
                let name = attribute.ident();
                let message = format!(
                    "the default of `{name}` uses `self`, so it may depend on anything; give an \
                     equation in the root, or add `inherits = [{name}]` to have it found on demand"
                );
                errors.on(name, message);
            }
            Some(_) => {}
        }
    }
}

fn missing(
    catalog: &Catalog<'_>,
    rules: &Rules<'_>,
    root: TypeId,
    attribute: AttributeId,
    errors: &mut Errors,
) {
    let (mut ty, mut path) = (root, Vec::new());
    let span = loop {
        match rules.interfaces[ty][&attribute] {
            Reason::Copy(production, field) => {
                let parent = catalog.production_name(production);
                path.push(format!(
                    "`{parent}.{}`",
                    catalog.field_name(production, field)
                ));
                ty = catalog.productions[production].child(field).ty;
            }
            Reason::Read(span) => break span,
            Reason::Result => unreachable!("results are synthesized"),
        }
    };
    let name = catalog.attribute_name(attribute);
    let place = match path.is_empty() {
        true => "when it is the root".into(),
        false => format!("by way of {}", path.join(", then ")),
    };
    let message = format!(
        "no equation gives `{name}` to `{}` {place}\n\
         give one with `#[inh(child = ...)]`, or a default as the body of the declaration; or, if \
         it comes from a larger tree, add `inherits = [{name}]` to `#[ordered]`",
        catalog.type_name(ty),
    );
    errors.at(span, message);
}
