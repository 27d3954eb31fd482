//! The first phase of a collection: who contributes to whom, under one root.

use super::{Contribution, Sink};
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Info, Parts};
use crate::grammar::declaration::Applies;
use crate::node::{Inclusion, Search};
use crate::tree::{NodeKey, NodeType};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Threads that need the same survey take this many contributors at a time.
const SHARE: usize = 2048;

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

/// What a survey needs of a contribution.
struct Rule {
    to: Option<fn(AnyRef<'_>, Sink<'_>)>,
    /// The condition, if the survey tests it.
    when: Option<fn(AnyRef<'_>) -> bool>,
}

pub(super) struct Surveyor {
    /// The receivers' type; `None` for every type.
    owner: Option<&'static NodeType>,
    rules: Vec<Rule>,
    /// By type and variant: the rules that may apply. One entry may stand for all variants.
    table: Vec<Vec<Vec<(u16, Applies)>>>,
    search: Search,
    /// For a large survey: the first share of its contributors that no thread has taken.
    cursor: Attribute<(), AtomicUsize>,
}

impl Surveyor {
    pub(super) fn new<I>(
        catalog: &Catalog,
        owner: Option<&'static NodeType>,
        contributions: &[Contribution<I>],
        inclusions: Vec<Inclusion>,
        tests_conditions: bool,
    ) -> Self {
        let row = |node_type: &&'static NodeType| {
            let own = (0..)
                .zip(contributions)
                .filter(|(_, it)| it.site.belongs_to(node_type));
            let variants = match own.clone().any(|(_, it)| it.site.on.is_some()) {
                true => node_type.schema.variants.len(),
                false => own.clone().take(1).count(),
            };
            let rules = |variant| {
                let all = own
                    .clone()
                    .map(|(number, it)| (number, it.site.applies(node_type, variant)));
                all.filter(|(_, applies)| !matches!(applies, Applies::Never))
                    .collect()
            };
            (0..variants).map(rules).collect()
        };
        let table: Vec<Vec<_>> = catalog.types.iter().map(row).collect();
        let contributors = (0..)
            .zip(&table)
            .filter(|(_, row)| !row.is_empty())
            .map(|(kind, _)| kind);
        let rule = |it: &Contribution<I>| Rule {
            to: it.to,
            when: it.when.filter(|_| tests_conditions),
        };
        Self {
            owner,
            rules: contributions.iter().map(rule).collect(),
            search: Search::new(catalog, contributors.collect(), inclusions),
            table,
            cursor: Attribute::new(),
        }
    }

    pub(super) fn install(&'static self, catalog: &mut Catalog, name: &'static str) {
        let parts = Parts::<(), _>::plain(Info::internal(name), Abilities::NONE, |_, ()| {
            AtomicUsize::new(0)
        });
        self.cursor.install(catalog, parts);
    }

    /// Each thread first does the shares that it can take, then goes over the others too. By
    /// then most of the attributes that those need have values, and it has waited for nobody.
    pub(super) fn survey(&'static self, root: AnyRef<'_>) -> Survey {
        let nodes = self.search.under(root);
        let share = |number: usize| {
            let positions = number * SHARE..nodes.len().min((number + 1) * SHARE);
            let mut found = Vec::with_capacity(positions.len());
            for position in positions {
                self.visit(root, nodes.at(position), |target, source| {
                    found.push((target, source))
                });
            }
            found
        };
        let mut shares = vec![None; nodes.len().div_ceil(SHARE)];
        if shares.len() > 1 {
            let cursor = self.cursor.get_ref(root, ());
            // Relaxed: the cursor only spreads the work, and no result depends on it.
            while let number = cursor.fetch_add(1, Relaxed)
                && number < shares.len()
            {
                shares[number] = Some(share(number));
            }
        }
        let shares = shares
            .into_iter()
            .enumerate()
            .map(|(number, done)| done.unwrap_or_else(|| share(number)));
        Survey::new(&shares.collect::<Vec<_>>())
    }

    /// The sources of one target, with nothing kept for the others.
    pub(super) fn survey_for(&self, root: AnyRef<'_>, wanted: NodeKey) -> Vec<Source> {
        let (nodes, mut sources) = (self.search.under(root), Vec::new());
        for position in 0..nodes.len() {
            self.visit(root, nodes.at(position), |target, source| {
                sources.extend((target == wanted).then_some(source))
            });
        }
        sources
    }

    #[inline(always)]
    fn visit(&self, root: AnyRef<'_>, node: NodeKey, mut found: impl FnMut(NodeKey, Source)) {
        let (node, mut nearest) = (root.with(node), None);
        let rules = match self.table[usize::from(node.key.kind())].as_slice() {
            [all] => all,
            variants => &variants[node.store().variant_number(node.key)],
        };
        for &(number, applies) in rules {
            let (rule, source) = (
                &self.rules[usize::from(number)],
                Source::new(node.key, number),
            );
            if !applies.to(node) || rule.when.is_some_and(|when| !when(node)) {
                continue;
            }
            if let Some(to) = rule.to {
                to(node, Sink(&mut |target| found(target, source)));
            } else if let Some(target) = *nearest.get_or_insert_with(|| self.nearest(root, node)) {
                found(target, source);
            }
        }
    }

    /// The receiver of a contribution without `to`.
    #[inline(always)]
    fn nearest(&self, root: AnyRef<'_>, node: AnyRef<'_>) -> Option<NodeKey> {
        let Some(kind) = self.owner.map(NodeType::kind) else {
            return Some(node.key);
        };
        // The types alone may show that no receiver is between the two.
        let is_root = root.key.kind() == kind
            && !node.key.is_grafted()
            && !root.world().catalog.nests[usize::from(kind)];
        if is_root {
            return Some(root.key);
        }
        Some(node.nearest_at_or_above(kind)?.key)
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
    fn new(shares: &[Vec<(NodeKey, Source)>]) -> Self {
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
