//! Finds the nodes of some types in a subtree, in document order.
//!
//! In a tree as it was loaded they are a stretch of each type's array. Otherwise it takes a
//! walk, which leaves out the subtrees whose types cannot hold one.

use super::inclusion::{Inclusion, Visit};
use crate::eval::{AnyRef, Catalog, Facet};
use crate::tree::{Attachment, NodeKey, NodeType, Row, Store, Stored, Variant};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::OnceLock;

type Holders<'t> = SmallVec<[(Attachment, &'t dyn Stored); 4]>;

pub(crate) struct Search {
    wanted: Vec<u16>,
    /// By type.
    is_wanted: Vec<bool>,
    /// By type: whether a wanted node can be at or below it.
    leads: Vec<bool>,
    /// By type: whether the arrays may be wrong about what is below it.
    must_walk: Vec<bool>,
    inclusions: Vec<Inclusion>,
    /// By type, once a walk has met it, and by variant. A type with no ways has no variants here.
    ways: Vec<OnceLock<Vec<Vec<Way>>>>,
}

/// A field that can lead to a wanted node.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) field: u16,
    /// The type in it that does so, if there is only one.
    only: Option<u16>,
}

impl Way {
    /// Whether it leads anywhere but into nodes of the type `fence`.
    #[inline]
    pub(super) fn is_open(self, fence: Option<u16>) -> bool {
        self.only.is_none() || self.only != fence
    }
}

pub(crate) enum Nodes {
    Stretch(u16, Range<u32>),
    Listed(Vec<NodeKey>),
}

impl Nodes {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Stretch(_, indices) => indices.len(),
            Self::Listed(nodes) => nodes.len(),
        }
    }

    #[inline]
    pub(crate) fn at(&self, position: usize) -> NodeKey {
        match self {
            Self::Stretch(kind, indices) => NodeKey::new(*kind, indices.start + position as u32),
            Self::Listed(nodes) => nodes[position],
        }
    }
}

impl Search {
    /// `wanted` is sorted, without repeats.
    pub(crate) fn new(catalog: &Catalog, wanted: Vec<u16>, inclusions: Vec<Inclusion>) -> Self {
        let mut leads = catalog.leading_to(wanted.iter().copied());
        let mut owners = Vec::new();
        let mut waiting: Vec<&Inclusion> = inclusions.iter().collect();
        while let Some(at) = waiting.iter().position(|it| it.matters(&leads)) {
            owners.extend(catalog.kinds_of(waiting.swap_remove(at).owner));
            leads = catalog.leading_to(wanted.iter().chain(&owners).copied());
        }
        let rewritten = (catalog.types.iter())
            .filter(|it| it.has_rewrites())
            .map(|it| it.kind());
        let rewritten = rewritten.filter(|&kind| leads[usize::from(kind)]);
        Self {
            must_walk: catalog.leading_to(rewritten.chain(owners)),
            ways: vec![OnceLock::new(); leads.len()],
            is_wanted: (0..leads.len() as u16)
                .map(|it| wanted.contains(&it))
                .collect(),
            wanted,
            leads,
            inclusions,
        }
    }

    /// The wanted nodes at or below `top`.
    pub(crate) fn under(&self, top: AnyRef<'_>) -> Nodes {
        top.depend_on(Facet::Below);
        let store = top.store();
        let Some(span) = self.span(top) else {
            return Nodes::Listed(self.walk(top));
        };
        let stretch = |&kind: &u16| {
            let before = |end: u32| store.order(kind).partition_point(|&order| order < end) as u32;
            (kind, before(span.start)..before(span.end))
        };
        let mut stretches: Vec<_> = self.wanted.iter().map(stretch).collect();
        stretches.retain(|(_, indices)| !indices.is_empty());
        match stretches.as_slice() {
            [(kind, indices)] => Nodes::Stretch(*kind, indices.clone()),
            _ => Nodes::Listed(merge(store, stretches)),
        }
    }

    /// Whether no rewrite and no inclusion has a say in what is found.
    pub(crate) fn is_plain(&self) -> bool {
        !self.must_walk.contains(&true)
    }

    pub(super) fn has_inclusions(&self) -> bool {
        !self.inclusions.is_empty()
    }

    #[inline]
    pub(super) fn wants(&self, kind: u16) -> bool {
        self.is_wanted[usize::from(kind)]
    }

    /// The places in document order of `top` and all below it, if the arrays tell what is there.
    pub(super) fn span(&self, top: AnyRef<'_>) -> Option<Range<u32>> {
        let is_in_order = top.store().is_pristine() && !top.key.is_grafted();
        (is_in_order && !self.must_walk[usize::from(top.key.kind())])
            .then(|| span(top.store(), top.key))
    }

    fn walk(&self, top: AnyRef<'_>) -> Vec<NodeKey> {
        let (mut found, mut stack) = (Vec::new(), Vec::new());
        let mut next = Some(top);
        while let Some(node) = next {
            if self.wants(node.key.kind()) {
                found.push(node.key);
            }
            for (attachment, held) in self.holders(node, None).into_iter().rev() {
                let before = stack.len();
                held.push_children(&mut stack);
                // What is below a node does not take in its higher-order trees.
                if let Attachment::HigherOrder(_) = attachment {
                    (stack[before..].iter()).for_each(|&it| top.with(it).depend_on(Facet::Below));
                }
            }
            next = stack.pop().map(|child| top.with(child).rewritten());
        }
        found
    }

    /// The fields and higher-order values of `node` that the search goes into, in its order. It
    /// leaves out those that hold only nodes of the type `fence`.
    #[inline]
    pub(super) fn holders<'t>(&'t self, node: AnyRef<'t>, fence: Option<u16>) -> Holders<'t> {
        let (row, ways) = self.ways(node).unzip();
        let ways = ways.into_iter().flatten().filter(|way| way.is_open(fence));
        if self.has_inclusions() {
            let is_entered = |number: u16| ways.clone().any(|way| way.field == number);
            return self.holders_with_inclusions(node, is_entered);
        }
        ways.filter_map(|way| Some((Attachment::Field(way.field), row?.field(way.field)?)))
            .collect()
    }

    /// The fields of `node` that can lead to a wanted one, with its row, unless there are none.
    #[inline]
    pub(super) fn ways<'t>(&'t self, node: AnyRef<'t>) -> Option<(&'t dyn Row, &'t [Way])> {
        let (store, ways) = (node.store(), &self.ways[usize::from(node.key.kind())]);
        let by_variant = ways.get_or_init(|| self.ways_of(store.node_type(node.key)));
        let row = (!by_variant.is_empty()).then(|| store.row(node.key))?;
        let ways = &*by_variant[row.variant()];
        (!ways.is_empty()).then_some((row, ways))
    }

    fn ways_of(&self, node_type: &NodeType) -> Vec<Vec<Way>> {
        let way = |field: u16| {
            let types = node_type.schema.fields[usize::from(field)]
                .kind
                .node_types();
            let mut kinds = (types.map(NodeType::kind)).filter(|&it| self.leads[usize::from(it)]);
            let first = kinds.next()?;
            let only = kinds.all(|other| other == first).then_some(first);
            Some(Way { field, only })
        };
        let of_variant = |it: &Variant| Vec::from_iter(it.fields.clone().filter_map(way));
        let ways = Vec::from_iter(node_type.schema.variants.iter().map(of_variant));
        match ways.iter().all(Vec::is_empty) {
            true => Vec::new(),
            false => ways,
        }
    }

    #[inline(never)]
    fn holders_with_inclusions<'t>(
        &'t self,
        node: AnyRef<'t>,
        is_entered: impl Fn(u16) -> bool,
    ) -> Holders<'t> {
        let applies = |it: &&Inclusion| {
            it.owner.is_none_or(|owner| owner.kind() == node.key.kind()) && it.matters(&self.leads)
        };
        let inclusions = self.inclusions.iter().filter(applies);
        let visits: SmallVec<[Visit<'_>; 2]> = inclusions.filter_map(|it| it.at(node)).collect();
        let is_replaced = |child| visits.iter().any(|it| it.replaces.contains(&child));
        let fields = || node.store().fields(node.key);
        let add_those_at = |place: Option<u16>, holders: &mut Holders<'t>| {
            for visit in visits.iter().filter(|it| !is_replaced(it.attachment)) {
                let mut numbers = fields().map(|(number, _)| number);
                if numbers.find(|&it| visit.replaces.contains(&Attachment::Field(it))) == place {
                    holders.push((visit.attachment, visit.top));
                }
            }
        };
        let mut holders = Holders::new();
        for (number, field) in fields() {
            if is_replaced(Attachment::Field(number)) {
                add_those_at(Some(number), &mut holders);
            } else if is_entered(number) {
                holders.push((Attachment::Field(number), field));
            }
        }
        add_those_at(None, &mut holders);
        holders
    }
}

/// The places in document order of `top` and all below it.
fn span(store: &Store, top: NodeKey) -> Range<u32> {
    let order = |node: NodeKey| store.order(node.kind())[node.index() as usize];
    let last_child =
        |&node: &NodeKey| (store.fields(node).rev()).find_map(|(_, it)| it.first_child(true));
    if top == store.root {
        return 0..store.len() as u32;
    }
    let last = std::iter::successors(Some(top), last_child)
        .last()
        .unwrap_or(top);
    order(top)..order(last) + 1
}

/// Takes from the type whose next node comes first, until another's does.
fn merge(store: &Store, mut stretches: Vec<(u16, Range<u32>)>) -> Vec<NodeKey> {
    let mut merged = Vec::with_capacity(stretches.iter().map(|(_, indices)| indices.len()).sum());
    let next = |(kind, indices): &(u16, Range<u32>)| store.order(*kind)[indices.start as usize];
    stretches.sort_by_key(next);
    while let Some((first, others)) = stretches.split_first_mut() {
        let until = others.first().map_or(u32::MAX, next);
        let (kind, order) = (first.0, store.order(first.0));
        while !first.1.is_empty() && order[first.1.start as usize] < until {
            merged.push(NodeKey::new(kind, first.1.start));
            first.1.start += 1;
        }
        if first.1.is_empty() {
            stretches.remove(0);
        } else {
            let (own, mut place) = (next(first), 0);
            while stretches
                .get(place + 1)
                .is_some_and(|other| next(other) < own)
            {
                stretches.swap(place, place + 1);
                place += 1;
            }
        }
    }
    merged
}
