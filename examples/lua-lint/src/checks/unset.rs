//! 221, 321: reading a local that has no value.

use super::Finding;
use crate::{analysis::*, tree::*};
use ag_runtime::prelude::*;

#[aspect]
impl LocalRef<'_> {
    #[contributes(FunctionRef::findings, when = self.is_read_but_never_set())]
    fn never_set(self) -> Finding {
        Finding::new(221, self, format!("{} is read, but never given a value", self.title()))
    }

    fn is_read_but_never_set(self) -> bool {
        self.starts_unset()
            && !self.is_reassigned()
            && !self.is_placeholder()
            && self.name().is_observed(Access::Read)
    }
}

#[aspect]
impl NameRef<'_> {
    #[contributes(FunctionRef::findings, when = self.is_read_too_early())]
    fn read_too_early(self) -> Finding {
        Finding::new(321, self, format!("'{}' cannot have a value here", self.text()))
    }

    fn is_read_too_early(self) -> bool {
        self.local().is_some_and(|local| {
            local.starts_unset()
                && local.is_reassigned()
                && !local.is_placeholder()
                && self.access() == Access::Read
                && self.sees(local.name())
                && !self.sees_closure()
                && !self.sees_value()
        })
    }
}
