//! 411 to 433: a local that hides another.

use super::Finding;
use crate::{analysis::*, tree::*};
use ag_runtime::prelude::*;

#[aspect]
impl LocalRef<'_> {
    #[contributes(FunctionRef::findings, when = self.hides_another())]
    fn shadowing(self) -> Finding {
        let hidden = self.hides().expect("the condition says so");
        let (family, place) = if hidden.enclosing::<Block>() == self.enclosing::<Block>() {
            (410, "the same scope")
        } else if hidden.owner() == self.owner() {
            (420, "an outer block")
        } else {
            (430, "an outer function")
        };
        Finding::new(hidden.code(family), self, format!("hides the {} of {place}", hidden.title()))
            .see(hidden, "the hidden one")
    }

    fn hides_another(self) -> bool {
        self.hides().is_some() && !self.is_placeholder() && self.name().text() != "..."
    }
}
