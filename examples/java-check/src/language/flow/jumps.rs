//! Where statements transfer control to, §14.15 to §14.18 and §14.21.

use crate::syntax::*;
use ag_runtime::prelude::*;

/// A way to complete abruptly.
#[derive(Clone, Copy, Debug, PartialEq, Value)]
pub(crate) enum Jump<'t> {
    Break(StmtRef<'t>),
    Continue(StmtRef<'t>),
    /// With the value, should it be a boolean.
    Yield(bool),
    Return,
    Throw,
}

#[aspect]
impl<'t> StmtRef<'t> {
    /// Of a `break` or a `continue`. `None` if it has no target.
    pub(crate) fn jump(self) -> Option<Jump<'t>> {
        let within = self
            .ancestors()
            .take_while(|it| it.cast::<Expr>().is_none() && it.cast::<Member>().is_none());
        let mut around = within.filter_map(|it| it.cast::<Stmt>());
        match self.view() {
            StmtView::Break(None, _) => around
                .find(|it| it.is_loop() || matches!(it.view(), StmtView::Switch(_)))
                .map(Jump::Break),
            StmtView::Break(Some(label), _) => {
                around.find(|it| it.label() == Some(*label.symbol())).map(Jump::Break)
            }
            StmtView::Continue(None, _) => around.find(|it| it.is_loop()).map(Jump::Continue),
            StmtView::Continue(Some(label), _) => {
                let labeled = around.find(|it| it.label() == Some(*label.symbol()))?;
                Some(labeled.unlabeled()).filter(|it| it.is_loop()).map(Jump::Continue)
            }
            _ => None,
        }
    }

    pub(crate) fn label(self) -> Option<Symbol> {
        if let StmtView::Labeled(label, ..) = self.view() { Some(*label.symbol()) } else { None }
    }

    fn unlabeled(self) -> StmtRef<'t> {
        if let StmtView::Labeled(_, body, _) = self.view() { body.unlabeled() } else { self }
    }

    fn is_loop(self) -> bool {
        matches!(
            self.view(),
            StmtView::While { .. } | StmtView::Do { .. } | StmtView::For(_) | StmtView::ForEach(_)
        )
    }

    /// The `break` and `continue` statements within it that no `finally` block within it overrules.
    #[syn_attr(by_ref)]
    pub(super) fn jumps(self) -> Vec<Jump<'t>> {
        let of_all =
            |statements: List<'t, Stmt>| statements.iter().flat_map(StmtRef::jumps_outward);
        let mut jumps: Vec<_> = match self.view() {
            StmtView::Break(..) | StmtView::Continue(..) => self.jump().into_iter().collect(),
            StmtView::Block(block) | StmtView::Synchronized(_, block, _) => {
                of_all(block.statements()).collect()
            }
            StmtView::Switch(switch) => {
                switch.arms().iter().flat_map(|it| of_all(it.statements())).collect()
            }
            StmtView::If { then, otherwise, .. } => {
                [then].into_iter().chain(otherwise).flat_map(StmtRef::jumps_outward).collect()
            }
            StmtView::While { body, .. }
            | StmtView::Do { body, .. }
            | StmtView::Labeled(_, body, _) => body.jumps_outward().collect(),
            StmtView::For(header) => header.body().jumps_outward().collect(),
            StmtView::ForEach(header) => header.body().jumps_outward().collect(),
            StmtView::Try(statement) => {
                let guarded = statement
                    .guarded_blocks()
                    .filter(|_| statement.finally().is_none_or(BlockRef::can_complete_normally));
                guarded.chain(statement.finally()).flat_map(|it| of_all(it.statements())).collect()
            }
            _ => Vec::new(),
        };
        jumps.dedup();
        jumps
    }

    fn jumps_outward(self) -> impl Iterator<Item = Jump<'t>> {
        self.jumps()
            .iter()
            .filter(move |it| *it != Jump::Break(self) && *it != Jump::Continue(self))
    }

    pub(crate) fn is_left_by_break(self) -> bool {
        self.jumps().iter().any(|it| it == Jump::Break(self))
    }
}

#[aspect]
impl<'t> TryRef<'t> {
    /// The `try` block and the `catch` blocks.
    pub(super) fn guarded_blocks(self) -> impl Iterator<Item = BlockRef<'t>> {
        [self.body()].into_iter().chain(self.catches().iter().map(CatchRef::body))
    }
}
