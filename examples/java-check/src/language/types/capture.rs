//! Capture conversion, §5.1.10, the bounds of variables, and upward projection, §4.10.5.

use super::{
    known::Known,
    substitution::Substitution,
    ty::{Capture, Type},
};
use crate::{language::context::Surroundings, syntax::ClassRef};
use ag_runtime::prelude::*;

/// How deep an upward projection follows bounds, which may mention their own variable.
const PROJECTION_DEPTH: usize = 4;

impl<'t> Capture<'t> {
    pub fn wildcard(&self) -> &Type<'t> {
        &self.arguments[self.index]
    }

    pub fn lower_bound(&self) -> Option<&Type<'t>> {
        match self.wildcard() {
            Type::Super(bound) => Some(bound),
            _ => None,
        }
    }

    /// The wildcard's own bound comes first.
    fn upper_bounds(&self) -> Vec<Type<'t>> {
        let mut bounds = match self.wildcard() {
            Type::Extends(bound) => vec![(**bound).clone()],
            _ => Vec::new(),
        };
        let declared = self.class.all_type_parameters().get(self.index).map(|it| it.bounds());
        for bound in declared.into_iter().flatten().filter(|it| !it.is_object()) {
            let captured = Type::Class(self.class, self.arguments.clone()).captured_at(self.site);
            let bound = Substitution::of_class(self.class, captured.arguments()).apply(bound);
            let is_subclass = |lower: &Type<'t>, upper: &Type<'t>| {
                lower
                    .class()
                    .zip(upper.class())
                    .is_some_and(|(lower, upper)| lower.is_subclass_of(upper))
            };
            if let Some(Type::Class(_, own)) =
                bounds.iter_mut().find(|it| it.class().is_some() && it.class() == bound.class())
            {
                let vague =
                    own.iter_mut().zip(bound.arguments()).filter(|(it, _)| **it == Type::Unbounded);
                vague.for_each(|(it, declared)| it.clone_from(declared));
            } else if !bounds.iter().any(|it| is_subclass(it, &bound)) {
                bounds.retain(|it| !(it.arguments().is_empty() && is_subclass(&bound, it)));
                bounds.push(bound);
            }
        }
        if bounds.is_empty() {
            bounds.push(self.class.program().known_type(Known::Object));
        }
        bounds
    }
}

impl<'t> Type<'t> {
    /// As the type of the expression `site`.
    pub fn captured(self, site: impl NodeRef<'t>) -> Self {
        self.captured_at(Some(site.any().id()))
    }

    pub fn captured_at(self, site: Option<AnyId>) -> Self {
        match &self {
            Self::Class(class, arguments) if arguments.iter().any(Self::is_wildcard) => {
                let capture =
                    |index| Capture { site, class: *class, arguments: arguments.clone(), index };
                let each = arguments.iter().enumerate();
                let each = each.map(|(index, argument)| match argument {
                    // As in javac, a variable whose bounds meet is that type.
                    Self::Super(bound) if class.is_bounded_by(index, bound) => (**bound).clone(),
                    _ if argument.is_wildcard() => Self::Captured(Box::new(capture(index))),
                    _ => argument.clone(),
                });
                Self::Class(*class, each.collect())
            }
            _ => self,
        }
    }

    /// The direct supertypes of a variable or an intersection. Other types have none.
    pub fn upper_bounds(&self) -> Vec<Self> {
        match self {
            Self::Variable(parameter) => parameter.bounds(),
            Self::Captured(capture) => capture.upper_bounds(),
            Self::Intersection(parts) => parts.clone(),
            _ => Vec::new(),
        }
    }

    pub fn has_bounds(&self) -> bool {
        matches!(self, Self::Variable(_) | Self::Captured(_) | Self::Intersection(_))
    }

    /// The class and array types whose members this type has.
    pub fn concrete_bounds(&self) -> Vec<Self> {
        if !self.has_bounds() {
            return vec![self.clone()];
        }
        self.upper_bounds().iter().flat_map(Self::concrete_bounds).collect()
    }

    /// Whether an error has left some of its supertypes or members unknown.
    pub fn is_incomplete(&self) -> bool {
        match self {
            Self::Unknown => true,
            Self::Class(class, _) => class.is_incomplete(),
            _ => self.upper_bounds().iter().any(Self::is_incomplete),
        }
    }

    /// The type of the components, if this is an array type or is bounded by one.
    pub fn component(&self) -> Option<Self> {
        match self {
            Self::Array(component) => Some((**component).clone()),
            _ => self.upper_bounds().iter().find_map(Self::component),
        }
    }

    /// A supertype that mentions no captured variable.
    pub fn projected(&self) -> Self {
        self.projected_within(PROJECTION_DEPTH)
    }

    fn projected_within(&self, depth: usize) -> Self {
        let has_capture = |ty: &Self| ty.mentions(&mut |it| matches!(it, Self::Captured(_)));
        let argument = |argument: &Self| match argument {
            _ if !has_capture(argument) => argument.clone(),
            _ if depth == 0 => Self::Unbounded,
            Self::Captured(capture) => match capture.wildcard() {
                Self::Extends(bound) => Self::Extends(Box::new(bound.projected_within(depth - 1))),
                Self::Super(bound) if !has_capture(bound) => capture.wildcard().clone(),
                _ => Self::Unbounded,
            },
            Self::Super(bound) => match &**bound {
                Self::Captured(capture)
                    if capture.lower_bound().is_some_and(|it| !has_capture(it)) =>
                {
                    capture.wildcard().clone()
                }
                _ => Self::Unbounded,
            },
            Self::Extends(bound) => Self::Extends(Box::new(bound.projected_within(depth - 1))),
            _ => Self::Extends(Box::new(argument.projected_within(depth - 1))),
        };
        match self {
            Self::Class(class, arguments) => {
                Self::Class(*class, arguments.iter().map(argument).collect())
            }
            Self::Array(component) => component.projected_within(depth).array(1),
            Self::Captured(_) | Self::Intersection(_) => Self::intersection(
                self.upper_bounds().iter().map(|it| it.projected_within(depth)).collect(),
            ),
            _ => self.clone(),
        }
    }

    pub fn intersection(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::Intersection(parts) }
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// Whether the type parameter at `index` is declared with just this bound.
    pub(super) fn is_bounded_by(self, index: usize, bound: &Type<'t>) -> bool {
        let declared = self.all_type_parameters().get(index).map(|it| it.bounds());
        declared.as_deref() == Some(std::slice::from_ref(bound))
    }
}
