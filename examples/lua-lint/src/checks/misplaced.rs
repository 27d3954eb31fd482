//! 011: what parses, but has no meaning where it stands.

use super::Finding;
use crate::{analysis::*, tree::*};
use ag_runtime::prelude::*;

#[aspect]
impl StmtRef<'_> {
    #[contributes(
        FunctionRef::findings,
        on = StmtView::Break { .. },
        when = self.innermost_loop().is_none()
    )]
    fn break_outside_loop(self) -> Finding {
        Finding::new(11, self, "'break' is not inside a loop")
    }

    #[contributes(
        FunctionRef::findings,
        on = StmtView::Goto { label, .. },
        when = self.label(label).is_none()
    )]
    fn goto_without_label(self) -> Finding {
        Finding::new(11, self, format!("no label '{label}' is visible from here"))
    }
}

#[aspect]
impl NameRef<'_> {
    #[contributes(FunctionRef::findings, when = self.text() == "..." && self.is_captured())]
    fn captured_dots(self) -> Finding {
        Finding::new(11, self, "'...' is not a parameter of this function")
    }
}
