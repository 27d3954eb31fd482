//! Substitution of types for variables, §1.3.

use super::ty::{Capture, Type};
use crate::syntax::{ClassRef, TypeParameterRef};
use ag_runtime::prelude::*;

#[derive(Clone, Debug, Default, PartialEq, Value)]
pub(crate) struct Substitution<'t> {
    pairs: Vec<(TypeParameterRef<'t>, Type<'t>)>,
}

impl<'t> Substitution<'t> {
    /// Empty for a raw type.
    pub fn of_class(class: ClassRef<'t>, arguments: &[Type<'t>]) -> Self {
        match arguments {
            [] => Self::default(),
            _ => Self::default().with(class.all_type_parameters(), arguments.iter().cloned()),
        }
    }

    pub fn with(
        mut self,
        parameters: impl IntoIterator<Item = TypeParameterRef<'t>>,
        arguments: impl IntoIterator<Item = Type<'t>>,
    ) -> Self {
        self.pairs.extend(parameters.into_iter().zip(arguments));
        self
    }

    pub fn apply(&self, ty: Type<'t>) -> Type<'t> {
        if self.pairs.is_empty() {
            return ty;
        }
        ty.replaced(&|part| match part {
            Type::Variable(variable) => {
                self.pairs.iter().find(|(it, _)| it == variable).map(|(_, it)| it.clone())
            }
            _ => None,
        })
    }
}

impl Type<'_> {
    /// This type with each part replaced for which `replacement` gives one.
    pub fn replaced(mut self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        self.replace(replacement);
        self
    }

    fn replace(&mut self, replacement: &impl Fn(&Self) -> Option<Self>) {
        if let Some(new) = replacement(self) {
            *self = new;
            return;
        }
        match self {
            Self::Class(_, parts) | Self::Intersection(parts) => {
                parts.iter_mut().for_each(|it| it.replace(replacement))
            }
            Self::Captured(capture) => {
                let Capture { arguments, .. } = &mut **capture;
                arguments.iter_mut().for_each(|it| it.replace(replacement));
            }
            Self::Array(part) | Self::Extends(part) | Self::Super(part) => {
                part.replace(replacement)
            }
            _ => {}
        }
        // A wildcard that has become the bound of another.
        match (&*self, self.parts()) {
            (Self::Extends(_), [inner @ Self::Extends(_)])
            | (Self::Super(_), [inner @ Self::Super(_)]) => *self = inner.clone(),
            (Self::Extends(_) | Self::Super(_), [inner]) if inner.is_wildcard() => {
                *self = Self::Unbounded
            }
            _ => {}
        }
    }
}
