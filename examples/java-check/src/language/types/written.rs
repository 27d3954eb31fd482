//! The type that a written type denotes, §4.3 to §4.5 and §6.5.5.

use super::{known::Known, ty::Type};
use crate::{language::context::Surroundings, syntax::*};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> TypeNameRef<'t> {
    #[syn_attr]
    pub(crate) fn ty(self) -> Type<'t> {
        let as_argument = |written: TypeNameRef<'t>| {
            Some(written.ty()).filter(Type::is_reference).unwrap_or(Type::Unknown)
        };
        match self.view() {
            TypeNameView::Void => Type::Void,
            TypeNameView::Primitive(primitive, _) => Type::Primitive(*primitive),
            TypeNameView::Annotated(_, plain) => plain.ty(),
            TypeNameView::Array(element, dimensions) => {
                element.ty().array(dimensions.brackets().len())
            }
            TypeNameView::Wildcard { bound: None, .. } => Type::Unbounded,
            TypeNameView::Wildcard { bound: Some(bound), is_lower: true, .. } => {
                Type::Super(Box::new(as_argument(bound)))
            }
            TypeNameView::Wildcard { bound: Some(bound), .. } => {
                Type::Extends(Box::new(as_argument(bound)))
            }
            TypeNameView::Generic(_, arguments) => match self.class() {
                Some(class) if arguments.is_empty() => Type::raw(class),
                Some(class) if class.own_type_parameters().count() == arguments.len() => {
                    Type::Class(
                        class,
                        self.outer_arguments(class)
                            .unwrap_or_else(|| class.erased_outer_arguments())
                            .into_iter()
                            .chain(arguments.iter().map(as_argument))
                            .collect(),
                    )
                }
                _ => Type::Unknown,
            },
            _ => match self.class() {
                Some(class) if class.own_type_parameters().next().is_some() => Type::raw(class),
                Some(class) => Type::Class(class, self.outer_arguments(class).unwrap_or_default()),
                None => self.meaning().type_parameter().map_or(Type::Unknown, Type::Variable),
            },
        }
    }

    /// The class that is named, which takes no look at type arguments.
    pub(crate) fn class(self) -> Option<ClassRef<'t>> {
        self.meaning().class()
    }

    /// The last identifier, unless this is a primitive, an array type or a wildcard.
    pub(crate) fn last_name(self) -> Option<NameRef<'t>> {
        match self.view() {
            TypeNameView::Simple(name) | TypeNameView::Qualified(_, _, name) => Some(name),
            TypeNameView::Generic(plain, _) | TypeNameView::Annotated(_, plain) => {
                plain.last_name()
            }
            _ => None,
        }
    }

    pub(crate) fn is_var(self) -> bool {
        matches!(self.view(), TypeNameView::Simple(name) if *name.symbol() == WORDS.var)
    }

    pub(crate) fn is_diamond(self) -> bool {
        matches!(self.view(), TypeNameView::Generic(_, arguments) if arguments.is_empty())
    }

    /// The arguments that an inner class has from its outer class. `None` if that is raw.
    pub(crate) fn outer_arguments(self, class: ClassRef<'t>) -> Option<Vec<Type<'t>>> {
        if !class.outer_class().is_some_and(ClassRef::is_generic) {
            return Some(Vec::new());
        }
        match (self.view(), self.created_within()) {
            (TypeNameView::Generic(plain, _) | TypeNameView::Annotated(_, plain), _) => {
                plain.outer_arguments(class)
            }
            (TypeNameView::Qualified(qualifier, ..), _) => class.outer_arguments_in(qualifier.ty()),
            (_, Some(instance)) => class.outer_arguments_in(instance.ty()),
            _ => class.outer_arguments_at(self.any()),
        }
    }

    /// The `outer` of `outer.new Inner()`, if this is the `Inner`.
    pub(crate) fn created_within(self) -> Option<ExprRef<'t>> {
        let parent = self.parent()?;
        match parent.cast::<TypeName>() {
            Some(whole) if whole.last_name() == self.last_name() => whole.created_within(),
            _ => parent.cast::<New>().filter(|it| it.type_name() == self)?.outer(),
        }
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// Those that its simple name implies at `site`.
    pub(crate) fn outer_arguments_at(self, site: AnyRef<'t>) -> Option<Vec<Type<'t>>> {
        let Some(outer) = self.outer_class().filter(|it| it.is_generic()) else {
            return Some(Vec::new());
        };
        let around = site.enclosing_classes().find(|it| it.is_subclass_of(outer))?;
        self.outer_arguments_in(around.this_type())
    }

    fn outer_arguments_in(self, qualifier: Type<'t>) -> Option<Vec<Type<'t>>> {
        let outer = self.outer_class()?;
        let outer_type =
            if qualifier.class() == Some(outer) { qualifier } else { qualifier.as_super(outer)? };
        (!outer_type.is_raw()).then(|| outer_type.arguments().to_vec())
    }

    pub(crate) fn erased_outer_arguments(self) -> Vec<Type<'t>> {
        let parameters = self.outer_class().into_iter().flat_map(|it| it.all_type_parameters());
        parameters.map(|it| Type::Variable(it).erased()).collect()
    }
}

#[aspect]
impl<'t> TypeParameterRef<'t> {
    /// At least one. They are unknown if the parameter is among its own bounds.
    #[syn_attr]
    #[circular(recover = vec![Type::Unknown])]
    pub(crate) fn bounds(self) -> Vec<Type<'t>> {
        let written: Vec<_> = self.bound_names().iter().map(TypeNameRef::ty).collect();
        for bound in &written {
            if let Type::Variable(other) = bound {
                other.bounds();
            }
        }
        if written.is_empty() { vec![self.program().known_type(Known::Object)] } else { written }
    }
}
