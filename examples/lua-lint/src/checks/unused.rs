//! 211 to 213, 231 to 233, 311 to 313: locals, values and functions that nothing reads.

use super::Finding;
use crate::{analysis::*, tree::*};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> LocalRef<'t> {
    /// Whether it is fine never to use this local.
    #[syn_attr(open)]
    pub fn may_be_unused(self) -> bool {
        let name = self.name().text();
        match self.kind() {
            LocalKind::Parameter => says_unused(name) || self.owner().outer().is_none(),
            _ => self.is_placeholder() && !self.starts_unset(),
        }
    }

    #[contributes(FunctionRef::findings, when = self.is_unused() && !self.may_be_unused())]
    fn unused(self) -> Finding {
        Finding::new(self.code(210), self, format!("{} is never used", self.title()))
    }

    #[contributes(FunctionRef::findings, when = self.is_only_written() && !self.is_placeholder())]
    fn never_read(self) -> Finding {
        Finding::new(self.code(230), self, format!("{} is assigned, but never read", self.title()))
    }

    fn is_unused(self) -> bool {
        !self.is_reassigned() && self.definition().is_none() && !self.name().is_used()
    }

    #[syn_attr]
    fn is_only_written(self) -> bool {
        self.is_reassigned()
            && self.definition().is_none()
            && self.mentions().iter().all(|name| name.access() == Access::Write)
    }

    /// The write that makes this local a function, if it never has another value.
    #[syn_attr]
    fn definition(self) -> Option<NameRef<'t>> {
        let mut values = self.mentions().iter().filter(|name| name.assigns());
        values.next().filter(|first| first.assigned_function().is_some() && values.next().is_none())
    }
}

#[aspect]
impl<'t> NameRef<'t> {
    #[contributes(FunctionRef::findings, when = self.is_unused_definition())]
    fn unused_function(self) -> Finding {
        let how = if self.is_only_recursive() { "only used by recursion" } else { "never used" };
        Finding::new(211, self, format!("function '{}' is {how}", self.text()))
    }

    #[contributes(FunctionRef::findings, when = self.is_unused_value())]
    fn unused_value(self) -> Finding {
        let code = self.declares().map_or(311, |local| local.code(310));
        Finding::new(code, self, format!("this value of '{}' is never used", self.text()))
    }

    fn is_unused_definition(self) -> bool {
        self.assigned_local().is_some_and(|local| {
            local.definition() == Some(self)
                && (!self.is_observed(Access::Read) || self.is_only_recursive())
                && !local.may_be_unused()
        })
    }

    fn is_unused_value(self) -> bool {
        self.assigned_local().is_some_and(|local| {
            local.is_reassigned()
                && local.definition().is_none()
                && !local.is_only_written()
                && (!self.is_used() || self.is_only_recursive())
        })
    }

    /// The local that this name gives a value to, unless that is a placeholder.
    fn assigned_local(self) -> Option<LocalRef<'t>> {
        self.local().filter(|local| self.assigns() && !local.is_placeholder())
    }

    /// Whether the value is a function that is only called from a cycle which it is part of.
    fn is_only_recursive(self) -> bool {
        self.assigned_function().is_some_and(|function| {
            function.is_only_used_by_cycles()
                && function.is_used_by(function)
                && self.is_observed(Access::Read)
        })
    }
}

/// Whether a parameter's name marks it as unused on purpose: `_`, or `_` and a letter.
fn says_unused(name: &str) -> bool {
    name != "_ENV" && matches!(name.as_bytes(), [b'_'] | [b'_', b'a'..=b'z' | b'A'..=b'Z', ..])
}
