//! The nodes that a scrutiny looks at.

use crate::eval::Cell;
use crate::tree::{NodeKey, Store};

/// Those that were loaded, in document order, and then the new ones that were asked for a value.
pub(super) fn nodes(store: &Store, cells: &[Cell]) -> Vec<NodeKey> {
    let mut new = Vec::from_iter(cells.iter().map(|it| it.node).filter(|it| it.is_grafted()));
    new.sort_unstable();
    new.dedup();
    store.subtrees(vec![store.root]).chain(new).collect()
}
