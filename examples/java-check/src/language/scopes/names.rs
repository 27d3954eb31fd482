//! Determining the meaning of a name, §6.5. Those of methods come from overload resolution.

use super::{lookup::Lookup, meaning::Meaning};
use crate::{
    language::{context::Surroundings, types::Type},
    syntax::*,
};
use ag_runtime::prelude::*;

/// What the place of a name allows it to mean, §6.5.1.
#[derive(Clone, Copy)]
struct Allowed {
    variable: bool,
    ty: bool,
    package: bool,
}

#[aspect]
impl<'t> NameRef<'t> {
    #[syn_attr]
    pub(crate) fn meaning(self) -> Meaning<'t> {
        let parent = self.parent().expect("a name is part of something");
        if let Some(expression) = parent.cast::<Expr>() {
            return match expression.view() {
                _ if *self.symbol() == WORDS.this => Meaning::Unknown,
                ExprView::Select { qualifier, through_super: true, .. } => {
                    self.field(&qualifier.receiver_type(true))
                }
                ExprView::Select { qualifier, .. } => self.selected(
                    qualifier.meaning(),
                    || qualifier.receiver_type(false),
                    expression.allowed(),
                ),
                _ => self
                    .as_case_label(expression)
                    .unwrap_or_else(|| self.simple(expression.allowed())),
            };
        }
        let Some(written) =
            parent.cast::<TypeName>().filter(|it| !it.is_var() && *self.symbol() != WORDS.super_)
        else {
            return Meaning::Unknown;
        };
        match (written.view(), written.created_within()) {
            (TypeNameView::Qualified(qualifier, ..), _) => {
                let qualifier = qualifier.meaning();
                self.selected(
                    qualifier,
                    || qualifier.variable().map_or(Type::Unknown, VariableRef::ty),
                    written.allowed(),
                )
            }
            (_, Some(outer)) => self.member_class(&outer.ty()),
            _ => self.simple(written.allowed()),
        }
    }

    fn simple(self, allowed: Allowed) -> Meaning<'t> {
        let name = *self.symbol();
        let variable = if allowed.variable { self.lookup_variable(name) } else { Meaning::Missing };
        if !allowed.ty || !matches!(variable, Meaning::Missing | Meaning::Unknown) {
            return variable;
        }
        match self.lookup_type(name) {
            Meaning::Missing | Meaning::Unknown
                if allowed.package && self.program().has_package(name) =>
            {
                Meaning::Package(name)
            }
            Meaning::Missing if self.enclosing::<Import>().is_some() => variable,
            Meaning::Missing => {
                let place = self.ancestors().find(|it| it.cast::<TypeName>().is_none());
                let is_supertype = place.is_some_and(|it| it.cast::<ClassDeclaration>().is_some());
                self.unit().inherited_import(name, is_supertype).or_else(|| variable)
            }
            ty => ty,
        }
    }

    /// `qualifier` is what stands before the dot, and `receiver` its type if it is a value.
    fn selected(
        self,
        qualifier: Meaning<'t>,
        receiver: impl FnOnce() -> Type<'t>,
        allowed: Allowed,
    ) -> Meaning<'t> {
        let (name, program) = (*self.symbol(), self.program());
        let owner = match qualifier {
            Meaning::Package(package) => {
                return match program.package_member(package, name) {
                    Meaning::Package(inner) if !allowed.package || !program.has_package(inner) => {
                        Meaning::Missing
                    }
                    Meaning::Class(_) if !allowed.ty => Meaning::Missing,
                    member => member,
                };
            }
            Meaning::Class(class) => Type::raw(class),
            Meaning::TypeParameter(_) => return Meaning::Missing,
            _ => return self.field(&receiver()),
        };
        let field = if allowed.variable { self.field(&owner) } else { Meaning::Missing };
        match field {
            Meaning::Missing | Meaning::Unknown if allowed.ty => self.member_class(&owner),
            _ => field,
        }
    }

    /// A field that is not inherited is found too, so that the error can be about access.
    fn field(self, receiver: &Type<'t>) -> Meaning<'t> {
        let name = *self.symbol();
        if name == WORDS.length && receiver.component().is_some() {
            return Meaning::ArrayLength;
        }
        let classes = || receiver.concrete_bounds().into_iter().filter_map(|it| it.class());
        Meaning::of_fields(classes().flat_map(|it| it.fields_named(name)))
            .unless_hidden(|| receiver.is_incomplete())
    }

    fn member_class(self, owner: &Type<'t>) -> Meaning<'t> {
        let classes = owner.concrete_bounds().into_iter().filter_map(|it| it.class());
        Meaning::of_classes(classes.flat_map(|it| it.classes_named(*self.symbol())))
            .unless_hidden(|| owner.is_incomplete())
    }

    /// In a switch on an enum, a label names one of its constants, §14.11.1.
    fn as_case_label(self, label: ExprRef<'t>) -> Option<Meaning<'t>> {
        let selector = label.parent()?.cast::<Label>()?.enclosing::<Switch>()?.selector().ty();
        (selector.is_unknown() || selector.enum_class().is_some()).then(|| self.field(&selector))
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// Unknown for an expression that is no name.
    pub(crate) fn meaning(self) -> Meaning<'t> {
        self.last_name().map_or(Meaning::Unknown, NameRef::meaning)
    }

    pub(crate) fn last_name(self) -> Option<NameRef<'t>> {
        match self.view() {
            ExprView::Name(name) | ExprView::Select { name, .. } => Some(name),
            _ => None,
        }
    }

    fn allowed(self) -> Allowed {
        let parent = self.parent().expect("an expression is part of something");
        let is_this = |name: NameRef<'t>| *name.symbol() == WORDS.this;
        let (is_qualifier, must_be_type, package) =
            match (parent.cast::<Expr>().map(ExprRef::view), parent.cast::<Call>()) {
                (Some(ExprView::Select { name, through_super, .. }), _) => {
                    (true, through_super || is_this(name), !through_super && !is_this(name))
                }
                (_, Some(call)) => (true, call.through_super(), false),
                _ => (
                    parent.cast::<Reference>().is_some(),
                    parent.cast::<Reference>().is_some_and(|it| it.name().is_none()),
                    false,
                ),
            };
        Allowed { variable: !must_be_type, ty: is_qualifier, package }
    }
}

#[aspect]
impl<'t> TypeNameRef<'t> {
    pub(crate) fn meaning(self) -> Meaning<'t> {
        match self.view() {
            TypeNameView::Canonical(package, name) => self
                .program()
                .top_level_class(*package, *name)
                .map_or(Meaning::Unknown, Meaning::Class),
            TypeNameView::Generic(plain, _) | TypeNameView::Annotated(_, plain) => plain.meaning(),
            _ => self.last_name().map_or(Meaning::Unknown, NameRef::meaning),
        }
    }

    fn allowed(self) -> Allowed {
        let parent = self.parent().expect("a type is part of something");
        let is_qualifier = parent
            .cast::<TypeName>()
            .is_some_and(|it| matches!(it.view(), TypeNameView::Qualified(..)));
        let package = is_qualifier
            || parent.cast::<Import>().is_some_and(|it| it.is_on_demand() && !it.is_static());
        Allowed { variable: false, ty: true, package }
    }
}

impl<'t> Type<'t> {
    pub(crate) fn enum_class(&self) -> Option<ClassRef<'t>> {
        self.erased().class().filter(|it| it.kind() == ClassKind::Enum)
    }
}
