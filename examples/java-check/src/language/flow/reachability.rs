//! Unreachable statements, §14.22. Each statement is judged as if it were reachable itself, so that
//! one mistake makes one statement unreachable.

use super::jumps::Jump;
use crate::syntax::*;
use ag_runtime::prelude::*;

#[aspect]
impl<'t> StmtRef<'t> {
    #[syn_attr]
    pub(crate) fn can_complete_normally(self) -> bool {
        let can_fail = |condition: ExprRef<'t>| !condition.is_constantly(true);
        match self.view() {
            StmtView::Break(..)
            | StmtView::Continue(..)
            | StmtView::Return(..)
            | StmtView::Throw(..)
            | StmtView::Yield(..) => false,
            StmtView::Expr(..) => self.yielded().is_none(),
            StmtView::Block(block) | StmtView::Synchronized(_, block, _) => {
                block.can_complete_normally()
            }
            StmtView::Labeled(_, body, _) => {
                body.can_complete_normally() || self.is_left_by_break()
            }
            StmtView::If { then, otherwise: Some(otherwise), .. } => {
                then.can_complete_normally() || otherwise.can_complete_normally()
            }
            StmtView::While { condition, .. } => can_fail(condition) || self.is_left_by_break(),
            StmtView::For(header) => {
                header.condition().is_some_and(can_fail) || self.is_left_by_break()
            }
            StmtView::Do { body, condition, .. } => {
                let reaches_condition = body.can_complete_normally()
                    || self.jumps().iter().any(|it| it == Jump::Continue(self));
                reaches_condition && can_fail(condition) || self.is_left_by_break()
            }
            StmtView::Switch(switch) => {
                !switch.has_default()
                    || switch.arms().iter().any(ArmRef::falls_out)
                    || self.is_left_by_break()
            }
            StmtView::Try(statement) => {
                statement.guarded_blocks().any(BlockRef::can_complete_normally)
                    && statement.finally().is_none_or(BlockRef::can_complete_normally)
            }
            _ => true,
        }
    }

    pub(crate) fn is_reachable(self) -> bool {
        let parent = self.parent().expect("a statement is part of something");
        let guard = match (parent.cast::<Stmt>().map(StmtRef::view), parent.cast::<For>()) {
            (Some(StmtView::While { condition, .. }), _) => Some(condition),
            (_, Some(header)) => header.condition(),
            _ => None,
        };
        let previous = self.list_index().and_then(|_| self.prev_sibling()?.cast::<Stmt>());
        previous.is_none_or(StmtRef::can_complete_normally)
            && !guard.is_some_and(|it| it.is_constantly(false))
    }
}

#[aspect]
impl BlockRef<'_> {
    pub(crate) fn can_complete_normally(self) -> bool {
        self.statements().iter().all(StmtRef::can_complete_normally)
    }
}

#[aspect]
impl ArmRef<'_> {
    /// Whether the switch ends when this arm completes normally, and it can.
    pub(crate) fn falls_out(self) -> bool {
        (self.is_rule() || self.next_sibling().is_none())
            && self.statements().iter().all(StmtRef::can_complete_normally)
    }
}
