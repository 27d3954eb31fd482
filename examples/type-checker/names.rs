//! What each name means, and the classes that every program has.

use crate::builders::{class, method};
use crate::syntax::*;
use ag_runtime::prelude::*;

#[aspect]
pub trait Scope<'t> {
    #[inh]
    fn class_named(self, name: &str) -> Option<ClassRef<'t>>;

    #[inh]
    fn variable_named(self, name: &str) -> Option<VariableRef<'t>>;

    /// The class that the node stands in.
    #[inh]
    fn host(self) -> ClassRef<'t>;
}

#[aspect]
impl<'t> ProgramRef<'t> {
    /// Built-in classes are nodes like any other, so no rule has a case for them.
    #[syn_attr]
    #[higher_order]
    fn prelude(self) -> Vec<Class> {
        let operator = |name, result| method(name, &[("other", "Int")], result, None);
        vec![
            class("Object", None, &[], vec![]),
            class("Bool", None, &[], vec![]),
            class(
                "Int",
                None,
                &[],
                vec![operator("times", "Int"), operator("less", "Bool")],
            ),
        ]
    }

    #[inh(child = [classes, prelude])]
    fn class_named(self, name: &str) -> Option<ClassRef<'t>> {
        self.prelude()
            .iter()
            .chain(self.classes())
            .find(|class| class.name() == name)
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    #[inh(child = _)]
    fn host(self) -> ClassRef<'t> {
        self
    }

    #[inh(child = methods)]
    fn variable_named(self, name: &str) -> Option<VariableRef<'t>> {
        self.field(name)
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[inh(child = body)]
    fn variable_named(self, name: &str) -> Option<VariableRef<'t>> {
        let parameter = self.parameters().iter().find(|it| it.name() == name);
        parameter.or_else(|| self.variable_named(name))
    }
}

#[aspect]
impl<'t> TypeNameRef<'t> {
    #[syn_attr]
    pub fn class(self) -> Option<ClassRef<'t>> {
        self.class_named(self.text())
    }
}
