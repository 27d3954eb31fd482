//! Surveys in a tree that tracks reads, where an edit should cost what it changes.
//!
//! A large survey is made of *parts*, one for each segment of the search, and an index says which
//! of them have sources for a receiver. A receiver's *share* depends on the index only by its
//! lineage; each new version of the index outdates the shares that it may have changed.

use super::index::{Index, Part};
use super::sources::{Source, Survey};
use super::surveyor::Surveyor;
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Info, Param, Parts, Role};
use crate::node::Nodes;
use crate::tree::{AnyId, NodeKey};
use std::sync::Arc;

/// With more sources than this in one part, a receiver keeps which of their conditions hold.
const MANY_SOURCES: usize = 16;

/// At the start of a segment, with the top of its subtree.
type OfSegment<V, Rest = ()> = Attribute<Param<AnyId, Rest>, V>;
/// The contributors in a segment, and the start of the next.
type Segment = (Vec<AnyId>, Option<AnyId>);
/// A contributor and the number of its rule. The id tells it from a later node in its place.
type Stamped = (AnyId, u16);
/// By rule: its `when`, if a survey does not test that.
pub(crate) type Conditions = Vec<Option<fn(AnyRef<'_>) -> bool>>;

/// A stretch of one receiver's sources.
#[derive(PartialEq)]
pub(crate) enum Piece {
    Source(Stamped),
    /// All that it has in the part with this start and top.
    Part(Box<[AnyId; 2]>),
}

enum Surveyed {
    Whole(Survey),
    InParts(Index),
}

pub(crate) struct Sections {
    surveyor: &'static Surveyor,
    conditions: Conditions,
    /// The receivers' type, if each loaded one is a root and its survey stays out of the others.
    fence: Option<u16>,
    segments: OfSegment<Segment>,
    parts: OfSegment<Arc<Part>>,
    /// With a receiver too: those of its sources whose conditions hold.
    tested: OfSegment<Vec<Stamped>, Param<AnyId, ()>>,
    surveys: Attribute<(), Surveyed>,
    lineages: Attribute<(), Option<u64>>,
    pub(crate) shares: Attribute<(), Vec<Piece>>,
}

impl Sections {
    pub(crate) fn new(
        surveyor: &'static Surveyor,
        conditions: Conditions,
        fence: Option<u16>,
    ) -> Self {
        Self {
            surveyor,
            conditions,
            fence,
            segments: Attribute::new(),
            parts: Attribute::new(),
            tested: Attribute::new(),
            surveys: Attribute::new(),
            lineages: Attribute::new(),
            shares: Attribute::new(),
        }
    }

    /// Installs all but the shares. `info` is that of a survey.
    pub(crate) fn install(&'static self, catalog: &mut Catalog, info: Info) {
        let role = Role::Internal;
        let internal = Info { role, ..info };
        let segments = Parts::<Param<AnyId, ()>, _>::plain(
            internal,
            Abilities::comparing::<Segment>(),
            |start, (top, ())| self.segment(start, top.key()),
        );
        self.segments.install(catalog, segments);
        let parts =
            Parts::<Param<AnyId, ()>, _>::plain(internal, Abilities::NONE, |start, (&top, ())| {
                Arc::new(self.part(start, top))
            });
        self.parts.install(catalog, parts);
        let tested = Parts::<Param<AnyId, Param<AnyId, ()>>, _>::plain(
            internal,
            Abilities::comparing::<Vec<Stamped>>(),
            |start, (top, (receiver, ()))| {
                let sources = self
                    .parts
                    .get_ref(start, (top, ()))
                    .survey
                    .sources_of(receiver.key());
                let passing = sources.iter().filter(|&&source| self.holds(start, source));
                passing.map(|&source| stamped(start, source)).collect()
            },
        );
        self.tested.install(catalog, tested);
        let surveys = Parts::<(), _>::plain(info, Abilities::NONE, |root, ()| self.survey(root));
        self.surveys.install(catalog, surveys);
        let lineages = Parts::<(), _>::plain(
            internal,
            Abilities::comparing::<Option<u64>>(),
            |root, ()| match self.surveys.get_ref(root, ()) {
                Surveyed::Whole(_) => None,
                Surveyed::InParts(index) => Some(index.lineage),
            },
        );
        self.lineages.install(catalog, lineages);
    }

    pub(crate) fn fence_for(&self, top: AnyRef<'_>) -> Option<u16> {
        self.fence
            .filter(|&kind| kind == top.key.kind() && !top.key.is_grafted())
    }

    /// The sources of a receiver, and whether their conditions are known to hold.
    pub(crate) fn sources(&'static self, receiver: AnyRef<'_>) -> (Vec<Source>, bool) {
        let pieces = self.shares.get_ref(receiver, ());
        let tests = pieces.iter().any(|piece| matches!(piece, Piece::Part(_)));
        let source = |&(node, rule): &Stamped| Source::new(node.key(), rule);
        let mut sources = Vec::with_capacity(pieces.len());
        for piece in pieces {
            match piece {
                Piece::Source(it) => {
                    sources
                        .extend(Some(source(it)).filter(|&it| !tests || self.holds(receiver, it)));
                }
                Piece::Part(part) => {
                    let ([start, top], id) = (**part, receiver.store().id(receiver.key));
                    let tested = self
                        .tested
                        .get_ref(receiver.with(start.key()), (&top, (&id, ())));
                    sources.extend(tested.iter().map(source));
                }
            }
        }
        (sources, tests)
    }

    fn holds(&self, near: AnyRef<'_>, source: Source) -> bool {
        self.conditions[usize::from(source.rule)].is_none_or(|when| when(near.with(source.node())))
    }

    pub(crate) fn share(
        &'static self,
        receiver: AnyRef<'_>,
        root: AnyRef<'_>,
        is_own_root: bool,
    ) -> Vec<Piece> {
        // A small survey that serves one receiver need not be kept.
        let alone = |root: AnyRef<'_>, ()| {
            let nodes = self.under_if_small(root)?;
            Some(
                self.surveyor
                    .sources_of(receiver.key, root, &nodes, self.receives_all(root)),
            )
        };
        if is_own_root && let Some(sources) = self.surveys.uncached(root, (), alone) {
            return pieces(root, &sources).collect();
        }
        let glanced = (self.lineages.get(root, ())).and_then(|_| self.surveys.glance(root, ()));
        let index = match glanced.unwrap_or_else(|| self.surveys.get_ref(root, ())) {
            Surveyed::Whole(survey) => {
                return pieces(root, survey.sources_of(receiver.key)).collect();
            }
            Surveyed::InParts(index) => index,
        };
        let mut share = Vec::new();
        for part in index.parts_for(receiver.key) {
            match part.survey.sources_of(receiver.key) {
                sources if sources.len() <= MANY_SOURCES => share.extend(pieces(root, sources)),
                _ => share.push(Piece::Part(Box::new([part.start, part.top]))),
            }
        }
        share
    }

    /// A survey that is in parts stays so, or each edit would walk far to find that it is large.
    fn under_if_small(&self, root: AnyRef<'_>) -> Option<Nodes> {
        match self.surveys.previous(root, ()) {
            Some(Surveyed::InParts(_)) => None,
            _ => (self.surveyor.search).under_if_small(root, self.fence_for(root)),
        }
    }

    /// Whether `top` is the nearest receiver for all loaded nodes that its search finds.
    fn receives_all(&self, top: AnyRef<'_>) -> bool {
        self.fence_for(top).is_some() || self.surveyor.is_sole_receiver(top)
    }

    fn survey(&'static self, root: AnyRef<'_>) -> Surveyed {
        let listed = self.surveyor.listed_by(root);
        if listed.is_empty()
            && let Some(nodes) = self.under_if_small(root)
        {
            return Surveyed::Whole(
                self.surveyor
                    .survey_of(root, &nodes, self.receives_all(root)),
            );
        }
        let mut segments = Vec::new();
        for top in std::iter::once(root.key)
            .chain(listed)
            .map(|top| root.store().id(top))
        {
            let next = |start: &AnyId| self.segments.get_ref(root.with(start.key()), (&top, ())).1;
            segments.extend(std::iter::successors(Some(top), next).map(|start| (start.key(), top)));
        }
        let parts = self.surveyor.share_out(root, segments.len(), |number| {
            let (start, top) = &segments[number];
            self.parts.get(root.with(*start), (top, ()))
        });
        let Some(Surveyed::InParts(previous)) = self.surveys.previous(root, ()) else {
            return Surveyed::InParts(Index::new(parts));
        };
        let (index, changed) = previous.revised(parts);
        self.shares.outdate(root, changed.into_iter());
        Surveyed::InParts(index)
    }

    fn segment(&self, start: AnyRef<'_>, top: NodeKey) -> Segment {
        let (top, id) = (start.with(top), |node| start.store().id(node));
        let (nodes, next) = self
            .surveyor
            .search
            .segment(top, self.fence_for(top), start.key);
        (nodes.into_iter().map(id).collect(), next.map(id))
    }

    fn part(&'static self, start: AnyRef<'_>, top: AnyId) -> Part {
        let (nodes, _) = self.segments.get_ref(start, (&top, ()));
        let (nodes, root) = (
            Nodes::Listed(nodes.iter().map(|it| it.key()).collect()),
            start.with(top.key()),
        );
        Part {
            start: start.store().id(start.key),
            top,
            survey: self
                .surveyor
                .survey_of(root, &nodes, self.receives_all(root)),
        }
    }
}

fn stamped(near: AnyRef<'_>, source: Source) -> Stamped {
    (near.store().id(source.node()), source.rule)
}

pub(crate) fn pieces(near: AnyRef<'_>, sources: &[Source]) -> impl Iterator<Item = Piece> {
    sources
        .iter()
        .map(move |&source| Piece::Source(stamped(near, source)))
}
