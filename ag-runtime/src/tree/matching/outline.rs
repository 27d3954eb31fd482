//! A subtree in document order, with a hash of each part.
//!
//! Hashes only guide the matching. Fields are compared afterwards, so a collision can cost
//! reuse but cannot give a wrong tree.

use crate::tree::{Arity, FieldKind, NodeKey, Store, Stored};
use rustc_hash::FxHasher;
use std::fmt::{self, Write};
use std::hash::Hasher;

/// An index into an [`Outline`].
pub(crate) type At = usize;

pub(crate) struct Entry {
    pub(crate) key: NodeKey,
    /// Its type and variant. Only nodes of one sort can be the same node.
    pub(super) sort: u32,
    /// The number of nodes in its subtree.
    pub(super) size: u32,
    /// Of its sort, scalars and tokens.
    pub(super) label: u64,
    /// Of its whole subtree, but for positions.
    pub(super) hash: u64,
}

pub(crate) struct Outline(Vec<Entry>);

impl std::ops::Deref for Outline {
    type Target = [Entry];

    fn deref(&self) -> &[Entry] {
        &self.0
    }
}

impl Outline {
    pub(crate) fn new(store: &Store, top: NodeKey) -> Self {
        Self::continued(store, Vec::new(), vec![top])
    }

    /// The first entry is no node, and has the tops as its children. Those pop from `tops`.
    pub(crate) fn of_forest(store: &Store, tops: Vec<NodeKey>) -> Self {
        let holder = Entry {
            key: NodeKey::new(0, 0),
            sort: u32::MAX,
            size: tops.len() as u32,
            label: 0,
            hash: 0,
        };
        Self::continued(store, vec![holder], tops)
    }

    fn continued(store: &Store, mut entries: Vec<Entry>, mut pending: Vec<NodeKey>) -> Self {
        while let Some(key) = pending.pop() {
            entries.push(Entry::alone(store, key, &mut pending));
        }
        for at in (0..entries.len()).rev() {
            let mut hasher = FxHasher::with_seed(entries[at].hash as usize);
            let mut next = at + 1;
            for _ in 0..entries[at].size {
                hasher.write_u64(entries[next].hash);
                next += entries[next].size as usize;
            }
            (entries[at].hash, entries[at].size) = (scramble(hasher.finish()), (next - at) as u32);
        }
        Self(entries)
    }

    pub(crate) fn children(&self, parent: At) -> impl Iterator<Item = At> {
        let end = self.end(parent);
        let first = Some(parent + 1).filter(|&first| first < end);
        std::iter::successors(first, move |&child| {
            Some(self.end(child)).filter(|&next| next < end)
        })
    }

    /// The first entry behind this one's subtree.
    pub(super) fn end(&self, at: At) -> At {
        at + self[at].size as usize
    }
}

impl Entry {
    /// An entry whose `hash` leaves the children out, and whose `size` is their number.
    fn alone(store: &Store, key: NodeKey, pending: &mut Vec<NodeKey>) -> Self {
        let (schema, row) = (&store.node_type(key).schema, store.row(key));
        let variant = row.variant();
        let sort = u32::from(key.kind()) << 16 | variant as u32;
        let mut label = FxHasher::with_seed(sort as usize);
        let mut lengths = FxHasher::default();
        let before = pending.len();
        for number in schema.variants[variant].fields.clone().rev() {
            let field = || {
                row.field(number)
                    .expect("the field is of the row's variant")
            };
            match &schema.fields[usize::from(number)].kind {
                FieldKind::Position(_) => {}
                kind @ FieldKind::Nodes(_, arity) => {
                    if *arity == Arity::Nested {
                        hash_value(kind, field(), &mut lengths);
                    }
                    field().push_children(pending);
                    lengths.write_usize(pending.len() - before);
                }
                kind => hash_value(kind, field(), &mut label),
            }
        }
        let label = scramble(label.finish());
        Self {
            key,
            sort,
            size: (pending.len() - before) as u32,
            label,
            hash: label ^ lengths.finish(),
        }
    }
}

/// A token without `Hash` is told from others by its `Debug` text.
fn hash_value(kind: &FieldKind, field: &dyn Stored, hasher: &mut FxHasher) {
    struct Text<'h>(&'h mut FxHasher);

    impl Write for Text<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.write(text.as_bytes());
            Ok(())
        }
    }

    field.hash_outline(hasher);
    kind.for_each_token(field, &mut |it, token| match (it.hash, it.show) {
        (Some(hash), _) => hash(token, hasher),
        // Where `Debug` fails, the text so far will do.
        (None, Some(show)) => _ = write!(Text(hasher), "{:?}", show(token)),
        (None, None) => {}
    });
}

/// `FxHasher` is nearly linear, so that without this, trees with swapped parts would collide.
fn scramble(hash: u64) -> u64 {
    let product = u128::from(hash ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// A hash of the trees or the value in one field.
pub(crate) fn fingerprint(store: &Store, kind: Option<&FieldKind>, field: &dyn Stored) -> u64 {
    let mut hasher = FxHasher::default();
    if let Some(kind) = kind {
        hash_value(kind, field, &mut hasher);
    }
    let mut tops = Vec::new();
    field.push_children(&mut tops);
    for top in tops {
        hasher.write_u64(Outline::new(store, top)[0].hash);
    }
    hasher.finish()
}
