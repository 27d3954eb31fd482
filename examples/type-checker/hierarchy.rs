//! Superclasses, and the members that a class inherits.

use crate::names::Scope;
use crate::syntax::*;
use ag_runtime::prelude::*;
use std::iter::successors;

#[aspect]
impl<'t> ClassRef<'t> {
    /// Whether the `extends` clauses lead into a cycle. It is true until their end shows otherwise.
    #[syn_attr]
    #[circular(bottom = true)]
    pub fn is_endless(self) -> bool {
        self.extended().is_some_and(ClassRef::is_endless)
    }

    /// An endless chain is cut, so that the other attributes can climb without care.
    #[syn_attr]
    pub fn superclass(self) -> Option<ClassRef<'t>> {
        let object = || self.class_named("Object").filter(|&it| it != self);
        self.extended()
            .filter(|_| !self.is_endless())
            .or_else(object)
    }

    #[syn_attr]
    pub fn is_subclass_of(self, other: ClassRef<'t>) -> bool {
        self == other || self.superclass().is_some_and(|it| it.is_subclass_of(other))
    }

    #[syn_attr]
    pub fn field(self, name: &str) -> Option<VariableRef<'t>> {
        let own = self.fields().iter().find(|it| it.name() == name);
        own.or_else(|| self.superclass()?.field(name))
    }

    #[syn_attr]
    pub fn method(self, name: &str) -> Option<MethodRef<'t>> {
        let own = self.methods().iter().find(|it| it.name() == name);
        own.or_else(|| self.superclass()?.method(name))
    }

    /// The nearest class that is above both.
    pub fn join(self, other: ClassRef<'t>) -> Option<ClassRef<'t>> {
        successors(Some(self), |it| it.superclass()).find(|&it| other.is_subclass_of(it))
    }

    fn extended(self) -> Option<ClassRef<'t>> {
        self.extends()?.class()
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[syn_attr]
    pub fn overridden(self) -> Option<MethodRef<'t>> {
        self.host().superclass()?.method(self.name())
    }
}
