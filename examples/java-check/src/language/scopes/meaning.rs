//! What a name can mean, §6.5.

use crate::syntax::*;
use ag_runtime::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Value)]
pub(crate) enum Meaning<'t> {
    Package(Symbol),
    Class(ClassRef<'t>),
    TypeParameter(TypeParameterRef<'t>),
    Variable(VariableRef<'t>),
    ArrayLength,
    Missing,
    Ambiguous,
    /// An error elsewhere hides it, or the identifier is no use of a package, a type or a variable.
    Unknown,
}

impl<'t> Meaning<'t> {
    pub fn class(self) -> Option<ClassRef<'t>> {
        if let Self::Class(class) = self { Some(class) } else { None }
    }

    pub fn type_parameter(self) -> Option<TypeParameterRef<'t>> {
        if let Self::TypeParameter(parameter) = self { Some(parameter) } else { None }
    }

    pub fn variable(self) -> Option<VariableRef<'t>> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    pub fn is_type(self) -> bool {
        matches!(self, Self::Class(_) | Self::TypeParameter(_))
    }

    pub fn is_type_or_package(self) -> bool {
        self.is_type() || matches!(self, Self::Package(_))
    }

    pub(super) fn of_classes(classes: impl IntoIterator<Item = ClassRef<'t>>) -> Self {
        Self::among(classes.into_iter().map(Self::Class))
    }

    pub(super) fn of_fields(fields: impl IntoIterator<Item = VariableRef<'t>>) -> Self {
        Self::among(fields.into_iter().map(Self::Variable))
    }

    /// One declaration may be reached on several paths.
    fn among(mut candidates: impl Iterator<Item = Self>) -> Self {
        let Some(first) = candidates.next() else {
            return Self::Missing;
        };
        if candidates.all(|it| it == first) { first } else { Self::Ambiguous }
    }

    /// Goes on to the next scope, if this one lacks the name.
    pub(super) fn or_else(self, next: impl FnOnce() -> Self) -> Self {
        if self == Self::Missing { next() } else { self }
    }

    /// A name that is missing may be among what an error has hidden.
    pub(super) fn unless_hidden(self, is_hidden: impl FnOnce() -> bool) -> Self {
        self.or_else(|| if is_hidden() { Self::Unknown } else { Self::Missing })
    }
}
