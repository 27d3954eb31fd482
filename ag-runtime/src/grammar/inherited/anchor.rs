//! Which equation decides a node's inherited value, and where that value is stored.

use super::coverage::Coverage;
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Info, Parts};
use crate::grammar::choice::choose;
use crate::tree::NodeKey;

/// The node at which an equation's value is stored, and its number.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Anchor {
    index: u32,
    kind: u16,
    pub(super) equation: u16,
}

impl Anchor {
    pub(super) const NONE: Self = Self::new(NodeKey::new(0, 0), u16::MAX);

    #[inline(always)]
    const fn new(node: NodeKey, equation: u16) -> Self {
        let (index, kind) = (node.index(), node.kind());
        Self {
            index,
            kind,
            equation,
        }
    }

    #[inline(always)]
    pub(super) fn holder(self) -> NodeKey {
        NodeKey::new(self.kind, self.index)
    }
}

/// Finds anchors. It knows nothing of the values, so that there is one copy of its code.
pub(super) struct Anchors {
    pub(super) coverage: Coverage,
    /// By equation.
    per_child: Vec<bool>,
    memo: Attribute<(), Anchor>,
}

impl Anchors {
    pub(super) fn new(coverage: Coverage, per_child: Vec<bool>) -> Self {
        let memo = Attribute::new();
        Self {
            coverage,
            per_child,
            memo,
        }
    }

    pub(super) fn install(&'static self, catalog: &mut Catalog, name: &'static str) {
        let (info, abilities) = (Info::internal(name), Abilities::comparing::<Anchor>());
        self.memo.install(
            catalog,
            Parts::<(), Anchor>::plain(info, abilities, |node, ()| self.search(node)),
        );
    }

    #[inline]
    pub(super) fn of(&'static self, node: AnyRef<'_>) -> Anchor {
        if let Some((kind, equation)) = self.coverage.from_root[usize::from(node.key.kind())]
            && let Some(root) = node.sole_root(kind)
        {
            return Anchor::new(root.key, equation);
        }
        self.search(node)
    }

    fn search(&'static self, node: AnyRef<'_>) -> Anchor {
        match self.step(node) {
            Ok(anchor) => anchor,
            Err(parent) if node.is_tracked() => self.memo.get(parent, ()),
            Err(parent) => self
                .memo
                .peek(parent, ())
                .copied()
                .unwrap_or_else(|| self.climb(parent)),
        }
    }

    /// The anchor, if the node's own place decides it, or else the parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'t>(&self, node: AnyRef<'t>) -> Result<Anchor, AnyRef<'t>> {
        let Some((attachment, parent)) = node.up() else {
            return Ok(Anchor::NONE);
        };
        let (equation, _) =
            choose(self.coverage.under(parent, attachment), parent).ok_or(parent)?;
        let holder = if self.per_child[usize::from(equation)] {
            node
        } else {
            parent
        };
        Ok(Anchor::new(holder.key, equation))
    }

    /// Walks up to the answer, then again to leave it at each node on the way.
    #[inline(never)]
    fn climb(&'static self, start: AnyRef<'_>) -> Anchor {
        let (mut node, mut steps) = (start, 1);
        let anchor = loop {
            match self
                .step(node)
                .or_else(|parent| self.memo.peek(parent, ()).copied().ok_or(parent))
            {
                Ok(anchor) => break anchor,
                Err(parent) => (node, steps) = (parent, steps + 1),
            }
        };
        let path = std::iter::successors(Some(start), |node| Some(node.up()?.1));
        path.take(steps)
            .for_each(|node| self.memo.offer(node, (), anchor));
        anchor
    }
}
