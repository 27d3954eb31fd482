//! Which functions can be called. A function that is kept in a local can only be called by way of
//! that local; any other one may be called as soon as it is made.

use super::{Access, Accesses, Context};
use crate::tree::*;
use ag_runtime::prelude::*;

#[aspect]
impl<'t> FunctionRef<'t> {
    /// The write that keeps this function in a local.
    #[syn_attr]
    pub fn binding(self) -> Option<NameRef<'t>> {
        let mut writes = self.statement()?.writes();
        writes.find(|name| name.local().is_some() && name.assigned_function() == Some(self))
    }

    /// The functions that get hold of this one.
    #[syn_attr]
    fn users(self) -> Vec<FunctionRef<'t>> {
        let Some(binding) = self.binding() else {
            return Vec::from_iter(self.outer());
        };
        let mentions = binding.local().into_iter().flat_map(LocalRef::mentions);
        let uses = mentions.filter(|name| name.access() != Access::Write && name.sees(binding));
        uses.map(NameRef::owner).collect()
    }

    /// Whether every chain of users from here ends in a cycle. The chains that do not, end in a
    /// main function or in one that is plainly unused, which is reported for itself alone.
    pub fn is_only_used_by_cycles(self) -> bool {
        !self.has_first_user()
    }

    #[syn_attr]
    #[circular(bottom = false)]
    fn has_first_user(self) -> bool {
        let users = self.users();
        users.is_empty() || users.into_iter().any(FunctionRef::has_first_user)
    }

    /// Whether `other` uses this function, directly or through others.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn is_used_by(self, other: FunctionRef<'t>) -> bool {
        self.users().into_iter().any(|user| user == other || user.is_used_by(other))
    }
}
