//! The rules for method and constructor declarations, §8.4 and §8.8.

use super::problem::{Site, Verdict, require};
use crate::{
    language::{
        context::Surroundings,
        flow::{DefiniteAssignment, Jump},
        inference::{Form, Overloads},
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> MethodRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let owner = self.owner();
        let namesakes: Vec<_> = if self.is_constructor() {
            owner.constructors().iter().collect()
        } else {
            owner.declared_methods_named(self.symbol()).collect()
        };
        let mut rivals = namesakes.into_iter().filter(|it| *it != self);
        let precedes = |other: MethodRef<'t>| {
            other
                .enclosing::<Member>()
                .filter(|it| it.parent() == Some(owner.any()))
                .and_then(|it| it.list_index())
                < self.enclosing::<Member>().and_then(|it| it.list_index())
        };
        require!(
            !rivals.any(|it| it.parameters().len() == self.parameters().len()
                && precedes(it)
                && it.has_erasure_of(self)),
            self,
            "`{}` is already defined",
            self.signature()
        );

        let needs_body = !self.flags().intersects(Flags::ABSTRACT | Flags::NATIVE);
        require!(
            self.body().is_some() || !needs_body,
            self,
            "`{}` needs a body, or must be abstract",
            self.signature()
        );
        require!(
            self.body().is_none() || needs_body,
            self,
            "an abstract or native method cannot have a body"
        );
        require!(
            !self.is_abstract()
                || !self.flags().intersects(Flags::PRIVATE | Flags::STATIC | Flags::FINAL),
            self,
            "an abstract method cannot be private, static or final"
        );
        require!(
            self.flags().has_one_access(),
            self,
            "a method has only one of `public`, `protected` and `private`"
        );
        let is_accessor = self.parameters().is_empty()
            && !self.is_constructor()
            && owner.has_component(self.symbol());
        require!(
            !is_accessor || self.flags().contains(Flags::PUBLIC),
            self,
            "the accessor of a record's component must be public"
        );
        let throwable = || self.program().known_type(Known::Throwable);
        for written in self.throws() {
            require!(
                written.ty().is_subtype_of(&throwable()),
                written,
                "incompatible types: `{}` is not a `Throwable`",
                written.ty()
            );
        }
        if self.is_constructor() {
            return self.check_constructor();
        }
        self.check_overriding()?;
        if let Some(body) = self.body().filter(|_| !self.result_type().is_void()) {
            require!(
                !body.can_complete_normally(),
                Site::EndOf(body.any()),
                "missing return statement"
            );
        }
        Ok(())
    }

    fn check_constructor(self) -> Verdict<'t> {
        let owner = self.owner();
        require!(
            owner.header().is_some() && self.symbol() == owner.simple_name(),
            self,
            "the method `{}` needs a return type",
            self.symbol()
        );
        let Some(body) = self.body() else {
            return Ok(());
        };
        let delegate = |it: &MethodRef<'t>| {
            it.constructor_call().filter(|it| !it.is_super())?.invocation().method()
        };
        let chain: Vec<_> = std::iter::successors(delegate(&self), delegate)
            .take(owner.constructors().len())
            .collect();
        let is_first_on_cycle = chain.contains(&self)
            && owner.constructors().iter().find(|it| chain.contains(it)) == Some(self);
        require!(!is_first_on_cycle, self, "the constructor invokes itself");
        if self.constructor_call().is_none() {
            self.check_implicit_super(body.any())?;
        }
        let mut fields = owner.blank_fields(false).filter(|_| self.has_parameter_list()).peekable();
        if fields.peek().is_none() {
            return Ok(());
        }
        let (before, effect) = (body.assigned_before(), body.effect());
        for field in fields.filter(|it| !before.is_definitely_assigned(*it)) {
            require!(
                effect.normally.is_definitely_assigned(field),
                Site::EndOf(body.any()),
                "`{}` might not have been initialized",
                field.symbol()
            );
            if !effect.on(Jump::Return).is_definitely_assigned(field) {
                let returns = body
                    .statements()
                    .iter()
                    .flat_map(StmtRef::with_substatements)
                    .filter(|it| matches!(it.view(), StmtView::Return(..)));
                for statement in returns {
                    require!(
                        statement.assigned_before().is_definitely_assigned(field),
                        statement,
                        "`{}` might not have been initialized",
                        field.symbol()
                    );
                }
            }
        }
        Ok(())
    }

    /// The `super()` that a constructor begins with unless it says otherwise, §8.8.7.
    pub(super) fn check_implicit_super(self, place: AnyRef<'t>) -> Verdict<'t> {
        let owner = self.owner();
        if owner.kind() != ClassKind::Class || owner.is_object() {
            return Ok(());
        }
        owner.check_instance_for_super(place)?;
        let overloads = Overloads::of_constructors(owner.super_type(), Form::OwnConstructor);
        let selection = overloads.select(&[], self.any());
        overloads.check(&selection, &[], self.any()).map_err(|it| it.moved_to(place))?;
        for thrown in
            selection.choice().into_iter().flat_map(|it| it.thrown()).filter(Type::is_proper)
        {
            let is_declared = self.thrown_types().iter().any(|it| thrown.is_subtype_of(&it));
            require!(
                is_declared || !thrown.is_checked(self.program()),
                place,
                "unreported exception `{thrown}` from the superclass's constructor"
            );
        }
        Ok(())
    }
}
