//! Where threads in one long fixed point show each other how far they are.
//!
//! Any approximation lies between the bottom and the least fixed point, and iterating from any
//! such values ends in that fixed point. So a thread may take another's value at any time.

use crate::memo::OnceBox;
use crate::sync::DashMap;
use arc_swap::ArcSwapOption;
use rustc_hash::FxBuildHasher;
use std::any::Any;
use std::sync::Arc;

/// Writing an `ArcSwap` is slow, so a value is shared only at every so many changes.
pub(super) const EXCHANGE_EVERY: u32 = if cfg!(ag_loom) { 8 } else { 16 };

/// Without its type, so that the map is compiled once.
pub(super) struct Approximation {
    pub(super) changes: u32,
    pub(super) value: Box<dyn Any + Send + Sync>,
}

type SharedCell = Arc<ArcSwapOption<Approximation>>;

/// The furthest approximation of each long-running instance of one attribute.
#[derive(Default)]
pub(crate) struct Approximations(OnceBox<DashMap<u32, SharedCell, FxBuildHasher>>);

impl Approximations {
    /// Posts a copy of one's own value, or gives a posted one that is more changes ahead.
    pub(super) fn exchange(
        &self,
        index: u32,
        changes: u32,
        copy: &dyn Fn() -> Box<dyn Any + Send + Sync>,
    ) -> Option<Arc<Approximation>> {
        let cells = self.0.get_or_make(DashMap::default);
        // The shard's lock ends with this statement, before any of the user's code runs.
        let cell = Arc::clone(&cells.entry(index).or_default());
        let posted = cell.load_full();
        if posted.as_ref().is_some_and(|it| it.changes > changes) {
            return posted;
        }
        let value = copy();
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
