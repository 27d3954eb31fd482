//! The first phase of a collection: who contributes to whom, under one root.

use super::contribution::{Contribution, Sink};
use super::sources::{Source, Survey};
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Info, Parts};
use crate::grammar::declaration::Applies;
use crate::node::{Inclusion, Nodes, Search};
use crate::tree::{NodeKey, NodeType};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Threads that need the same survey take this many contributors at a time.
const SHARE: usize = 2048;

/// What a survey needs of a contribution, for one variant.
struct Rule {
    number: u16,
    /// The pattern, unless the variant decides.
    on: Option<fn(AnyRef<'_>) -> bool>,
    to: Option<fn(AnyRef<'_>, Sink<'_>)>,
    /// The condition, if the survey tests it.
    when: Option<fn(AnyRef<'_>) -> bool>,
}

pub(super) struct Surveyor {
    /// The receivers' type; `None` for every type.
    owner: Option<&'static NodeType>,
    /// By type and variant: the rules that may apply. One entry may stand for all variants.
    table: Vec<Vec<Vec<Rule>>>,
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
            let mut found = Vec::new();
            self.visit_share(
                root,
                &nodes,
                self.is_sole_receiver(root),
                number,
                &mut found,
            );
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
        let nodes = self.search.under(root);
        self.sources_of(wanted, root, &nodes, self.is_sole_receiver(root))
    }

    /// Whether the nodes nearest to a loaded receiver are all that can contribute to it.
    pub(super) fn keeps_to_nearest(&self) -> bool {
        let mut rules = self.table.iter().flatten().flatten();
        self.search.is_plain() && rules.all(|rule| rule.to.is_none())
    }

    /// The sources of one receiver, where [`keeps_to_nearest`](Self::keeps_to_nearest) holds.
    pub(super) fn survey_nearest(&self, receiver: AnyRef<'_>) -> Vec<Source> {
        let nodes = Nodes::Listed(self.search.nearest_to(receiver));
        self.sources_of(receiver.key, receiver, &nodes, true)
    }

    fn sources_of(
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
    fn is_sole_receiver(&self, root: AnyRef<'_>) -> bool {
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
