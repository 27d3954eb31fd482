//! 511, 521: code that cannot run, and labels that nothing jumps to.

use super::Finding;
use crate::tree::*;
use ag_runtime::prelude::*;

#[aspect]
impl<'t> StmtRef<'t> {
    #[contributes(FunctionRef::findings, when = self.starts_dead_code())]
    fn dead_code(self) -> Finding {
        let node = match self.view() {
            StmtView::Until { condition, .. } | StmtView::If { elseif: true, condition, .. } => {
                condition.bare().any()
            }
            _ => self.any(),
        };
        Finding::new(511, node, "this code can never run")
    }

    #[contributes(FunctionRef::findings, on = StmtView::Label { label, .. }, when = !self.is_jumped_to())]
    fn unused_label(self) -> Finding {
        Finding::new(521, self, format!("no 'goto' jumps to the label '{label}'"))
    }

    /// One finding covers all the dead code that follows from it.
    fn starts_dead_code(self) -> bool {
        !self.is_reachable()
            && self.earliest_source() == self.span().start
            && self.is_worth_reporting()
    }

    /// The offset of the first statement in the text that is worth reporting and leads here.
    #[syn_attr]
    #[circular(bottom = u32::MAX)]
    fn earliest_source(self) -> u32 {
        let own = if self.is_worth_reporting() { self.span().start } else { u32::MAX };
        self.predecessors().iter().map(StmtRef::earliest_source).fold(own, u32::min)
    }

    fn is_worth_reporting(self) -> bool {
        use StmtView::*;
        !matches!(self.view(), Label { .. } | Break { .. } | Iterate { .. })
    }

    fn is_jumped_to(self) -> bool {
        self.predecessors().iter().any(|before| matches!(before.view(), StmtView::Goto { .. }))
    }
}
