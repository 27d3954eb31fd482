//! The first phase of a collection: who contributes to whom, under one root.

use super::contribution::{Contribution, Sink};
use super::sources::{Source, Survey};
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Info, Parts};
use crate::grammar::declaration::Applies;
use crate::node::{Inclusion, Nodes, Search};
use crate::tree::{Attachment, NodeKey, NodeType};
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Threads that need the same survey take this many contributors at a time.
const SHARE: usize = 2048;

/// `over = …`: the type of the root, and the function that adds the trees which it lists.
pub(crate) type Over = (&'static NodeType, fn(AnyRef<'_>, &mut Vec<NodeKey>));

/// What a survey needs of a contribution, for one variant.
struct Rule {
    number: u16,
    /// The pattern, unless the variant decides.
    on: Option<fn(AnyRef<'_>) -> bool>,
    to: Option<fn(AnyRef<'_>, Sink<'_>)>,
    /// The condition, if the survey tests it.
    when: Option<fn(AnyRef<'_>) -> bool>,
}

pub(crate) struct Surveyor {
    /// The receivers' type; `None` for every type.
    owner: Option<&'static NodeType>,
    /// By type and variant: the rules that may apply. One entry may stand for all variants.
    table: Vec<Vec<Vec<Rule>>>,
    pub(crate) search: Search,
    over: Option<Over>,
    /// For a large survey: the first share of its contributors that no thread has taken.
    cursor: Attribute<(), AtomicUsize>,
}

impl Surveyor {
    pub(crate) fn new<I>(
        catalog: &Catalog,
        owner: Option<&'static NodeType>,
        contributions: &[Contribution<I>],
        inclusions: Vec<Inclusion>,
        over: Option<Over>,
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
                let rule = |(number, it): (u16, &Contribution<I>)| {
                    let on = match it.site.applies(node_type, variant) {
                        Applies::Never => return None,
                        Applies::Where(matches) => Some(matches),
                        Applies::Always => None,
                    };
                    let (to, when) = (it.to, it.when.filter(|_| tests_conditions));
                    Some(Rule {
                        number,
                        on,
                        to,
                        when,
                    })
                };
                own.clone().filter_map(rule).collect()
            };
            (0..variants).map(rules).collect()
        };
        let table: Vec<Vec<_>> = catalog.types.iter().map(row).collect();
        let contributors = (0..)
            .zip(&table)
            .filter(|(_, row)| !row.is_empty())
            .map(|(kind, _)| kind);
        Self {
            owner,
            search: Search::new(catalog, contributors.collect(), inclusions),
            over,
            table,
            cursor: Attribute::new(),
        }
    }

    pub(crate) fn install(&'static self, catalog: &mut Catalog, name: &'static str) {
        let parts = Parts::<(), _>::plain(Info::internal(name), Abilities::NONE, |_, ()| {
            AtomicUsize::new(0)
        });
        self.cursor.install(catalog, parts);
    }

    /// The trees that `root` lists, but for repeats and those within it or within each other.
    pub(crate) fn listed_by(&self, root: AnyRef<'_>) -> Vec<NodeKey> {
        let mut listed = Vec::new();
        if let Some((_, list)) = self.over.filter(|(it, _)| it.kind() == root.key.kind()) {
            list(root, &mut listed);
            let tops = FxHashSet::from_iter(listed.iter().copied().chain([root.key]));
            let holder = |node: &AnyRef<'_>| match node.up()? {
                (Attachment::Field(_), parent) => Some(parent.key),
                _ => None,
            };
            let above = |&top: &NodeKey| holder(&root.with(top));
            let mut seen = FxHashSet::from_iter([root.key]);
            listed.retain(|top| {
                seen.insert(*top)
                    && !std::iter::successors(above(top), above).any(|it| tops.contains(&it))
            });
        }
        listed
    }

    /// The contributors, and whether `root` is the nearest receiver for all the loaded ones.
    fn contributors(&self, root: AnyRef<'_>) -> (Nodes, bool) {
        let listed = self.listed_by(root);
        if listed.is_empty() {
            return (self.search.under(root), self.is_sole_receiver(root));
        }
        let trees = std::iter::once(root.key)
            .chain(listed)
            .map(|top| self.search.under(root.with(top)));
        let nodes = trees.flat_map(|nodes| (0..nodes.len()).map(move |it| nodes.at(it)));
        (Nodes::Listed(nodes.collect()), false)
    }

    pub(crate) fn survey(&'static self, root: AnyRef<'_>) -> Survey {
        let (nodes, root_receives) = self.contributors(root);
        Survey::new(
            &self.share_out(root, nodes.len().div_ceil(SHARE), |number| {
                self.found_in_share(root, &nodes, root_receives, number)
            }),
        )
    }

    /// `survey`, for a few nodes.
    pub(crate) fn survey_of(&self, root: AnyRef<'_>, nodes: &Nodes, root_receives: bool) -> Survey {
        let found = |number| self.found_in_share(root, nodes, root_receives, number);
        Survey::new(&Vec::from_iter((0..nodes.len().div_ceil(SHARE)).map(found)))
    }

    fn found_in_share(
        &self,
        root: AnyRef<'_>,
        nodes: &Nodes,
        root_receives: bool,
        number: usize,
    ) -> Vec<(NodeKey, Source)> {
        let mut found = Vec::new();
        self.visit_share(root, nodes, root_receives, number, &mut found);
        found
    }

    /// Each thread first does the shares that it can take, then goes over the others too. By
    /// then most of the attributes that those need have values, and it has waited for nobody.
    pub(crate) fn share_out<T: Clone>(
        &'static self,
        root: AnyRef<'_>,
        count: usize,
        share: impl Fn(usize) -> T,
    ) -> Vec<T> {
        let mut shares = vec![None; count];
        if count > 1 {
            let cursor = self.cursor.get_ref(root, ());
            // Relaxed: the cursor only spreads the work, and no result depends on it.
            while let number = cursor.fetch_add(1, Relaxed)
                && number < count
            {
                shares[number] = Some(share(number));
            }
        }
        let shares = shares.into_iter().enumerate();
        shares
            .map(|(number, done)| done.unwrap_or_else(|| share(number)))
            .collect()
    }

    /// The sources of one target, with nothing kept for the others.
    pub(crate) fn survey_for(&self, root: AnyRef<'_>, wanted: NodeKey) -> Vec<Source> {
        let (nodes, root_receives) = self.contributors(root);
        self.sources_of(wanted, root, &nodes, root_receives)
    }

    /// Whether the nodes nearest to a loaded receiver are all that can contribute to it.
    pub(crate) fn keeps_to_nearest(&self) -> bool {
        let mut rules = self.table.iter().flatten().flatten();
        self.search.is_plain() && self.over.is_none() && rules.all(|rule| rule.to.is_none())
    }

    pub(crate) fn sources_of(
        &self,
        wanted: NodeKey,
        root: AnyRef<'_>,
        nodes: &Nodes,
        root_receives: bool,
    ) -> Vec<Source> {
        let (mut found, mut sources) = (Vec::new(), Vec::new());
        for number in 0..nodes.len().div_ceil(SHARE) {
            self.visit_share(root, nodes, root_receives, number, &mut found);
            found.retain(|&(target, _)| target == wanted);
            sources.extend(found.drain(..).map(|(_, source)| source));
        }
        sources
    }

    /// Whether the types alone show that no receiver is between `root` and a loaded node.
    pub(crate) fn is_sole_receiver(&self, root: AnyRef<'_>) -> bool {
        let kind = root.key.kind();
        self.owner.is_some_and(|owner| owner.kind() == kind)
            && !root.world().catalog.nests[usize::from(kind)]
    }

    /// With `root_receives`, `root` is the nearest receiver for all loaded `nodes`.
    fn visit_share(
        &self,
        root: AnyRef<'_>,
        nodes: &Nodes,
        root_receives: bool,
        number: usize,
        found: &mut Vec<(NodeKey, Source)>,
    ) {
        let positions = number * SHARE..nodes.len().min((number + 1) * SHARE);
        found.reserve(positions.len());
        // Most often one rule applies to all nodes of one type.
        if let Nodes::Stretch(kind, indices) = nodes
            && let [rules] = self.table[usize::from(*kind)].as_slice()
            && let [
                rule @ Rule {
                    on: None,
                    when: None,
                    ..
                },
            ] = rules.as_slice()
        {
            let (kind, first, number) = (*kind, indices.start, rule.number);
            let source =
                move |position| Source::new(NodeKey::new(kind, first + position as u32), number);
            if let Some(to) = rule.to {
                for source in positions.map(source) {
                    to(root.with(source.node()), Sink { source, found });
                }
                return;
            }
            if root_receives {
                return found.extend(positions.map(|position| (root.key, source(position))));
            }
        }
        for position in positions {
            let node = root.with(nodes.at(position));
            let mut nearest = (root_receives && !node.key.is_grafted()).then_some(Some(root.key));
            let rules = match self.table[usize::from(node.key.kind())].as_slice() {
                [all] => all,
                variants => &variants[node.store().variant_number(node.key)],
            };
            for rule in rules {
                if rule.on.is_some_and(|on| !on(node)) || rule.when.is_some_and(|when| !when(node))
                {
                    continue;
                }
                let source = Source::new(node.key, rule.number);
                if let Some(to) = rule.to {
                    to(node, Sink { source, found });
                } else if let Some(target) = *nearest.get_or_insert_with(|| self.nearest(node)) {
                    found.push((target, source));
                }
            }
        }
    }

    /// The receiver of a contribution without `to`.
    #[inline(never)]
    fn nearest(&self, node: AnyRef<'_>) -> Option<NodeKey> {
        let nearest = self
            .owner
            .map_or(Some(node), |it| node.nearest_at_or_above(it.kind()));
        nearest.map(|receiver| receiver.key)
    }
}
