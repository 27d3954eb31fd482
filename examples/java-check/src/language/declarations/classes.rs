//! The name, the modifiers and the type parameters of a class, §8.1.1 to §8.1.3.

use crate::{
    language::{context::Surroundings, types::Type},
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl ModifiersRef<'_> {
    pub(crate) fn flags(self) -> Flags {
        self.keywords().iter().copied().collect()
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// `None` for an anonymous class.
    pub(crate) fn header(self) -> Option<ClassDeclarationRef<'t>> {
        self.parent()?.cast::<ClassDeclaration>()
    }

    pub(crate) fn kind(self) -> ClassKind {
        self.header().map_or(ClassKind::Class, |it| *it.kind())
    }

    pub(crate) fn is_interface(self) -> bool {
        matches!(self.kind(), ClassKind::Interface | ClassKind::Annotation)
    }

    pub(crate) fn is_static(self) -> bool {
        self.flags().contains(Flags::STATIC)
    }

    pub(crate) fn is_compiled(self) -> bool {
        *self.unit().origin() == Origin::ClassFile
    }

    pub(crate) fn simple_name(self) -> Symbol {
        self.header().map_or_else(|| "(anonymous)".into(), |it| *it.name().symbol())
    }

    /// The canonical name, §6.7. That of a local class is its simple name.
    #[syn_attr(by_ref)]
    pub(crate) fn full_name(self) -> String {
        let prefix = match self.declaring_class() {
            Some(outer) => outer.full_name(),
            None if self.enclosing_class().is_none() => self.package().as_str(),
            None => "",
        };
        if prefix.is_empty() {
            self.simple_name().to_string()
        } else {
            format!("{prefix}.{}", self.simple_name())
        }
    }

    #[syn_attr]
    pub(crate) fn package(self) -> Symbol {
        self.unit().package_name()
    }

    /// The class that this one is a member of.
    pub(crate) fn declaring_class(self) -> Option<ClassRef<'t>> {
        let place = self.header()?.parent()?;
        place.cast::<Stmt>().is_none().then(|| self.enclosing_class())?
    }

    /// The class that this one is an inner member of.
    pub(crate) fn outer_class(self) -> Option<ClassRef<'t>> {
        self.declaring_class().filter(|_| !self.is_static())
    }

    #[syn_attr]
    pub(crate) fn top_level(self) -> ClassRef<'t> {
        self.enclosing_class().map_or(self, ClassRef::top_level)
    }

    /// With those that are implied.
    #[syn_attr]
    pub(crate) fn flags(self) -> Flags {
        let Some(header) = self.header() else {
            return Flags::empty();
        };
        let written = header.modifiers().map(ModifiersRef::flags).unwrap_or_default();
        let is_in_interface = self.declaring_class().is_some_and(ClassRef::is_interface);
        let by_place = if is_in_interface { Flags::PUBLIC | Flags::STATIC } else { Flags::empty() };
        let by_kind = match header.kind() {
            ClassKind::Class => Flags::empty(),
            ClassKind::Interface | ClassKind::Annotation => Flags::STATIC | Flags::ABSTRACT,
            ClassKind::Enum | ClassKind::Record => Flags::STATIC | Flags::FINAL,
        };
        written | by_place | by_kind
    }

    pub(crate) fn own_type_parameters(self) -> impl Iterator<Item = TypeParameterRef<'t>> {
        self.header().into_iter().flat_map(|it| it.type_parameters())
    }

    /// Those of the outer classes, then its own.
    #[syn_attr(by_ref)]
    pub(crate) fn all_type_parameters(self) -> Vec<TypeParameterRef<'t>> {
        let outer = self.outer_class().into_iter().flat_map(|it| it.all_type_parameters());
        outer.chain(self.own_type_parameters()).collect()
    }

    pub(crate) fn is_generic(self) -> bool {
        !self.all_type_parameters().is_empty()
    }

    /// The type of `this`, §15.8.3.
    pub(crate) fn this_type(self) -> Type<'t> {
        Type::Class(self, self.all_type_parameters().iter().map(Type::Variable).collect())
    }
}

#[aspect]
impl MemberRef<'_> {
    pub(crate) fn is_static(self) -> bool {
        match self.view() {
            MemberView::Method(method) => method.is_static(),
            MemberView::Fields(fields) => {
                fields.declarators().first().is_some_and(|it| it.variable().is_static())
            }
            MemberView::Constant(_) | MemberView::StaticInitializer(_) => true,
            MemberView::Class(_) | MemberView::Initializer(_) => false,
        }
    }
}
