//! The control-flow graph of each function, whose nodes are its statements.

use crate::tree::*;
use ag_runtime::prelude::*;

/// Where control can go from a node. None of these looks outside the node's function.
#[aspect]
pub trait Jumps<'t> {
    /// What runs when control falls off the end of this statement or block.
    #[inh]
    fn following(self) -> Option<StmtRef<'t>>;

    /// The loop that a `break` here would leave.
    #[inh]
    fn innermost_loop(self) -> Option<StmtRef<'t>>;

    /// The label that `goto name` here would jump to.
    #[inh]
    fn label(self, name: &str) -> Option<StmtRef<'t>>;
}

#[aspect]
impl<'t> FunctionRef<'t> {
    #[inh(child = body)]
    fn following(self) -> Option<StmtRef<'t>> {
        None
    }

    #[inh(child = body)]
    fn innermost_loop(self) -> Option<StmtRef<'t>> {
        None
    }

    #[inh(child = body)]
    fn label(self, _name: &str) -> Option<StmtRef<'t>> {
        None
    }
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[inh(child = statements, index = position)]
    fn following(self, position: usize) -> Option<StmtRef<'t>> {
        self.statements().get(position + 1).or_else(|| self.following())
    }

    #[inh(child = statements)]
    fn label(self, name: &str) -> Option<StmtRef<'t>> {
        let is_wanted = |statement: &StmtRef| matches!(statement.view(), StmtView::Label { label, .. } if label == name);
        self.statements().iter().find(is_wanted).or_else(|| self.label(name))
    }

    /// What runs when control enters this block.
    fn entry(self) -> Option<StmtRef<'t>> {
        self.statements().first().or_else(|| self.following())
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(on = StmtView::While { body, .. }, child = body)]
    fn following(self) -> Option<StmtRef<'t>> {
        Some(self)
    }

    /// The body of an `elseif` skips the other `elseif`s.
    #[inh(on = StmtView::If { elseif: true, body, .. }, child = body)]
    fn following(self) -> Option<StmtRef<'t>> {
        self.enclosing::<Block>()?.following()
    }

    #[inh(on = StmtView::For { body, .. }, child = body)]
    fn following(self) -> Option<StmtRef<'t>> {
        body.statements().first()
    }

    #[inh(
        on = StmtView::While { body, .. } | StmtView::For { body, .. } | StmtView::Repeat { body, .. },
        child = body
    )]
    fn innermost_loop(self) -> Option<StmtRef<'t>> {
        Some(self)
    }

    /// The edges out of this statement: there are two at most.
    #[syn_attr]
    fn edges(self) -> (Option<StmtRef<'t>>, Option<StmtRef<'t>>) {
        use StmtView::*;
        let after_loop = || self.innermost_loop()?.following();
        let branch = |condition: ExprRef, if_true, if_false| match condition.truth() {
            Some(true) => (if_true, None),
            Some(false) => (if_false, None),
            None => (if_true, if_false),
        };
        match self.view() {
            If { condition, body, otherwise, .. } => {
                let otherwise = otherwise.map_or_else(|| self.following(), BlockRef::entry);
                branch(condition, body.entry(), otherwise)
            }
            While { condition, body, .. } => branch(condition, body.entry(), self.following()),
            Until { condition, .. } => branch(condition, after_loop(), self.innermost_loop()),
            Iterate { .. } => (self.following(), after_loop()),
            Do { body, .. } | For { body, .. } | Repeat { body, .. } => (body.entry(), None),
            Break { .. } => (after_loop(), None),
            Goto { label, .. } => (self.label(label), None),
            Return { .. } => (None, None),
            _ => (self.following(), None),
        }
    }

    /// The statements that can run right after this one.
    pub fn successors(self) -> impl Iterator<Item = StmtRef<'t>> {
        let (first, second) = self.edges();
        first.into_iter().chain(second)
    }

    /// The statements that can run right before this one.
    #[coll(op = Vec::push, root = Function, by_ref)]
    pub fn predecessors(self) -> Vec<StmtRef<'t>>;

    #[contributes(StmtRef::predecessors, to = self.successors())]
    fn as_predecessor(self) -> StmtRef<'t> {
        self
    }

    /// Whether a path leads here from the start of the function.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn is_reachable(self) -> bool {
        matches!(self.view(), StmtView::Parameters { .. })
            || self.predecessors().iter().any(StmtRef::is_reachable)
    }

    /// Whether a path, perhaps an empty one, leads from here to `goal`.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn leads_to(self, goal: StmtRef<'t>) -> bool {
        self == goal || self.successors().any(|next| next.leads_to(goal))
    }
}

#[aspect]
impl ExprRef<'_> {
    /// Whether this is true or false as a condition, where its form alone decides that.
    pub fn truth(self) -> Option<bool> {
        match self.bare().view() {
            ExprView::Literal { text, .. } => Some(!matches!(text, "nil" | "false")),
            ExprView::Table { .. } | ExprView::Function { .. } => Some(true),
            _ => None,
        }
    }
}
