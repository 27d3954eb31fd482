//! Names for nodes that outlive a borrow of their tree.

use super::key::NodeKey;
use crate::memo::{ADDED, added_number};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU64;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The moment at which a node was stored: unique in the process to one revision of one tree.
/// It tells a node from an earlier or foreign one with the same key. It has 47 bits.
pub(crate) type Stamp = u64;

/// What a table holds in place of the stamp that its tree began with.
pub(super) const FIRST: Stamp = 0;

/// The stamp of a vacant place.
pub(crate) const VACANT: Stamp = 1;

pub(crate) fn new_stamp() -> Stamp {
    static NEXT: AtomicU64 = AtomicU64::new(VACANT + 1);
    NEXT.fetch_add(1, Relaxed)
}

/// So that `Option<AnyId>` is no larger than an id.
const ALWAYS_SET: NonZeroU64 = NonZeroU64::new(1 << 63).unwrap();

/// The [`Id`](crate::Id) of a node of any type.
#[derive(Clone, Copy, PartialEq, Eq)]
// Two fields, as the two moves of a copy are: a load that spans several stores stalls.
#[repr(C, packed(4))]
pub struct AnyId {
    /// `ALWAYS_SET`, then the stamp, then the type's number.
    stamp_and_kind: NonZeroU64,
    index: u32,
}

impl AnyId {
    #[inline]
    pub(crate) fn new(key: NodeKey, stamp: Stamp) -> Self {
        Self {
            stamp_and_kind: ALWAYS_SET | stamp << 16 | u64::from(key.kind()),
            index: key.index(),
        }
    }

    #[inline]
    pub(crate) fn key(self) -> NodeKey {
        NodeKey::new({ self.stamp_and_kind }.get() as u16, self.index)
    }

    #[inline]
    pub(crate) fn stamp(self) -> Stamp {
        ({ self.stamp_and_kind }.get() - ALWAYS_SET.get()) >> 16
    }
}

impl PartialOrd for AnyId {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for AnyId {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.key(), self.stamp()).cmp(&(other.key(), other.stamp()))
    }
}

impl Hash for AnyId {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key().hash(hasher);
    }
}

/// An index as messages show it: `#3`, or `#h3` for a higher-order node.
pub(crate) struct Number(pub(crate) u32);

#[cfg(feature = "inspect")]
impl Number {
    /// The index for what follows the `#`.
    pub(crate) fn parse(text: &str) -> Option<u32> {
        match text.strip_prefix('h') {
            Some(digits) => crate::memo::added_index(digits.parse().ok()?),
            None => text.parse().ok().filter(|&index| index < ADDED),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ADDED.. => write!(formatter, "#h{}", added_number(self.0)),
            index => write!(formatter, "#{index}"),
        }
    }
}
