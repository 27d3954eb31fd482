//! A new check: `{ a = 1, a = 2 }` throws its first value away.

use ag_runtime::prelude::*;
use lua_lint::{Finding, tree::*};
use std::collections::HashMap;

#[aspect(extends = ExprRef)]
trait Constructors<'t> {
    /// For each field that this table constructor names, the entry that sets it last.
    #[syn_attr(by_ref)]
    fn last_entries(self) -> HashMap<String, Id<Entry>> {
        let entries = self.children().filter_map(|child| child.cast::<Entry>());
        entries
            .filter_map(|entry| Some((entry.field()?.into(), entry.id())))
            .collect()
    }
}

#[aspect(extends = EntryRef)]
trait Entries<'t> {
    fn field(self) -> Option<&'t str> {
        match self.view() {
            EntryView::Field { field, .. } => Some(field),
            _ => None,
        }
    }

    /// The later entry that sets the same field.
    #[syn_attr]
    fn overwritten_by(self) -> Option<EntryRef<'t>> {
        let field = self.field()?;
        let last = self.at(self.enclosing::<Expr>()?.last_entries()[field]);
        (last != self).then_some(last)
    }

    #[contributes(
        FunctionRef::findings,
        on = EntryView::Field { field, .. },
        when = self.overwritten_by().is_some()
    )]
    fn duplicate_field(self) -> Finding {
        let winner = self.overwritten_by().expect("the condition says so");
        Finding::new(314, self, format!("the table sets '{field}' again")).see(winner, "here")
    }
}
