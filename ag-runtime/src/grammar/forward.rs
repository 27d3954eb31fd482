//! Forwarding: the translation that answers for a node.

use super::declaration::Site;
use crate::error::{Error, ErrorKind};
use crate::eval::AnyRef;
use crate::tree::{Graft, NodeType};

/// `#[forward]`
pub(crate) struct Forward {
    pub(crate) site: &'static Site,
    pub(crate) to: &'static NodeType,
    pub(super) graft: fn(AnyRef<'_>) -> Graft,
}

#[inline]
pub(super) fn translation<'t>(forwards: &[&Forward], node: AnyRef<'t>) -> Option<AnyRef<'t>> {
    let mut found: Option<(&Site, AnyRef<'t>)> = None;
    for Forward { site, graft, .. } in forwards {
        let (node_type, variant) = (
            node.store().node_type(node.key),
            node.store().variant_number(node.key),
        );
        if site.applies(node_type, variant).to(node)
            && let Some(top) = node.top_of(graft(node))
            && let Some((rival, _)) = found.replace((site, top))
        {
            node.fail(two_forwards(rival, site, &format!("{node:?}")));
        }
    }
    found.map(|(_, top)| top.rewritten())
}

/// `nodes` says where both apply.
#[cold]
pub(crate) fn two_forwards(first: &Site, second: &Site, nodes: &str) -> Error {
    let message = format!(
        "{nodes} forwards to two translations:\n  {} at {}\n  {} at {}\n\
         help: remove one, or make their patterns disjoint",
        first.path(),
        first.place,
        second.path(),
        second.place
    );
    Error::new(ErrorKind::Clash, message)
}
