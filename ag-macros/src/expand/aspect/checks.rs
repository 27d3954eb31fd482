//! The gates of one method.

use super::{Argument, Expansion};
use crate::expand::gate::{Check, Gate};
use crate::syntax::{Passing, Shape};

impl Expansion<'_> {
    /// The checks that the parameters must pass.
    pub(super) fn parameter_checks(&self) -> Vec<Check> {
        let check = |argument: Argument| match argument.passing() {
            Passing::Str => Vec::new(),
            Passing::Slice(ty) | Passing::Value(ty) => Check::parts(ty, "Parameter"),
            Passing::Reference(ty) if Shape::of(ty).is_plain() => Check::parts(ty, "LentParameter"),
            Passing::Reference(ty) => Check::parts(ty, "Parameter"),
        };
        self.arguments().into_iter().flat_map(check).collect()
    }

    /// A gate for use in the hidden block.
    pub(super) fn gate(&mut self, checks: &[Check]) -> Gate {
        let (gate, alias) = Gate::new(code!(__ag), checks).named(&self.name("Checks"));
        self.add_item(alias);
        gate
    }

    /// The same gate, for use in the user's trait.
    pub(super) fn outer_gate(&self, checks: &[Check]) -> Gate {
        let runtime = &self.scope.runtime;
        Gate::new(code!(#runtime::plumbing), checks)
    }
}
