//! Copy rules: a node with no equation takes its value from another.

use super::Decorated;
use crate::{AnyRef, NodeRef};

/// A node with no `#[eq]` and no value takes the first value that one of its children has.
#[inline]
pub fn up<'t, V>(attribute: Decorated<'_, 't, Option<V>>, node: AnyRef<'t>) -> Option<V> {
    match attribute.inner(node) {
        None if !attribute.is_defined(node) => node.children().find_map(|it| attribute.at(it)),
        own => own,
    }
}
