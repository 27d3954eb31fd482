//! The requirements in overriding and hiding, §8.4.8.3, and on what is inherited together, §8.4.8.4.

use super::problem::{Verdict, broken, require};
use crate::{
    language::{
        context::Surroundings,
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> MethodRef<'t> {
    pub(super) fn check_overriding(self) -> Verdict<'t> {
        let (owner, overridden) = (self.owner(), self.overridden());
        for other in overridden {
            self.check_override_of(other, owner)?;
        }
        let is_unknown = |method: MethodRef<'t>| {
            method.parameter_types().iter().any(|it| it.mentions(&mut Type::is_unknown))
        };
        let others = owner.methods_of_parents(self.symbol());
        if owner.is_incomplete() || is_unknown(self) || others.iter().any(|it| is_unknown(*it)) {
            return Ok(());
        }
        self.check_erasure(&others)?;
        require!(
            !self.flags().contains(Flags::DEFAULT) || !self.is_public_in_object(),
            self,
            "a default method cannot override one of `Object`"
        );
        if let Some(annotation) = self.modifiers().and_then(|it| it.annotation(Known::Override)) {
            let is_accessor = self.parameters().is_empty() && owner.has_component(self.symbol());
            require!(
                !self.is_static()
                    && (!overridden.is_empty() || is_accessor || self.overrides_across_packages()),
                annotation,
                "`{}` does not override a method of a supertype",
                self.signature()
            );
        }
        let is_in_diamond = owner.creation().is_some_and(|it| it.type_name().is_diamond())
            && !self.flags().contains(Flags::PRIVATE);
        require!(
            !is_in_diamond || !overridden.is_empty(),
            self,
            "with `<>`, a method of an anonymous class must be private or override another"
        );
        Ok(())
    }

    /// It overrides each method that has its erasure, or that of a method which it overrides.
    fn check_erasure(self, inherited: &[MethodRef<'t>]) -> Verdict<'t> {
        let others = inherited.iter().flat_map(|&it| [it].into_iter().chain(it.bridged()));
        for other in others.filter(|it| !self.is_subsignature_of(*it, self.owner())) {
            let mut own = [self].into_iter().chain(self.bridged());
            if let Some(clashing) = own.find(|it| it.has_erasure_of(other)) {
                return broken!(
                    self,
                    "`{}` has the same erasure as `{}` of `{}`, but does not override it",
                    clashing.signature(),
                    other.signature(),
                    other.owner().simple_name()
                );
            }
        }
        Ok(())
    }

    /// A method with package access can be overridden without having been inherited, §8.4.8.1.
    fn overrides_across_packages(self) -> bool {
        let owner = self.owner();
        let ancestors = owner.lineage().iter().skip(1).filter(|it| it.package() == owner.package());
        let mut candidates = ancestors.flat_map(|it| it.declared_methods_named(self.symbol()));
        candidates.any(|it| it.flags().openness() == 1 && self.is_subsignature_of(it, owner))
    }

    /// `class` has this method in the place of `other`.
    fn check_override_of(self, other: MethodRef<'t>, class: ClassRef<'t>) -> Verdict<'t> {
        let place = if self.owner() == class { self.any() } else { class.any() };
        let subject = || {
            format!(
                "`{}` cannot override the method of `{}`",
                self.signature(),
                other.owner().simple_name()
            )
        };
        require!(!self.is_static() || other.is_static(), place, "{}: it is static", subject());
        require!(self.is_static() || !other.is_static(), place, "{}, which is static", subject());
        require!(!other.flags().contains(Flags::FINAL), place, "{}, which is final", subject());
        require!(
            self.flags().openness() >= other.flags().openness(),
            place,
            "{}, which has {} access",
            subject(),
            other.flags().access_name()
        );
        let expected = other.adapted(other.result_type(), class, self);
        require!(
            self.can_return_for(other, class),
            place,
            "{}, which returns `{expected}`",
            subject()
        );
        let allowed: Vec<_> =
            other.thrown_types().iter().map(|it| other.adapted(it, class, self)).collect();
        for thrown in self.thrown_types() {
            let thrown = self.adapted(thrown, class, self);
            let is_allowed = allowed
                .iter()
                .any(|it| thrown.is_subtype_of(it) || thrown.is_subtype_of(&it.erased()));
            require!(
                is_allowed || !thrown.is_checked(self.program()),
                place,
                "{}, which does not throw `{thrown}`",
                subject()
            );
        }
        Ok(())
    }

    /// Return-type-substitutability, §8.4.5.
    fn can_return_for(self, other: MethodRef<'t>, class: ClassRef<'t>) -> bool {
        let (own, theirs) = (
            self.adapted(self.result_type(), class, self),
            other.adapted(other.result_type(), class, self),
        );
        if !own.is_reference() || !theirs.is_reference() {
            return own.is_same_as(&theirs);
        }
        let types = |method: MethodRef<'t>| {
            method.parameter_types().iter().map(move |it| method.adapted(it, class, self))
        };
        let has_same_signature = self.type_parameters().len() == other.type_parameters().len()
            && types(self).zip(types(other)).all(|(own, theirs)| own.is_same_as(&theirs));
        own.is_subtype_of(&theirs)
            || own.is_raw_for(&theirs)
            || !has_same_signature && own.is_subtype_of(&theirs.erased())
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// Type arguments may give two methods of the superclass one signature.
    fn check_concrete_methods(self) -> Verdict<'t> {
        let Some(superclass) = self.superclass().filter(|it| it.is_generic()) else {
            return Ok(());
        };
        for method in superclass.written_methods().filter(|it| !it.is_constructor()) {
            let namesakes = superclass.declared_methods_named(method.symbol());
            for other in
                namesakes.filter(|it| *it != method && method.is_subsignature_of(*it, self))
            {
                let members = self.methods_named(method.symbol());
                let can_stand_together = match (method.is_abstract(), other.is_abstract()) {
                    (false, false) => !members.contains(&other),
                    (false, true) => method.can_return_for(other, self),
                    (true, _) => {
                        method.can_return_for(other, self) || other.can_return_for(method, self)
                    }
                };
                require!(
                    !members.contains(&method) || can_stand_together,
                    self,
                    "inherits `{}` and `{}` with one signature",
                    method.signature(),
                    other.signature()
                );
            }
        }
        Ok(())
    }

    /// The methods that meet here for the first time, as one comes from a new interface.
    pub(super) fn check_inherited_methods(self) -> Verdict<'t> {
        let is_new = |it: &ClassRef<'t>| {
            it.is_interface()
                && self.superclass().is_none_or(|superclass| !superclass.is_subclass_of(*it))
        };
        let interfaces = self.lineage().iter().skip(1).filter(is_new);
        if self.is_interface() && self.parents().len() <= 2 {
            return Ok(());
        }
        self.check_concrete_methods()?;
        for required in interfaces
            .flat_map(ClassRef::written_methods)
            .filter(|it| !it.is_static() && it.flags().contains(Flags::PUBLIC))
        {
            let members = self.methods_named(required.symbol());
            let clashes = |it: &MethodRef<'t>| {
                it.owner() != self
                    && it.owner() != required.owner()
                    && it.has_erasure_of(required)
                    && !it.is_subsignature_of(required, self)
                    && !required.is_subsignature_of(*it, self)
            };
            if let Some(other) =
                members.iter().find(clashes).filter(|_| members.contains(&required))
            {
                return broken!(
                    self,
                    "inherits `{}` and `{}`, which differ but have the same erasure",
                    other.signature(),
                    required.signature()
                );
            }
            for method in members.iter().filter(|it| {
                it.owner() != self && *it != required && it.is_subsignature_of(required, self)
            }) {
                if !method.owner().is_interface() && !method.is_abstract() {
                    method.check_override_of(required, self)?;
                } else if members.contains(&required) {
                    let names = [method, required].map(|it| it.owner().simple_name());
                    let have_default = method.owner().is_interface()
                        && !(method.is_abstract() && required.is_abstract());
                    let is_settled = members.iter().any(|it| {
                        !it.owner().is_interface() && it.is_subsignature_of(required, self)
                    });
                    require!(
                        !have_default || is_settled,
                        self,
                        "inherits unrelated methods `{}` from `{}` and `{}`, one of them a default",
                        method.signature(),
                        names[0],
                        names[1]
                    );
                    let is_substitutable = |one: MethodRef<'t>| {
                        one.is_subsignature_of(required, self)
                            && one.can_return_for(method, self)
                            && one.can_return_for(required, self)
                    };
                    require!(
                        required.can_return_for(method, self)
                            || members.iter().any(is_substitutable),
                        self,
                        "`{}` and `{}` give `{}` incompatible return types",
                        names[0],
                        names[1],
                        method.signature()
                    );
                }
            }
        }
        Ok(())
    }
}
