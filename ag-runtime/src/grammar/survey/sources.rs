//! The result of a survey: contributions, grouped by their targets.

use crate::tree::NodeKey;
use rustc_hash::FxHashMap;

/// One contribution from one node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Source {
    index: u32,
    kind: u16,
    pub(crate) rule: u16,
}

impl Source {
    #[inline]
    pub(crate) fn new(node: NodeKey, rule: u16) -> Self {
        let (index, kind) = (node.index(), node.kind());
        Self { index, kind, rule }
    }

    #[inline]
    pub(crate) fn node(self) -> NodeKey {
        NodeKey::new(self.kind, self.index)
    }
}

/// The sources of each target, in document order.
pub(crate) struct Survey {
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
    pub(crate) fn new(shares: &[Vec<(NodeKey, Source)>]) -> Self {
        let count: usize = shares.iter().map(Vec::len).sum();
        let start = (shares.iter().flatten().next()).map_or(NodeKey::new(0, 0), |it| it.0);
        let (mut first, mut last) = (start, start);
        for share in shares {
            for &(target, _) in share {
                (first, last) = (first.min(target), last.max(target));
            }
        }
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
        let (groups, (ends, sources)) = match last.distance_from(first) {
            Some(distance) if first.kind() == last.kind() && distance < 4 * count + 16 => {
                let group = |_, target: NodeKey| (target.index() - first.index()) as usize;
                (Groups::Dense(first), sort(shares, distance + 1, group))
            }
            _ => {
                let (mut numbers, mut groups) = (FxHashMap::default(), Vec::with_capacity(count));
                for (target, _) in shares.iter().flatten() {
                    let next = numbers.len() as u32;
                    groups.push(*numbers.entry(*target).or_insert(next));
                }
                let sorted = sort(shares, numbers.len(), |place, _| groups[place] as usize);
                (Groups::Sparse(numbers), sorted)
            }
        };
        Self {
            groups,
            ends,
            sources,
        }
    }

    #[inline]
    pub(crate) fn sources_of(&self, target: NodeKey) -> &[Source] {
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
    pub(crate) fn targets(&self) -> Vec<NodeKey> {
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

/// A counting sort into `len` groups, which keeps the order within each. `group` gets a source's
/// place among all, and its target. Gives where each group ends, and the sources.
fn sort(
    shares: &[Vec<(NodeKey, Source)>],
    len: usize,
    group: impl Fn(usize, NodeKey) -> usize,
) -> (Vec<u32>, Vec<Source>) {
    let (mut ends, mut count) = (vec![0; len], 0);
    for share in shares {
        for &(target, _) in share {
            ends[group(count, target)] += 1;
            count += 1;
        }
    }
    // Each holds its group's start, until that group is filled.
    (ends.iter_mut()).fold(0, |start, end| start + std::mem::replace(end, start));
    let (mut sources, mut place) = (vec![Source::default(); count], 0);
    for share in shares {
        for &(target, source) in share {
            let end = &mut ends[group(place, target)];
            sources[*end as usize] = source;
            (*end, place) = (*end + 1, place + 1);
        }
    }
    (ends, sources)
}
