//! Reaching assignments and liveness, for one local at a time and only where someone asks.
//!
//! Both follow the graph of the function that declares the local. A closure can run at any time
//! once it is made, so what it does to the local counts from the statement that makes it onwards.

use super::{Access, Accesses, Context};
use crate::tree::*;
use ag_runtime::prelude::*;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

#[aspect]
impl<'t> StmtRef<'t> {
    /// The writes of `local` whose value it can still hold when this statement starts.
    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    pub fn reaching(self, local: LocalRef<'t>) -> BTreeSet<Id<Name>> {
        let mut writes = BTreeSet::new();
        for before in self.predecessors() {
            match before.last_write(local) {
                Some(write) => writes.extend([write.id()]),
                None => writes.extend(before.reaching(local)),
            }
        }
        writes
    }

    /// Whether the value that `local` holds when this statement starts can meet `access`.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn is_live(self, local: LocalRef<'t>, access: Access) -> bool {
        local.sites().contains(&(self.id(), access))
            || self.last_write(local).is_none() && self.is_live_after(local, access)
    }

    fn is_live_after(self, local: LocalRef<'t>, access: Access) -> bool {
        self.successors().any(|next| next.is_live(local, access))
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
        self.mentions().into_iter().map(|name| (name.site().id(), name.access())).collect()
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
    pub fn sees(self, write: NameRef<'t>) -> bool {
        let Some(local) = self.local() else {
            return false;
        };
        let here = self.site();
        // Every path to a name goes through its declaration, so most locals need no data flow.
        if !local.is_reassigned() && here.is_reachable() {
            return true;
        }
        if write.is_repeated() {
            return false;
        }
        let flows_here = || here.reaching(local).contains(&write.id());
        match (write.is_captured(), self.is_captured()) {
            (false, false) => flows_here(),
            (false, true) => flows_here() || here.leads_to(write.site()),
            (true, false) => write.site().leads_to(here),
            (true, true) => write.site().leads_to(here) || here.leads_to(write.site()),
        }
    }

    /// Whether the value of this write can meet `access`.
    pub fn is_observed(self, access: Access) -> bool {
        let Some(local) = self.local() else {
            return false;
        };
        let mut observers = local.accesses(access);
        if !local.is_reassigned() || self.is_captured() {
            return observers.any(|name| name.sees(self));
        }
        let here = self.site();
        let made_before = |name: NameRef| name.is_captured() && name.site().leads_to(here);
        !self.is_repeated() && (here.is_live_after(local, access) || observers.any(made_before))
    }

    /// Whether this write is the first `x` in `x, x = 1, 2`.
    fn is_repeated(self) -> bool {
        let last = || self.statement()?.last_write(self.local()?);
        last() != Some(self)
    }

    /// Whether the value of this write is ever read or mutated.
    pub fn is_used(self) -> bool {
        self.is_observed(Access::Read) || self.is_observed(Access::Mutate)
    }
}
