//! Finds the parts of a large survey in which a target has sources.

use super::sources::{Source, Survey};
use crate::tree::{AnyId, NodeKey};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// With more new pairs of a target and a part than this, the index is built afresh.
const RECENT: usize = 2048;

/// The survey of one segment.
pub(crate) struct Part {
    pub(crate) start: AnyId,
    /// The subtree that the segment is of.
    pub(crate) top: AnyId,
    pub(crate) survey: Survey,
}

/// Each version is made from the one before, in time that goes by the parts that have changed.
pub(crate) struct Index {
    /// The same for all versions that have told the changed targets from the others.
    pub(crate) lineage: u64,
    /// In document order.
    parts: Vec<Arc<Part>>,
    /// By the start of a part: its place among them.
    places: FxHashMap<NodeKey, u32>,
    /// Each target with the starts of its parts. Some may no longer be that.
    base: Arc<Survey>,
    /// The same, for the pairs that `base` lacks.
    recent: FxHashMap<NodeKey, SmallVec<[NodeKey; 2]>>,
    recent_pairs: usize,
}

impl Index {
    pub(crate) fn new(parts: Vec<Arc<Part>>) -> Self {
        static LINEAGES: AtomicU64 = AtomicU64::new(0);
        Self {
            lineage: LINEAGES.fetch_add(1, Relaxed),
            places: places(&parts),
            base: base(&parts),
            parts,
            recent: FxHashMap::default(),
            recent_pairs: 0,
        }
    }

    /// The next version, and the targets whose sources may differ in it.
    pub(crate) fn revised(&self, parts: Vec<Arc<Part>>) -> (Self, Vec<NodeKey>) {
        let (mut recent, mut recent_pairs) = (self.recent.clone(), self.recent_pairs);
        let (mut stays, mut changed) = (vec![false; self.parts.len()], Vec::new());
        let mut next = 0;
        for part in &parts {
            let start = part.start.key();
            let place = self.places.get(&start).map(|&place| place as usize);
            // Of two parts that have swapped places, the later one counts as changed.
            if let Some(place) =
                place.filter(|&it| it >= next && Arc::ptr_eq(&self.parts[it], part))
            {
                (stays[place], next) = (true, place + 1);
                continue;
            }
            for target in part.survey.targets() {
                changed.push(target);
                if place.is_none_or(|it| self.parts[it].survey.sources_of(target).is_empty()) {
                    recent.entry(target).or_default().push(start);
                    recent_pairs += 1;
                }
            }
        }
        let gone = self.parts.iter().zip(stays).filter(|&(_, stays)| !stays);
        changed.extend(gone.flat_map(|(part, _)| part.survey.targets()));
        let index = match recent_pairs > RECENT {
            true => Self::new(parts),
            false => Self {
                lineage: self.lineage,
                places: places(&parts),
                base: self.base.clone(),
                parts,
                recent,
                recent_pairs,
            },
        };
        let lineage = self.lineage;
        (Self { lineage, ..index }, changed)
    }

    /// The parts that may have sources for `target`, in document order.
    pub(crate) fn parts_for(&self, target: NodeKey) -> impl Iterator<Item = &Part> {
        let recent = self.recent.get(&target).into_iter().flatten().copied();
        let starts = self.base.sources_of(target).iter().map(|it| it.node());
        let mut places: SmallVec<[u32; 8]> = (starts.chain(recent))
            .filter_map(|start| self.places.get(&start).copied())
            .collect();
        places.sort_unstable();
        places.dedup();
        places.into_iter().map(|place| &*self.parts[place as usize])
    }
}

fn places(parts: &[Arc<Part>]) -> FxHashMap<NodeKey, u32> {
    parts.iter().map(|part| part.start.key()).zip(0..).collect()
}

fn base(parts: &[Arc<Part>]) -> Arc<Survey> {
    let pairs = |part: &Arc<Part>| {
        let (start, targets) = (Source::new(part.start.key(), 0), part.survey.targets());
        targets.into_iter().map(|target| (target, start)).collect()
    };
    Arc::new(Survey::new(&Vec::from_iter(parts.iter().map(pairs))))
}
