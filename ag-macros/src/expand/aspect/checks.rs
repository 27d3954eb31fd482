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
        let plumbing = code!(__ag);
        let sum = Check::sum(checks, &plumbing);
        let (name, is_first) = self.common_name("Checks", sum.to_string());
        if is_first {
            self.add_item(code!(type #name = [(); #sum];));
        } else {
            // So that each method with the mistake gets its message.
            self.output.repeated_checks.push(sum);
        }
        Gate::named(plumbing, &name)
    }

    /// The same gate, for use in the user's trait.
    pub(super) fn outer_gate(&self, checks: &[Check]) -> Gate {
        let runtime = &self.scope.runtime;
        Gate::new(code!(#runtime::plumbing), checks)
    }
}
