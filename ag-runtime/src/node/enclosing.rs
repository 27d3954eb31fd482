//! The nearest ancestor of a type, in time that does not grow with the depth of the tree.
//!
//! Short walks are cheaper than any memo. A long one stops at the next *landmark*, one node in
//! sixteen, which remembers its answer.

use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Facet, Info, Param, Parts};
use crate::tree::AnyId;

const SHORT_WALK: u32 = 24;

static LANDMARKS: Attribute<Param<u16, ()>, Option<AnyId>> = Attribute::new();

pub(crate) fn install_landmarks(catalog: &mut Catalog) {
    let abilities = Abilities::comparing::<Option<AnyId>>();
    let parts = Parts::<Param<u16, ()>, _>::plain(
        Info::internal("enclosing"),
        abilities,
        |node, (&kind, ())| {
            node.walk_up_to(kind, 0)
                .map(|found| found.store().id(found.key))
        },
    );
    LANDMARKS.install(catalog, parts);
}

impl AnyRef<'_> {
    #[inline]
    pub(crate) fn nearest_above(self, kind: u16) -> Option<Self> {
        match self.sole_root(kind) {
            Some(root) => (root.key != self.key).then_some(root),
            None => match self.up()?.1 {
                parent if parent.key.kind() == kind => Some(parent),
                parent => parent.walk_up_to(kind, SHORT_WALK),
            },
        }
    }

    #[inline]
    pub(crate) fn nearest_at_or_above(self, kind: u16) -> Option<Self> {
        if self.key.kind() == kind {
            Some(self)
        } else {
            self.nearest_above(kind)
        }
    }

    /// The root, if it has this type and the types alone show that no other such node is above.
    #[inline]
    pub(crate) fn sole_root(self, kind: u16) -> Option<Self> {
        let root = self.with(self.store().root);
        let is_sole = root.key.kind() == kind
            && !self.key.is_grafted()
            && !self.world().catalog.nests[usize::from(kind)];
        is_sole.then(|| {
            self.depend_on(Facet::Root);
            root
        })
    }

    fn walk_up_to(mut self, kind: u16, mut free_steps: u32) -> Option<Self> {
        loop {
            self = self.up()?.1;
            if self.key.kind() == kind {
                return Some(self);
            }
            if free_steps == 0 && self.is_landmark() {
                return LANDMARKS
                    .get(self, (&kind, ()))
                    .map(|id| self.with(id.key()));
            }
            free_steps = free_steps.saturating_sub(1);
        }
    }

    fn is_landmark(self) -> bool {
        // Mixed twice, so that no regular stride of indices misses them all.
        let mixed = self.key.index().wrapping_mul(0x9E37_79B9);
        (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 28 == 0
    }
}
