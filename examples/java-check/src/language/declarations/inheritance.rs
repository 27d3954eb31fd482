//! Superclasses and superinterfaces, §8.1.4 to §8.1.6 and §9.1.3.
//!
//! Which classes those are is settled before their type arguments, whose names may be inherited.

use crate::{
    language::{
        context::Surroundings,
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;
use rustc_hash::FxHashSet;

#[aspect]
impl<'t> ClassRef<'t> {
    /// The types after `extends` and `implements`, or after `new`.
    pub(crate) fn supertype_names(self) -> Vec<TypeNameRef<'t>> {
        match self.header() {
            Some(header) => header.superclass().into_iter().chain(header.interfaces()).collect(),
            None => self.creation().map(NewRef::type_name).into_iter().collect(),
        }
    }

    pub(crate) fn creation(self) -> Option<NewRef<'t>> {
        self.parent()?.cast::<New>()
    }

    /// The classes that it names as supertypes, and those that they are members of.
    pub(crate) fn dependencies(self) -> impl Iterator<Item = ClassRef<'t>> {
        let named = self.supertype_names().into_iter().filter_map(TypeNameRef::class);
        named.flat_map(|it| std::iter::successors(Some(it), |it| it.declaring_class()))
    }

    /// `None` if the class depends on itself.
    #[syn_attr]
    #[circular(recover = None)]
    pub(crate) fn named_parents(self) -> Option<Vec<ClassRef<'t>>> {
        let parents: Vec<_> =
            self.supertype_names().into_iter().filter_map(TypeNameRef::class).collect();
        for depended_on in self.dependencies() {
            depended_on.named_parents();
        }
        Some(parents)
    }

    /// The superclass, and then the direct superinterfaces. An interface has `Object` in front.
    #[syn_attr(by_ref)]
    pub(crate) fn parents(self) -> Vec<ClassRef<'t>> {
        let mut parents = self.named_parents().unwrap_or_default();
        let known = |known| self.program().known_class(known).filter(|it| *it != self);
        if parents.first().is_none_or(|it| it.is_interface()) {
            let implied = match self.kind() {
                ClassKind::Class if self.header().is_none() && self.creation().is_none() => {
                    self.enclosing_class()
                }
                ClassKind::Enum => known(Known::Enum),
                ClassKind::Record => known(Known::Record),
                _ => known(Known::Object),
            };
            parents.splice(0..0, implied);
        }
        if self.kind() == ClassKind::Annotation && !self.is_compiled() {
            parents.extend(known(Known::Annotation));
        }
        if self.is_object() {
            parents.clear();
        }
        parents
    }

    pub(crate) fn superclass(self) -> Option<ClassRef<'t>> {
        self.parents().first().filter(|it| !it.is_interface())
    }

    /// This class and all that it inherits from.
    #[syn_attr(by_ref)]
    pub(crate) fn lineage(self) -> Vec<ClassRef<'t>> {
        let mut seen = FxHashSet::default();
        let inherited = self.parents().iter().flat_map(|it| it.lineage());
        [self].into_iter().chain(inherited).filter(|it| seen.insert(*it)).collect()
    }

    /// Each class is a subclass of itself.
    pub(crate) fn is_subclass_of(self, other: ClassRef<'t>) -> bool {
        self == other || self.lineage().iter().any(|it| it == other)
    }

    /// Whether an error has left some of its supertypes or members unknown.
    #[syn_attr]
    pub(crate) fn is_incomplete(self) -> bool {
        *self.unit().origin() == Origin::MalformedSource
            || self.named_parents().is_none_or(|it| it.len() < self.supertype_names().len())
            || self.parents().iter().any(ClassRef::is_incomplete)
    }

    /// The [`parents`](Self::parents) with their type arguments.
    #[syn_attr]
    #[circular(recover = self.parents().iter().map(Type::raw).collect())]
    pub(crate) fn supertypes(self) -> Vec<Type<'t>> {
        let names = self.supertype_names();
        let parameterized = |parent: ClassRef<'t>| {
            let written =
                match (self.creation(), names.iter().find(|it| it.class() == Some(parent))) {
                    _ if !parent.is_generic() => None,
                    (Some(creation), Some(_)) => Some(creation.created_type()),
                    (_, Some(name)) => Some(name.ty()),
                    _ => parent.is(Known::Enum).then(|| Type::Class(parent, vec![Type::raw(self)])),
                };
            written.filter(|it| it.class() == Some(parent)).unwrap_or(Type::raw(parent))
        };
        self.parents().iter().map(parameterized).collect()
    }

    /// `ancestor` as a supertype, in terms of this class's type parameters.
    #[syn_attr]
    pub(crate) fn generic_supertype(self, ancestor: ClassRef<'t>) -> Option<Type<'t>> {
        self.supertypes().iter().filter_map(|it| it.as_super(ancestor)).min_by_key(Type::is_raw)
    }

    /// The direct subclasses of a sealed class.
    #[syn_attr]
    pub(crate) fn permitted(self) -> Vec<ClassRef<'t>> {
        match self.header().map(|it| it.permits()).filter(|it| !it.is_empty()) {
            Some(names) => names.iter().filter_map(TypeNameRef::class).collect(),
            None => {
                let classes =
                    self.unit().descendants().filter_map(|it| it.cast::<ClassDeclaration>());
                classes.map(|it| it.body()).filter(|it| it.parents().contains(&self)).collect()
            }
        }
    }
}
