//! One contribution for each rule of the language.

use crate::names::Scope;
use crate::syntax::*;
use crate::types::{Expectation, fits};
use ag_runtime::prelude::*;

#[aspect]
impl ProgramRef<'_> {
    #[coll(op = Vec::push)]
    pub fn errors(self) -> Vec<String>;
}

#[aspect]
impl TypeNameRef<'_> {
    #[contributes(ProgramRef::errors, when = self.class().is_none())]
    fn unknown(self) -> String {
        format!("no class {}", self.text())
    }
}

#[aspect]
impl ClassRef<'_> {
    #[contributes(ProgramRef::errors, when = self.is_endless())]
    fn cyclic(self) -> String {
        format!("{} inherits from a cycle", self.name())
    }

    #[contributes(ProgramRef::errors, when = self.class_named(self.name()) != Some(self))]
    fn duplicate(self) -> String {
        format!("{} is declared twice", self.name())
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[contributes(ProgramRef::errors, when = self.overridden().is_some_and(|it| !self.can_replace(it)))]
    fn bad_override(self) -> String {
        format!(
            "{}.{} does not fit the method that it overrides",
            self.host().name(),
            self.name()
        )
    }

    /// It may take more and give less.
    fn can_replace(self, other: MethodRef<'t>) -> bool {
        let mut pairs = other.parameters().iter().zip(self.parameters());
        self.parameters().len() == other.parameters().len()
            && pairs.all(|(old, new)| fits(old.declared().class(), new.declared().class()))
            && fits(self.result().class(), other.result().class())
    }
}

#[aspect]
impl ExprRef<'_> {
    #[contributes(ProgramRef::errors, on = ExprView::Var(name), when = self.variable_named(name).is_none())]
    fn unknown_variable(self) -> String {
        format!("no variable {name}")
    }

    #[contributes(
        ProgramRef::errors,
        on = ExprView::Call { receiver, name, .. },
        when = receiver.class().is_some() && self.callee().is_none(),
    )]
    fn unknown_method(self) -> String {
        format!("{} has no method {name}", receiver.class().unwrap().name())
    }

    #[contributes(
        ProgramRef::errors,
        on = ExprView::Call { name, arguments, .. },
        when = self.callee().is_some_and(|it| it.parameters().len() != arguments.len()),
    )]
    fn wrong_count(self) -> String {
        format!("{name} does not take {} arguments", arguments.len())
    }

    #[contributes(ProgramRef::errors, when = !fits(self.class(), self.wanted()))]
    fn mismatch(self) -> String {
        let [found, wanted] = [self.class(), self.wanted()].map(|it| it.unwrap().name());
        format!("expected {wanted}, found {found}")
    }
}
