//! Methods that were meant to be inherited equations.

use crate::eval::Cell;
use crate::grammar::{Grammar, Kind, Outline};
use crate::tree::{NodeKey, Store};

pub(super) fn lacking_equations(store: &Store, nodes: &[NodeKey], cells: &[Cell]) -> Vec<String> {
    let (grammar, mut messages) = (Grammar::get(), Vec::new());
    for &(site, signature) in &grammar.lookalikes.inherited {
        let is_own = |it: &&Outline| {
            std::ptr::eq(it.site, site) && matches!(it.kind, Kind::Inherited { .. })
        };
        let Some(attribute) = grammar.attributes.iter().find(is_own) else {
            continue;
        };
        // Another grammar of the program may have an attribute like this.
        let sites = || attribute.rules.iter().chain([&site]);
        let is_used = || {
            !attribute.cached
                || cells
                    .iter()
                    .any(|it| sites().any(|site| site.is_that_of(it.info())))
        };
        for method in grammar
            .lookalikes
            .methods
            .iter()
            .filter(|it| it.signature == signature)
        {
            let Some(owner) = (method.owner)() else {
                continue;
            };
            let is_parent = |&&node: &&NodeKey| {
                node.kind() == owner.kind()
                    && store
                        .fields(node)
                        .any(|(_, it)| it.first_child(false).is_some())
            };
            if !attribute.rules.iter().any(|rule| rule.belongs_to(owner))
                && is_used()
                && let Some(&node) = nodes.iter().find(is_parent)
            {
                messages.push(format!(
                    "{}::{name} (at {}) hides the inherited attribute {name} (declared at {}), and \
                     is no equation for it, so the children of {} do not get its value\n\
                     help: mark it `#[inh(child = …)]`, or rename it",
                    owner.schema.name,
                    method.place,
                    site.place,
                    store.describe(node),
                    name = site.name,
                ));
            }
        }
    }
    messages
}
