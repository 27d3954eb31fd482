//! What each occurrence of a name does to its variable.

use super::Context;
use crate::tree::*;
use ag_runtime::prelude::*;

/// What is done to a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// `f(x)`
    Read,
    /// `x = 1`, and the declaration of `x`
    Write,
    /// `x.field = 1`
    Mutate,
}

/// What a node's place does to it.
#[aspect]
pub trait Accesses<'t> {
    /// What is done to the variable, if this node is one.
    #[inh]
    fn access(self) -> Access;
}

#[aspect]
impl StmtRef<'_> {
    #[inh(child = _)]
    fn access(self) -> Access {
        Access::Read
    }

    #[inh(on = StmtView::Assign { targets, .. }, child = targets)]
    fn access(self) -> Access {
        Access::Write
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(child = _)]
    fn access(self) -> Access {
        Access::Read
    }

    #[inh(on = ExprView::Variable { .. } | ExprView::Paren { .. }, child = _)]
    fn access(self) -> Access {
        self.access()
    }

    #[inh(on = ExprView::Field { table, .. } | ExprView::Index { table, .. }, child = table)]
    fn access(self) -> Access {
        match self.access() {
            Access::Read => Access::Read,
            Access::Write | Access::Mutate => Access::Mutate,
        }
    }

    /// This expression without the parentheses around it that make no difference.
    pub fn bare(self) -> ExprRef<'t> {
        match self.view() {
            ExprView::Paren { inner, .. } if !inner.is_multiple() => inner.bare(),
            _ => self,
        }
    }

    /// The name, if this is a variable.
    pub fn as_name(self) -> Option<NameRef<'t>> {
        match self.view() {
            ExprView::Variable { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Whether this gives any number of values when it is the last of a list.
    fn is_multiple(self) -> bool {
        matches!(self.view(), ExprView::Call { .. })
            || self.as_name().is_some_and(|name| name.text() == "...")
    }
}

#[aspect]
impl<'t> LocalRef<'t> {
    #[inh(child = name)]
    fn access(self) -> Access {
        Access::Write
    }

    /// The names that mean this local and do `access` to it.
    pub fn accesses(self, access: Access) -> impl Iterator<Item = NameRef<'t>> {
        self.mentions().iter().filter(move |name| name.access() == access)
    }

    /// Whether anything but its declaration writes this local.
    #[syn_attr]
    pub fn is_reassigned(self) -> bool {
        self.accesses(Access::Write).count() > 1
    }

    /// Whether its declaration gives this local no value, as it does `y` in `local x, y = 1`.
    #[syn_attr]
    pub fn starts_unset(self) -> bool {
        let Some(StmtView::Local { values, .. }) = self.statement().map(StmtRef::view) else {
            return false;
        };
        self.list_index() >= Some(values.len()) && !values.last().is_some_and(ExprRef::is_multiple)
    }
}

#[aspect]
impl<'t> NameRef<'t> {
    /// Whether this is a write that gives its variable a value.
    pub fn assigns(self) -> bool {
        self.access() == Access::Write && !self.declares().is_some_and(LocalRef::starts_unset)
    }

    /// The function, if this is a write whose value is written as one, in the local's own function.
    pub fn assigned_function(self) -> Option<FunctionRef<'t>> {
        if self.access() != Access::Write || self.is_captured() {
            return None;
        }
        match self.statement()?.view() {
            StmtView::LocalFunction { function, .. } => Some(function),
            StmtView::Local { values, .. } | StmtView::Assign { values, .. } => {
                match values.get(self.parent()?.list_index()?)?.bare().view() {
                    ExprView::Function { function, .. } => Some(function),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    /// The names that this statement writes, from left to right.
    pub fn writes(self) -> impl Iterator<Item = NameRef<'t>> {
        let targets = match self.view() {
            StmtView::Assign { targets, .. } => Some(targets),
            _ => None,
        };
        let assigned = targets.into_iter().flatten().filter_map(ExprRef::as_name);
        self.declares().map(LocalRef::name).chain(assigned)
    }
}
