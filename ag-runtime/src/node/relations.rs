//! Facts about a node's place that take a memo to be cheap. They are functions, since methods
//! would take common names from the user's attributes.

use super::foreign::Use;
use super::handle::NodeRef;
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Facet, Info, Param, Parts, Role};
use crate::tree::{AnyId, NodeKey};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Gives the nodes that a node contributes to. A closure will do, if it captures nothing.
pub type Receivers = for<'t> fn(AnyRef<'t>) -> Vec<AnyRef<'t>>;

/// A function with two addresses only costs a second survey, and two with one address are the same.
type ByFunction = Param<Receivers, ()>;
type Sources = SmallVec<[AnyId; 1]>;

static DEPTHS: Attribute<(), u32> = Attribute::new();
static SURVEYS: Attribute<ByFunction, FxHashMap<NodeKey, Sources>> = Attribute::new();
/// In a tree that tracks reads: one receiver's part of the survey, which seldom changes.
static SHARES: Attribute<ByFunction, Sources> = Attribute::new();

/// How many ancestors the node has. It is memoized.
pub fn depth(node: AnyRef<'_>) -> usize {
    DEPTHS.get(node, ()) as usize
}

/// The nodes whose `receivers` include this one, in document order, and as often as they name it.
///
/// The first call surveys the whole tree, but for its higher-order nodes; later ones share that.
pub fn contributors(
    node: AnyRef<'_>,
    receivers: Receivers,
) -> impl DoubleEndedIterator<Item = AnyRef<'_>> + ExactSizeIterator + Clone + Send {
    let sources = if node.is_tracked() {
        SHARES.get_ref(node, (&receivers, ()))
    } else {
        share(node, receivers)
    };
    sources.iter().map(move |source| node.with(source.key()))
}

fn share(node: AnyRef<'_>, receivers: Receivers) -> &[AnyId] {
    let root = node.with(node.store().root);
    root.depend_on(Facet::Link);
    let survey = SURVEYS.get_ref(root.rewritten(), (&receivers, ()));
    survey.get(&node.key).map_or(&[], Sources::as_slice)
}

fn survey(root: AnyRef<'_>, receivers: Receivers) -> FxHashMap<NodeKey, Sources> {
    let mut sources: FxHashMap<NodeKey, Sources> = FxHashMap::default();
    for node in std::iter::once(root).chain(root.descendants()) {
        for receiver in receivers(node) {
            node.expect_same_tree(receiver, Use::Contribute);
            sources.entry(receiver.key).or_default().push(node.id());
        }
    }
    sources
}

pub(crate) fn install_relations(catalog: &mut Catalog) {
    let depths = Parts::<(), _>::plain(
        Info::internal("depth"),
        Abilities::comparing::<u32>(),
        |node, ()| node.parent().map_or(0, |it| DEPTHS.get(it, ()) + 1),
    );
    DEPTHS.install(catalog, depths);

    let info = Info::internal("contributes_to");
    let role = Role::Survey(
        "a survey evaluates the receivers of every node, so none of those can depend on the \
         contributions, unless that attribute is `#[circular(bottom = …)]`",
    );
    let surveys = Parts::<ByFunction, _>::plain(
        Info { role, ..info },
        Abilities::NONE,
        |root, (&receivers, ())| survey(root, receivers),
    );
    SURVEYS.install(catalog, surveys);

    let shares = Parts::<ByFunction, _>::plain(
        info,
        Abilities::comparing::<Sources>(),
        |node, (&receivers, ())| share(node, receivers).into(),
    );
    SHARES.install(catalog, shares);
}
