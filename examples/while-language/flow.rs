//! The control flow graph. Only the forward edges are written down.

use crate::syntax::*;
use ag_runtime::decorators::contributes_to;
use ag_runtime::prelude::*;

#[aspect]
trait Sequence<'t> {
    /// Where control goes when a statement is done. A list or a loop decides for the statements in
    /// it; the last of a list, and a branch of an `if`, go where their parent does.
    #[inh]
    fn following(self) -> Option<StmtRef<'t>>;
}

#[aspect]
impl<'t> FunctionRef<'t> {
    #[inh(child = body, index = place)]
    fn following(self, place: usize) -> Option<StmtRef<'t>> {
        self.body().get(place + 1)
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(on = StmtView::Block(body), child = body, index = place)]
    fn following(self, place: usize) -> Option<StmtRef<'t>> {
        body.get(place + 1).or_else(|| self.following())
    }

    #[inh(on = StmtView::While(_, body), child = body)]
    fn following(self) -> Option<StmtRef<'t>> {
        Some(self)
    }

    #[syn_attr]
    pub fn successors(self) -> Vec<StmtRef<'t>> {
        match self.view() {
            StmtView::Block(body) => Vec::from_iter(body.first().or(self.following())),
            StmtView::If(_, then, otherwise) => vec![then, otherwise],
            StmtView::While(_, body) => [body].into_iter().chain(self.following()).collect(),
            StmtView::Return(_) => Vec::new(),
            StmtView::Var(_) | StmtView::Assign(..) => Vec::from_iter(self.following()),
        }
    }

    /// Each statement contributes itself to its successors.
    #[syn_attr]
    #[decorate(contributes_to(successors))]
    pub fn predecessors(self) -> Vec<StmtRef<'t>> {
        vec![self]
    }
}

fn successors(node: AnyRef<'_>) -> Vec<AnyRef<'_>> {
    let statements = node
        .cast::<Stmt>()
        .into_iter()
        .flat_map(StmtRef::successors);
    statements.map(NodeRef::any).collect()
}
