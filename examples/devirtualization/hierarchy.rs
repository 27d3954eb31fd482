//! Names, and the class hierarchy. Each reference has a collection for its inverse.

use crate::syntax::*;
use ag_runtime::prelude::*;

#[aspect]
pub trait Context<'t> {
    #[inh]
    fn class_named(self, name: &str) -> Option<ClassRef<'t>>;

    /// The class that a member or an expression stands in.
    #[inh]
    fn host(self) -> ClassRef<'t>;

    /// The method that an expression stands in.
    #[inh]
    fn caller(self) -> MethodRef<'t>;
}

#[aspect]
impl<'t> ProgramRef<'t> {
    #[inh(child = classes)]
    fn class_named(self, name: &str) -> Option<ClassRef<'t>> {
        self.classes().iter().find(|it| it.name() == name)
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    #[inh(child = _)]
    fn host(self) -> ClassRef<'t> {
        self
    }

    #[syn_attr]
    pub fn base(self) -> Option<ClassRef<'t>> {
        self.class_named(self.extends()?)
    }

    /// The nearest first. It stops where inheritance goes in a circle.
    #[syn_attr]
    pub fn superclasses(self) -> Vec<ClassRef<'t>> {
        let mut found = Vec::new();
        let mut class = self;
        while let Some(base) = class.base().filter(|it| *it != self && !found.contains(it)) {
            found.push(base);
            class = base;
        }
        found
    }

    #[coll(op = Vec::push)]
    pub fn subclasses(self) -> Vec<ClassRef<'t>>;

    #[contributes(ClassRef::subclasses, to = self.superclasses())]
    fn as_subclass(self) -> ClassRef<'t> {
        self
    }

    /// The method that runs for an object of exactly this class.
    #[syn_attr]
    pub fn method_named(self, name: &str) -> Option<MethodRef<'t>> {
        self.lineage()
            .flat_map(Self::methods)
            .find(|it| it.name() == name)
    }

    /// This class, then its superclasses.
    pub fn lineage(self) -> impl Iterator<Item = Self> {
        [self].into_iter().chain(self.superclasses())
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[inh(child = body)]
    fn caller(self) -> MethodRef<'t> {
        self
    }

    #[syn_attr]
    fn overridden(self) -> Vec<MethodRef<'t>> {
        let inherited = self
            .host()
            .superclasses()
            .into_iter()
            .flat_map(ClassRef::methods);
        inherited.filter(|it| it.name() == self.name()).collect()
    }

    #[coll(op = Vec::push)]
    pub fn overriders(self) -> Vec<MethodRef<'t>>;

    #[contributes(MethodRef::overriders, to = self.overridden())]
    fn as_overrider(self) -> MethodRef<'t> {
        self
    }

    pub fn path(self) -> String {
        format!("{}.{}", self.host().name(), self.name())
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// The field that a `Get` reads.
    #[syn_attr]
    pub fn field(self) -> Option<FieldRef<'t>> {
        let ExprView::Get(name) = self.view() else {
            return None;
        };
        self.host()
            .lineage()
            .flat_map(ClassRef::fields)
            .find(|it| it.name() == name)
    }

    /// The declared class of its value.
    #[syn_attr]
    pub fn class(self) -> Option<ClassRef<'t>> {
        match self.view() {
            ExprView::This => Some(self.host()),
            ExprView::New(name) => self.class_named(name),
            ExprView::Get(_) => self.class_named(self.field()?.class_name()),
            ExprView::Call(..) => None,
        }
    }

    /// For a call: the declared class of its receiver, and the method that it names there.
    #[syn_attr]
    pub fn callee(self) -> Option<(ClassRef<'t>, MethodRef<'t>)> {
        let ExprView::Call(receiver, name) = self.view() else {
            return None;
        };
        let class = receiver.class()?;
        Some((class, class.method_named(name)?))
    }
}
