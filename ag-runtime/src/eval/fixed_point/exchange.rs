//! Where threads in one long fixed point show each other how far they are.
//!
//! Any approximation lies between the bottom and the least fixed point, and iterating from any
//! such values ends in that fixed point. So a thread may take another's value at any time.

use crate::memo::OnceBox;
use crate::sync::DashMap;
use arc_swap::ArcSwapOption;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

/// Writing an `ArcSwap` is slow, so a value is shared only at every so many changes.
pub(super) const EXCHANGE_EVERY: u32 = if cfg!(ag_loom) { 8 } else { 16 };

struct Approximation<V> {
    changes: u32,
    value: V,
}

type SharedCell<V> = Arc<ArcSwapOption<Approximation<V>>>;

/// The furthest approximation of each long-running instance of one attribute.
pub(crate) struct Approximations<V>(OnceBox<DashMap<u32, SharedCell<V>, FxBuildHasher>>);

impl<V> Default for Approximations<V> {
    fn default() -> Self {
        Self(OnceBox::default())
    }
}

impl<V> Approximations<V> {
    /// Posts `value`, or gives a posted one that is more changes ahead.
    pub(super) fn exchange(
        &self,
        index: u32,
        changes: u32,
        value: &V,
        clone: fn(&V) -> V,
    ) -> Option<(u32, V)> {
        let cells = self.0.get_or_make(DashMap::default);
        // The shard's lock ends with this statement, before any of the user's code runs.
        let cell = Arc::clone(&cells.entry(index).or_default());
        let posted = cell.load_full();
        if let Some(posted) = posted.as_ref().filter(|posted| posted.changes > changes) {
            return Some((posted.changes, clone(&posted.value)));
        }
        let value = clone(value);
        // If this fails, someone has just posted a value that is as good.
        cell.compare_and_swap(&posted, Some(Arc::new(Approximation { changes, value })));
        None
    }

    #[inline]
    pub(crate) fn clear(&self, index: u32) {
        if let Some(cells) = self.0.get() {
            cells.remove(&index);
        }
    }
}
