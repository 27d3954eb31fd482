//! The questions that an editor asks about one name.

use crate::{source::Text, syntax::*};
use ag_runtime::prelude::*;

/// An expression that is a name. Any thread may ask about it, while others check the project.
#[derive(Clone, Copy)]
pub struct Probe<'p> {
    expression: ExprRef<'p>,
    text: &'p Text,
}

impl<'p> Probe<'p> {
    pub(super) fn all_in(unit: UnitRef<'p>, text: &'p Text) -> impl Iterator<Item = Self> {
        let expressions = unit.descendants().filter_map(|it| it.cast::<Expr>());
        expressions
            .filter(|it| it.last_name().is_some())
            .map(move |expression| Self { expression, text })
    }

    /// What the name means, as `--names` says it.
    pub fn declaration(self) -> Option<String> {
        self.expression.last_name()?.described(self.text)
    }

    /// Its type, as messages show it.
    pub fn ty(self) -> String {
        self.expression.ty().to_string()
    }
}
