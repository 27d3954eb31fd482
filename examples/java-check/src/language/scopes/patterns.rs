//! The pattern variables that expressions and statements introduce, §6.3.1 and §6.3.2.

use crate::syntax::*;
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ExprRef<'t> {
    /// Those that are introduced when the value is `outcome`.
    #[syn_attr(uncached)]
    pub(crate) fn bindings(self, outcome: bool) -> Vec<VariableRef<'t>> {
        match (self.view(), outcome) {
            (ExprView::InstanceOf { binding, .. }, true) => binding.into_iter().collect(),
            (ExprView::Unary(UnaryOperator::Not, operand, _), _) => operand.bindings(!outcome),
            (ExprView::Binary { left, operator: Operator::And, right, .. }, true)
            | (ExprView::Binary { left, operator: Operator::Or, right, .. }, false) => {
                let mut bindings = left.bindings(outcome);
                bindings.extend(right.bindings(outcome));
                bindings
            }
            _ => Vec::new(),
        }
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    /// Those that are in scope in the statements that follow.
    pub(super) fn bindings_after(self) -> Vec<VariableRef<'t>> {
        let after_loop = |condition: ExprRef<'t>| {
            let bindings = condition.bindings(false);
            if bindings.is_empty() || self.is_left_by_break() { Vec::new() } else { bindings }
        };
        match self.view() {
            StmtView::If { condition, then, otherwise, .. } => {
                let completes =
                    |branch: Option<StmtRef<'t>>| branch.is_none_or(StmtRef::can_complete_normally);
                let introduced = |outcome, taken, other| {
                    let bindings = condition.bindings(outcome);
                    if !bindings.is_empty() && completes(taken) && !completes(other) {
                        bindings
                    } else {
                        Vec::new()
                    }
                };
                [introduced(true, Some(then), otherwise), introduced(false, otherwise, Some(then))]
                    .concat()
            }
            StmtView::While { condition, .. } | StmtView::Do { condition, .. } => {
                after_loop(condition)
            }
            StmtView::For(header) => header.condition().map(after_loop).unwrap_or_default(),
            StmtView::Labeled(_, body, _) => body.bindings_after(),
            _ => Vec::new(),
        }
    }

    /// Whether its condition has a pattern, which is rare, and is quick to tell.
    #[syn_attr]
    pub(super) fn has_pattern(self) -> bool {
        let condition = match self.view() {
            StmtView::If { condition, .. }
            | StmtView::While { condition, .. }
            | StmtView::Do { condition, .. } => Some(condition),
            StmtView::For(header) => header.condition(),
            StmtView::Labeled(_, body, _) => return body.has_pattern(),
            _ => None,
        };
        condition.is_some_and(|it| !it.bindings(true).is_empty() || !it.bindings(false).is_empty())
    }
}
