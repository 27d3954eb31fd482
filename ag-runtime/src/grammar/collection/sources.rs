//! The result of a survey: contributions, grouped by their targets.

use crate::tree::NodeKey;
use rustc_hash::FxHashMap;

/// One contribution from one node.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    index: u32,
    kind: u16,
    pub(super) rule: u16,
}

impl Source {
    #[inline]
    pub(super) fn new(node: NodeKey, rule: u16) -> Self {
        let (index, kind) = (node.index(), node.kind());
        Self { index, kind, rule }
    }

    #[inline]
    pub(super) fn node(self) -> NodeKey {
        NodeKey::new(self.kind, self.index)
    }
}

/// The sources of each target, in document order.
pub(super) struct Survey {
    groups: Groups,
    /// By group: where its sources end.
    ends: Vec<u32>,
    sources: Vec<Source>,
}

/// Numbers the targets.
enum Groups {
    /// They lie close together, from this key on.
    Dense(NodeKey),
    Sparse(FxHashMap<NodeKey, u32>),
}

impl Groups {
    #[inline]
    fn of(&self, target: NodeKey) -> Option<usize> {
        match self {
            Self::Dense(first) => target.distance_from(*first),
            Self::Sparse(numbers) => numbers.get(&target).map(|&number| number as usize),
        }
    }
}

impl Survey {
    /// A counting sort, which keeps the order within each group.
    pub(super) fn new(shares: &[Vec<(NodeKey, Source)>]) -> Self {
        let found = || shares.iter().flatten();
        let count: usize = shares.iter().map(Vec::len).sum();
        let start = found()
            .next()
            .map_or(NodeKey::new(0, 0), |(target, _)| *target);
        let (first, last) = found().fold((start, start), |(first, last), &(it, _)| {
            (first.min(it), last.max(it))
        });
        if first == last {
            let mut sources = Vec::with_capacity(count);
            (shares.iter())
                .for_each(|share| sources.extend(share.iter().map(|&(_, source)| source)));
            let (groups, ends) = (Groups::Dense(first), vec![count as u32]);
            return Self {
                groups,
                ends,
                sources,
            };
        }
        let (groups, len) = match last.distance_from(first) {
            Some(distance) if distance < 4 * count + 16 => (Groups::Dense(first), distance + 1),
            _ => {
                let mut numbers = FxHashMap::default();
                for (target, _) in found() {
                    let next = numbers.len() as u32;
                    numbers.entry(*target).or_insert(next);
                }
                let len = numbers.len();
                (Groups::Sparse(numbers), len)
            }
        };
        let group = |target: NodeKey| groups.of(target).expect("each target has a group");
        let mut ends = vec![0; len];
        found().for_each(|&(target, _)| ends[group(target)] += 1);
        // Each holds its group's start, until that group is filled.
        ends.iter_mut()
            .fold(0, |start, end| start + std::mem::replace(end, start));
        let mut sources = vec![Source::default(); count];
        found().for_each(|&(target, source)| {
            let end = &mut ends[group(target)];
            sources[*end as usize] = source;
            *end += 1;
        });
        Self {
            groups,
            ends,
            sources,
        }
    }

    #[inline]
    pub(super) fn sources_of(&self, target: NodeKey) -> &[Source] {
        let sources = || {
            let group = self.groups.of(target)?;
            let end = *self.ends.get(group)? as usize;
            let start = group
                .checked_sub(1)
                .map_or(0, |before| self.ends[before] as usize);
            Some(&self.sources[start..end])
        };
        sources().unwrap_or_default()
    }

    /// Those that have sources.
    pub(super) fn targets(&self) -> Vec<NodeKey> {
        let mut targets: Vec<NodeKey> = match &self.groups {
            Groups::Dense(first) => (0..self.ends.len())
                .map(|distance| first.after(distance))
                .collect(),
            Groups::Sparse(numbers) => numbers.keys().copied().collect(),
        };
        targets.retain(|&target| !self.sources_of(target).is_empty());
        targets
    }
}
