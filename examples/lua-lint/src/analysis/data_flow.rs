//! Reaching assignments and liveness, for one local at a time and only where someone asks.
//!
//! Both follow the graph of the function that declares the local. A closure can run at any time
//! once it is made, so what it does to the local counts from the statement that makes it onwards.

use super::{Access, Accesses, Context};
use crate::tree::*;
use ag_runtime::prelude::*;
use rustc_hash::FxHashSet;

#[aspect]
impl<'t> StmtRef<'t> {
    /// Whether `local` can still hold the value of `write` when this statement starts.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn is_reached_by(self, local: LocalRef<'t>, write: NameRef<'t>) -> bool {
        self.predecessors().iter().any(|before| match before.last_write(local) {
            Some(last) => last == write,
            None => before.is_reached_by(local, write),
        })
    }

    /// Whether `local` can have been given a value when this statement starts.
    #[syn_attr]
    #[circular(bottom = false)]
    fn is_reached_by_value(self, local: LocalRef<'t>) -> bool {
        self.predecessors().iter().any(|before| match before.last_write(local) {
            Some(last) => last.assigns(),
            None => before.is_reached_by_value(local),
        })
    }

    /// Whether the value that `local` holds when this statement starts can meet `access`.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn is_live(self, local: LocalRef<'t>, access: Access) -> bool {
        local.sites().contains(&(self.id(), access))
            || self.last_write(local).is_none() && self.is_live_after(local, access)
    }

    fn is_live_after(self, local: LocalRef<'t>, access: Access) -> bool {
        self.successors().any(|next| next.is_in_block_of(local) && next.is_live(local, access))
    }

    /// Whether `access` can happen to `local` here or later, whatever is written in between.
    #[syn_attr]
    #[circular(bottom = false)]
    fn leads_to_access(self, local: LocalRef<'t>, access: Access) -> bool {
        local.sites().contains(&(self.id(), access))
            || self.successors().any(|next| next.leads_to_access(local, access))
    }

    /// Whether a closure that does `access` to `local` can be made here or earlier.
    #[syn_attr]
    #[circular(bottom = false)]
    fn follows_closure(self, local: LocalRef<'t>, access: Access) -> bool {
        let closures = local.closure_sites(access);
        let inherits = |before: StmtRef<'t>| before.follows_closure(local, access);
        closures.contains(&self.id())
            || !closures.is_empty() && self.predecessors().iter().any(inherits)
    }

    fn is_in_block_of(self, local: LocalRef<'t>) -> bool {
        let home = local.enclosing::<Block>();
        self.ancestors().any(|above| Some(above) == home.map(NodeRef::any))
    }

    fn last_write(self, local: LocalRef<'t>) -> Option<NameRef<'t>> {
        self.writes().filter(|name| name.local() == Some(local)).last()
    }
}

#[aspect]
impl LocalRef<'_> {
    /// What happens to this local, by statement of its own function.
    #[syn_attr(by_ref)]
    fn sites(self) -> FxHashSet<(Id<Stmt>, Access)> {
        self.mentions().iter().map(|name| (name.site().id(), name.access())).collect()
    }

    /// The statements that make a closure which does `access` to this local.
    #[syn_attr(by_ref)]
    fn closure_sites(self, access: Access) -> FxHashSet<Id<Stmt>> {
        let captured = self.accesses(access).filter(|name| name.is_captured());
        captured.map(|name| name.site().id()).collect()
    }
}

#[aspect]
impl<'t> NameRef<'t> {
    /// The statement around this name in the function that declares its local.
    #[syn_attr]
    fn site(self) -> StmtRef<'t> {
        let home = self.local().map_or_else(|| self.owner(), LocalRef::owner);
        std::iter::successors(self.statement(), |inner| inner.owner().statement())
            .find(|statement| statement.owner() == home)
            .expect("a local is only visible inside its function")
    }

    /// Whether this read or mutation can meet the value of `write`, a write of the same local.
    /// For the writes of closures that were made before it, ask [`Self::sees_closure`].
    pub fn sees(self, write: NameRef<'t>) -> bool {
        let Some(local) = self.local() else {
            return false;
        };
        let here = self.site();
        // Every path to a name goes through its declaration, so most locals need no data flow.
        if !local.is_reassigned() && here.is_reachable() {
            return true;
        }
        here.is_reached_by(local, write)
            || self.is_captured() && !write.is_repeated() && here.leads_to(write.site())
    }

    /// Whether this read or mutation [sees](Self::sees) any write that gives a value.
    pub fn sees_value(self) -> bool {
        self.local().is_some_and(|local| match self.is_captured() {
            true => local.accesses(Access::Write).any(|write| write.assigns() && self.sees(write)),
            false => self.site().is_reached_by_value(local),
        })
    }

    /// Whether a closure can have written this name's local by the time that it is used here.
    pub fn sees_closure(self) -> bool {
        self.local().is_some_and(|local| self.site().follows_closure(local, Access::Write))
    }

    /// Whether the value of this write can meet `access`.
    pub fn is_observed(self, access: Access) -> bool {
        let Some(local) = self.local() else {
            return false;
        };
        if !local.is_reassigned() {
            return local.accesses(access).any(|name| name.sees(self));
        }
        let here = self.site();
        let later = || match self.is_captured() {
            true => here.leads_to_access(local, access),
            false => here.is_live_after(local, access),
        };
        !self.is_repeated() && (later() || here.follows_closure(local, access))
    }

    /// Whether the value of this write is ever read or mutated.
    pub fn is_used(self) -> bool {
        self.is_observed(Access::Read) || self.is_observed(Access::Mutate)
    }

    /// Whether this write is the first `x` in `x, x = 1, 2`.
    fn is_repeated(self) -> bool {
        let last = || self.statement()?.last_write(self.local()?);
        last() != Some(self)
    }
}
