//! The statement and the function that a node is in.

use crate::tree::*;
use ag_runtime::prelude::*;

/// What is around a node.
#[aspect]
pub trait Context<'t> {
    /// The nearest statement around this node. Only a file's main function has none.
    #[inh]
    fn statement(self) -> Option<StmtRef<'t>> {
        None
    }

    /// The nearest function around this node. Not to be asked of a file's main function.
    #[inh]
    fn owner(self) -> FunctionRef<'t>;
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(child = _)]
    fn statement(self) -> Option<StmtRef<'t>> {
        Some(self)
    }
}

#[aspect]
impl<'t> FunctionRef<'t> {
    #[inh(child = body)]
    fn owner(self) -> FunctionRef<'t> {
        self
    }

    /// The function that creates this one. A file's main function has none.
    pub fn outer(self) -> Option<FunctionRef<'t>> {
        self.statement().map(StmtRef::owner)
    }
}
