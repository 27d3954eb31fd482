//! Which equation decides a node's inherited value, and where that value is stored.

use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Facet, Info, Parts, with_finality};
use crate::grammar::choice::{certain, choose};
use crate::grammar::coverage::Coverage;
use crate::tree::{Attachment, NodeKey};

/// So many steps up cost less than remembering where they lead.
const SHORT_WALK: u32 = 4;

/// The node at which an equation's value is stored, and its number.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Anchor {
    index: u32,
    kind: u16,
    pub(super) equation: u16,
}

impl Anchor {
    pub(super) const NONE: Self = Self::new(NodeKey::new(0, 0), u16::MAX);

    #[inline]
    const fn new(node: NodeKey, equation: u16) -> Self {
        let (index, kind) = (node.index(), node.kind());
        Self {
            index,
            kind,
            equation,
        }
    }

    #[inline]
    pub(super) fn holder(self) -> NodeKey {
        NodeKey::new(self.kind, self.index)
    }
}

/// Finds anchors. It knows nothing of the values, so that there is one copy of its code.
pub(super) struct Anchors {
    pub(super) coverage: Coverage,
    /// By equation.
    per_child: Vec<bool>,
    /// By the parent's type and field.
    steps: Vec<Box<[Step]>>,
    memo: Attribute<(), Anchor>,
}

/// What a node's place says about its anchor, where that takes none of the user's code.
#[derive(Clone, Copy)]
enum Step {
    /// This equation decides, at the parent.
    Shared(u16),
    /// This equation decides, and runs for the node itself.
    Own(u16),
    /// It is the parent's.
    Pass,
    Unknown,
}

impl Anchors {
    pub(super) fn new(catalog: &Catalog, coverage: Coverage, per_child: Vec<bool>) -> Self {
        let step = |kind: u16, field: u16| match coverage.of(kind, || 0, Attachment::Field(field)) {
            [] => Step::Pass,
            candidates => match certain(candidates) {
                Some(equation) if per_child[usize::from(equation)] => Step::Own(equation),
                Some(equation) => Step::Shared(equation),
                None => Step::Unknown,
            },
        };
        let steps = catalog.types.iter().map(|node_type| {
            let fields = 0..node_type.schema.fields.len() as u16;
            fields.map(|field| step(node_type.kind(), field)).collect()
        });
        Self {
            steps: steps.collect(),
            coverage,
            per_child,
            memo: Attribute::new(),
        }
    }

    pub(super) fn install(&'static self, catalog: &mut Catalog, name: &'static str) {
        let (info, abilities) = (Info::internal(name), Abilities::comparing::<Anchor>());
        self.memo.install(
            catalog,
            Parts::<(), Anchor>::plain(info, abilities, |node, ()| self.search(node)),
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of(&'static self, node: AnyRef<'_>) -> Anchor {
        if let Some((kind, equation)) = self.coverage.from_root[usize::from(node.key.kind())]
            && let Some(root) = node.sole_root(kind)
        {
            return Anchor::new(root.key, equation);
        }
        match self.look_up(node) {
            (Step::Shared(equation), parent) => Anchor::new(parent.key, equation),
            (Step::Own(equation), _) => Anchor::new(node.key, equation),
            (Step::Pass, parent) => self.passed_on_by(parent),
            (Step::Unknown, _) => self.search(node),
        }
    }

    /// The parent, if the place of `child` alone shows that this equation runs for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn parent_with<'t>(&self, equation: u16, child: AnyRef<'t>) -> Option<AnyRef<'t>> {
        let (step, parent) = self.look_up(child);
        matches!(step, Step::Own(own) if own == equation).then_some(parent)
    }

    /// With the parent, unless the step is unknown.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up<'t>(&self, node: AnyRef<'t>) -> (Step, AnyRef<'t>) {
        let Some((parent, field)) = node.store().link(node.key).holder() else {
            return (Step::Unknown, node);
        };
        node.depend_on(Facet::Link);
        (
            self.steps[usize::from(parent.kind())][usize::from(field)],
            node.with(parent),
        )
    }

    #[inline(never)]
    fn search(&'static self, node: AnyRef<'_>) -> Anchor {
        (self.step(node)).unwrap_or_else(|parent| self.passed_on_by(parent))
    }

    /// The anchor of a parent that has no equation for its child.
    #[inline(never)]
    fn passed_on_by(&'static self, mut node: AnyRef<'_>) -> Anchor {
        if node.is_tracked() {
            return self.memo.get(node, ());
        }
        for _ in 0..SHORT_WALK {
            match self.look_up(node) {
                (Step::Shared(equation), parent) => return Anchor::new(parent.key, equation),
                (Step::Own(equation), _) => return Anchor::new(node.key, equation),
                (Step::Pass, parent) => node = parent,
                (Step::Unknown, _) => break,
            }
        }
        (self.memo.peek(node, ()).copied()).unwrap_or_else(|| self.climb(node))
    }

    /// The anchor, if the node's own place decides it, or else the parent.
    #[inline]
    fn step<'t>(&self, node: AnyRef<'t>) -> Result<Anchor, AnyRef<'t>> {
        match self.look_up(node) {
            (Step::Shared(equation), parent) => Ok(Anchor::new(parent.key, equation)),
            (Step::Own(equation), _) => Ok(Anchor::new(node.key, equation)),
            (Step::Pass, parent) => Err(parent),
            (Step::Unknown, _) => self.step_by_choice(node),
        }
    }

    fn step_by_choice<'t>(&self, node: AnyRef<'t>) -> Result<Anchor, AnyRef<'t>> {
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
        let (anchor, is_final) = with_finality(|| {
            loop {
                match self
                    .step(node)
                    .or_else(|parent| self.memo.peek(parent, ()).copied().ok_or(parent))
                {
                    Ok(anchor) => break anchor,
                    Err(parent) => (node, steps) = (parent, steps + 1),
                }
            }
        });
        // A pattern or a guard on the way may have read an unfinished fixed point.
        if !is_final {
            return anchor;
        }
        let path = std::iter::successors(Some(start), |node| Some(node.up()?.1));
        path.take(steps)
            .for_each(|node| self.memo.offer(node, (), anchor));
        anchor
    }
}
