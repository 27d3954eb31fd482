//! The rules for creating instances, §15.9, and enum constants, §8.9.1.

use super::{
    names::InstanceUse,
    problem::{Verdict, broken, require},
    statements::Throwing,
};
use crate::{
    language::{context::Surroundings, scopes::Access, types::Type},
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> NewRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let written = self.type_name();
        let Some(class) = written.class() else {
            require!(written.ty().is_unknown(), written, "`{}` is not a class", written.ty());
            return Ok(());
        };
        if self.body().is_none() {
            class.check_instantiable(self.any())?;
            let own = written
                .ty()
                .arguments()
                .iter()
                .rev()
                .take(class.own_type_parameters().count())
                .any(Type::is_wildcard);
            require!(!own, written, "cannot create an instance with a wildcard as a type argument");
        }
        require!(
            self.type_arguments().is_empty() || !written.is_diamond() && !class.is_interface(),
            self,
            "there is no constructor here that could take type arguments"
        );
        if written.is_diamond() && self.body().is_some() {
            self.check_inferred_supertype()?;
        }
        match self.outer() {
            Some(outer) if class.outer_class().is_none() => {
                broken!(outer, "`{}` is not an inner class", class.simple_name())
            }
            Some(_) => Ok(()),
            None => class.check_enclosing_instance(self.any(), self.any()),
        }
    }

    /// It goes into a class file, so it must be a type that could be written here, §15.9.3.
    fn check_inferred_supertype(self) -> Verdict<'t> {
        let ty = self.created_type();
        let cannot_be_written = &mut |part: &Type<'t>| match part {
            Type::Class(class, _) => !self.can_access_class(*class),
            _ => matches!(part, Type::Captured(_) | Type::Intersection(_)),
        };
        require!(
            !ty.arguments().iter().any(|it| it.mentions(cannot_be_written)),
            self,
            "an anonymous class cannot extend the inferred type `{ty}`, which cannot be written here"
        );
        Ok(())
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// An inner member class needs an instance of its outer class at `site`, §15.9.2.
    pub(super) fn check_enclosing_instance(
        self,
        site: AnyRef<'t>,
        place: AnyRef<'t>,
    ) -> Verdict<'t> {
        let (Some(outer), name) = (self.outer_class(), self.simple_name()) else {
            return Ok(());
        };
        match site.enclosing_classes().find(|it| it.is_subclass_of(outer) || it.is_incomplete()) {
            Some(around) => (site.check_instance(around, || format!("the inner class `{name}`")))
                .map_err(|it| it.moved_to(place)),
            None => {
                broken!(place, "`{name}` needs an enclosing instance of `{}`", outer.simple_name())
            }
        }
    }

    /// What `super(…)` without a qualifier asks of this class's surroundings, §8.8.7.1.
    pub(super) fn check_instance_for_super(self, place: AnyRef<'t>) -> Verdict<'t> {
        // javac asks nothing of a class that is nested in its superclass.
        let is_outside = |it: &ClassRef<'t>| self.enclosing_classes().all(|around| around != *it);
        let superclass = self.superclass().filter(|_| self.header().is_some()).filter(is_outside);
        superclass.map_or(Ok(()), |it| it.check_enclosing_instance(self.any(), place))
    }

    pub(super) fn check_instantiable(self, site: AnyRef<'t>) -> Verdict<'t> {
        require!(
            self.kind() != ClassKind::Enum,
            site,
            "the enum `{}` cannot be instantiated",
            self.simple_name()
        );
        require!(
            !self.flags().contains(Flags::ABSTRACT),
            site,
            "`{}` is abstract, and cannot be instantiated",
            self.simple_name()
        );
        Ok(())
    }
}

#[aspect]
impl<'t> EnumConstantRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        if self.body().is_none() {
            let has_abstract = !self.variable().owner().abstract_methods().is_empty();
            let others_have_bodies = self.variable().owner().members().iter().any(|it| {
                has_abstract
                    && matches!(it.view(), MemberView::Constant(other) if other.body().is_some())
            });
            require!(
                !others_have_bodies,
                self,
                "`{}` needs a body, as its enum has abstract methods",
                self.variable().symbol()
            );
        }
        if self.invocation().is_some() {
            return Ok(());
        }
        let overloads = self.constructors();
        let selection = overloads.select(&[], self.any());
        overloads.check(&selection, &[], self.any())?;
        self.check_handled(selection.choice().map(|it| it.thrown()).unwrap_or_default())
    }
}
