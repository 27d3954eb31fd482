//! Rewrites, as one circular higher-order attribute for each type that has rules.
//!
//! It reads its own last value, applies the first rule that gives a node, and is at its fixed
//! point when none does. So a rule may read attributes that lead back to the node itself.

use super::declaration::Site;
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Circular, Cyclic, Info, OnCycle, Parts, Role};
use crate::node::Node;
use crate::tree::{Attachment, Graft, Link, NodeKey, NodeType};

/// Takes the node as it is so far, and the key of its original.
type Apply = Box<dyn Fn(AnyRef<'_>, NodeKey) -> Option<Graft> + Send + Sync>;

pub(super) struct Rule {
    site: &'static Site,
    node_type: &'static NodeType,
    apply: Apply,
}

impl Rule {
    pub(super) fn new<X: Node>(site: &'static Site, rule: fn(AnyRef<'_>) -> Option<X>) -> Self {
        let apply: Apply = Box::new(move |node, original| {
            let (new, link) = (rule(node)?, Link::new(original, Attachment::Replacement));
            #[cfg(feature = "inspect")]
            node.announce(|| crate::eval::observe::Rule::Rewrite(site.name, site.place));
            Some(node.graft(site.name, |loader| Box::new(loader.node(new, link))))
        });
        let node_type = X::node_type();
        Self {
            site,
            node_type,
            apply,
        }
    }
}

/// Gives the sites of the rules.
pub(super) fn install(catalog: &mut Catalog, mut rules: Vec<Rule>) -> Vec<&'static Site> {
    rules.sort_by_key(|rule| (rule.node_type.kind(), rule.site.order()));
    let rules: &'static [Rule] = rules.leak();
    for rules in rules.chunk_by(|left, right| left.node_type.kind() == right.node_type.kind()) {
        install_for_type(catalog, rules);
    }
    rules.iter().map(|rule| rule.site).collect()
}

fn install_for_type(catalog: &mut Catalog, rules: &'static [Rule]) {
    let node_type = rules[0].node_type;
    let by_variant: Vec<Vec<_>> = (0..node_type.schema.variants.len())
        .map(|variant| {
            rules
                .iter()
                .map(|rule| rule.site.applies(node_type, variant))
                .collect()
        })
        .collect();
    let attribute: &'static Attribute<(), Graft> = Box::leak(Box::new(Attribute::new()));
    let step = move |original: AnyRef<'_>, ()| {
        let so_far = attribute.get(original, ());
        let node = original.top_of(so_far).unwrap_or(original);
        let applicable = rules
            .iter()
            .zip(&by_variant[node.store().variant_number(node.key)]);
        let mut applicable = applicable.filter(|(_, applies)| applies.to(node));
        applicable
            .find_map(|(rule, _)| (rule.apply)(node, original.key))
            .unwrap_or(so_far)
    };
    let names: Vec<&str> = rules.iter().map(|rule| rule.site.name).collect();
    let info = Info {
        name: names.join(", ").leak(),
        ..rules[0].site.info(Role::Rewrite)
    };
    let mut parts = Parts::<(), Graft>::plain(info, Abilities::comparing::<Graft>(), step);
    parts.circular = Some(Cyclic::new(
        OnCycle::Rewrites,
        Circular::NEW,
        Box::new(|_, ()| Graft::NONE),
    ));
    attribute.install(catalog, parts);
    attribute.install_as_rewriter(catalog, node_type);
}
