//! Names must have one meaning, and it must be usable where they stand: §6.5, §6.6, §7.5 and §8.3.3.

use super::problem::{Verdict, broken, require};
use crate::{
    language::{
        context::{Instance, Surroundings},
        declarations::VariableKind,
        flow::DefiniteAssignment,
        scopes::{Access, Meaning},
        types::Type,
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> NameRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let name = self.symbol();
        let expression = || self.parent().and_then(|it| it.cast::<Expr>());
        match self.meaning() {
            Meaning::Missing | Meaning::Ambiguous | Meaning::Class(_)
                if self.is_imported_member() =>
            {
                Ok(())
            }
            Meaning::Missing => self.missing(),
            Meaning::Ambiguous => broken!(self, "the name `{name}` is ambiguous"),
            Meaning::Class(class) => {
                let is_qualified = self.prev_sibling().is_some()
                    || self
                        .parent()
                        .and_then(|it| it.cast::<TypeName>())
                        .is_some_and(|it| it.created_within().is_some());
                require!(
                    !is_qualified || self.can_access_class(class),
                    self,
                    "`{}` has {} access",
                    class.full_name(),
                    class.flags().access_name()
                );
                Ok(())
            }
            Meaning::TypeParameter(parameter) => {
                let instance = match parameter.parent().and_then(|it| it.cast::<ClassDeclaration>())
                {
                    Some(declaration) => self.instance_of(declaration.body()),
                    None => self.is_cut_off_from(parameter.any()).then_some(Instance::Static),
                };
                require!(
                    instance != Some(Instance::Static),
                    self,
                    "the type variable `{name}` cannot be used in a static context"
                );
                Ok(())
            }
            Meaning::Variable(field) if field.is_field() => {
                expression().map_or(Ok(()), |it| it.check_field_use(field))
            }
            Meaning::Variable(local) => expression().map_or(Ok(()), |it| it.check_local_use(local)),
            Meaning::Package(_) | Meaning::ArrayLength | Meaning::Unknown => Ok(()),
        }
    }

    /// The last name of a single static import, which need not be that of a type.
    fn is_imported_member(self) -> bool {
        let import = self.parent().and_then(|it| it.parent()?.cast::<Import>());
        import.is_some_and(|it| it.is_static() && !it.is_on_demand())
    }

    fn missing(self) -> Verdict<'t> {
        let name = *self.symbol();
        let searched: Vec<Type<'t>> = match self.prev_sibling().and_then(|it| it.cast::<Expr>()) {
            Some(qualifier) => qualifier.receiver_type(false).concrete_bounds(),
            None => self.enclosing_classes().map(Type::raw).collect(),
        };
        let classes = searched.iter().filter_map(Type::class).flat_map(|it| it.lineage());
        if let Some(field) = classes
            .into_iter()
            .find_map(|it| it.fields_by_name().get(&name))
            .filter(|it| !self.can_access(it.flags(), it.owner(), None))
        {
            return broken!(
                self,
                "`{name}` has {} access in `{}`",
                field.flags().access_name(),
                field.owner().simple_name()
            );
        }
        broken!(self, "cannot find `{name}`")
    }

    /// Whether a static class or member lies between this name and a declaration in a method.
    fn is_cut_off_from(self, declaration: AnyRef<'t>) -> bool {
        let home = declaration.enclosing_class();
        let inner =
            std::iter::successors(Some(self.any()), |it| it.enclosing_class().map(NodeRef::any));
        let mut inner = inner.take_while(|it| it.enclosing_class() != home);
        inner.any(|it| {
            it.instance() == Instance::Static
                || it.enclosing_class().is_some_and(ClassRef::is_static)
        })
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    fn check_field_use(self, field: VariableRef<'t>) -> Verdict<'t> {
        let name = field.symbol();
        if let ExprView::Select { qualifier, through_super, .. } = self.view() {
            let is_public = field.flags().contains(Flags::PUBLIC);
            let receiver = (!is_public && !through_super && !qualifier.is_super())
                .then(|| qualifier.receiver_type(false));
            require!(
                self.can_access(field.flags(), field.owner(), receiver.as_ref()),
                self,
                "`{name}` has {} access in `{}`",
                field.flags().access_name(),
                field.owner().simple_name()
            );
            qualifier.check_as_receiver(self.any(), field.flags())?;
            if let Some(class) = qualifier.meaning().class().filter(|_| through_super) {
                self.check_instance(class, || "`super`".into())?;
            }
            require!(
                field.is_static() || through_super || !qualifier.meaning().is_type(),
                self,
                "the field `{name}` cannot be used in a static context"
            );
        } else {
            if !field.is_static()
                && let Some(class) = self.class_with_field(field)
            {
                self.any().check_instance(class, || format!("the field `{name}`"))?;
            }
            require!(
                !self.is_forward_reference(field),
                self,
                "`{name}` is used before its declaration"
            );
        }
        if field.is_static()
            && field.owner().kind() == ClassKind::Enum
            && field.constant().is_none()
        {
            let is_in_enum =
                self.enclosing_class().is_some_and(|it| it.is_subclass_of(field.owner()));
            let runs_first = |member: MemberRef<'t>| {
                !member.is_static()
                    && !matches!(member.view(), MemberView::Method(method) if !method.is_constructor())
            };
            require!(
                !is_in_enum || !self.enclosing::<Member>().is_some_and(runs_first),
                self,
                "the static field `{name}` is not initialized while the enum's constants are made"
            );
        }
        let must_be_assigned = field.needs_assignment()
            && self.is_read()
            && self.plain_variable().is_some()
            && self.initializer_of(field).is_some();
        require!(
            !must_be_assigned || self.assigned_before().is_definitely_assigned(field),
            self,
            "`{name}` might not have been initialized"
        );
        Ok(())
    }

    /// A member is selected from this expression at `site`, §6.6.1 and §4.4.
    pub(super) fn check_as_receiver(self, site: AnyRef<'t>, member: Flags) -> Verdict<'t> {
        match self.ty() {
            Type::Class(class, _) => require!(
                self.is_super() || self.can_access_class(class),
                site,
                "`{}` has {} access",
                class.full_name(),
                class.flags().access_name()
            ),
            variable @ Type::Variable(_) => require!(
                !member.contains(Flags::PRIVATE),
                site,
                "the type variable `{variable}` has no private members"
            ),
            _ => {}
        }
        Ok(())
    }

    /// The constructor or initializer around this expression, if it is one that may assign to the field.
    pub(super) fn initializer_of(self, field: VariableRef<'t>) -> Option<MemberRef<'t>> {
        let member = self
            .enclosing_class()
            .filter(|it| *it == field.owner())
            .and_then(|_| self.enclosing::<Member>())?;
        let is_method =
            matches!(member.view(), MemberView::Method(method) if !method.is_constructor());
        (!is_method && member.is_static() == field.is_static()).then_some(member)
    }

    fn is_forward_reference(self, field: VariableRef<'t>) -> bool {
        let Some(member) =
            self.initializer_of(field).filter(|it| !matches!(it.view(), MemberView::Method(_)))
        else {
            return false;
        };
        let place = |node: AnyRef<'t>| {
            let declarator = node
                .ancestors()
                .take_while(|it| it.cast::<Member>().is_none())
                .filter_map(|it| it.cast::<Declarator>())
                .last();
            declarator.and_then(|it| it.list_index())
        };
        let declared =
            (field.enclosing::<Member>().and_then(|it| it.list_index()), place(field.any()));
        field.kind() != VariableKind::Component
            && self.is_read()
            && (member.list_index(), place(self.any())) <= declared
    }

    fn check_local_use(self, local: VariableRef<'t>) -> Verdict<'t> {
        let name = local.symbol();
        if self.enclosing_body() != local.enclosing_body() && local.enclosing::<Member>().is_some()
        {
            let is_cut_off = self.last_name().is_some_and(|it| it.is_cut_off_from(local.any()));
            require!(
                !is_cut_off || local.constant().is_some(),
                self,
                "the variable `{name}` cannot be used in a static context"
            );
            require!(
                local.is_effectively_final(),
                self,
                "`{name}` must be final or effectively final to be used in a lambda or an inner class"
            );
        }
        require!(
            !local.needs_assignment()
                || !self.is_read()
                || self.assigned_before().is_definitely_assigned(local),
            self,
            "`{name}` might not have been initialized"
        );
        Ok(())
    }
}

#[aspect]
pub(super) trait InstanceUse<'t> {
    /// The node uses `what`, which belongs to an instance of an enclosing class.
    fn check_instance(self, class: ClassRef<'t>, what: impl Fn() -> String) -> Verdict<'t> {
        match self.instance_of(class) {
            Some(Instance::Available) => Ok(()),
            Some(Instance::Static) => {
                broken!(self, "{} cannot be used in a static context", what())
            }
            Some(Instance::Unconstructed) => broken!(
                self,
                "{} cannot be used before the superclass's constructor is called",
                what()
            ),
            None => broken!(self, "`{}` is not an enclosing class", class.simple_name()),
        }
    }
}

#[aspect]
impl<'t> ImportRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let (Some(name), path) = (self.single_name(), self.path()) else {
            return Ok(());
        };
        if self.is_static() {
            let is_known = self.source().class().is_some_and(|it| !it.is_incomplete());
            require!(
                !is_known || self.has_member(name),
                path,
                "cannot find an accessible static member `{name}`"
            );
        } else if let Some(class) = path.class() {
            require!(
                class.declaring_class() == self.source().class(),
                path,
                "an import needs the canonical name `{}`",
                class.full_name()
            );
            let earlier = self
                .unit()
                .imports()
                .iter()
                .take_while(|it| *it != self)
                .filter(|it| !it.is_static() && it.single_name() == Some(name));
            let declared = self
                .unit()
                .classes()
                .iter()
                .map(|it| it.body())
                .filter(|it| it.simple_name() == name);
            require!(
                earlier.filter_map(|it| it.path().class()).chain(declared).all(|it| it == class),
                path,
                "another `{name}` is already imported or declared in this file"
            );
        }
        Ok(())
    }
}
