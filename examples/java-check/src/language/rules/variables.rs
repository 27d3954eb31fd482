//! The rules for declaring variables, §6.4, §8.3 and §14.4, and for assigning to them, §4.12.4.

use super::problem::{Verdict, broken, require};
use crate::{
    language::{
        context::Surroundings,
        declarations::{Declared, VariableKind},
        scopes::{Lookup, Meaning},
        types::Type,
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> VariableRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let (name, declaration) = (*self.symbol(), self.declaration());
        require!(!self.is_duplicate(), self, "`{name}` is already defined");
        require!(
            !self.written_type().is_some_and(|it| it.is_void()),
            self,
            "a variable cannot be `void`"
        );
        require!(
            self.flags().has_one_access(),
            self,
            "a field has only one of `public`, `protected` and `private`"
        );
        if declaration.type_name.is_some_and(TypeNameRef::is_var) {
            let is_of_method = self.enclosing::<Parameter>().is_some_and(|it| {
                it.variable() == self && it.parent().is_some_and(|it| it.cast::<Lambda>().is_none())
            });
            require!(
                !self.is_field() && !is_of_method && declaration.rank == 0,
                self,
                "`var` is not allowed here"
            );
            let has_type = |value: ExprRef<'t>| {
                !matches!(
                    value.view(),
                    ExprView::Lambda(_) | ExprView::Reference(_) | ExprView::ArrayInitializer(..)
                ) && !matches!(value.ty(), Type::Null | Type::Void)
            };
            require!(
                self.kind() != VariableKind::Local || declaration.initializer.is_some_and(has_type),
                self,
                "cannot infer the type of `{name}`"
            );
        }
        if let Some(initializer) =
            declaration.initializer.filter(|_| !self.is_field() && !self.needs_assignment())
        {
            let names = initializer
                .descendants()
                .filter_map(|it| it.cast::<Name>())
                .filter(|it| *it.symbol() == name);
            let first_use = names
                .filter(|it| it.meaning() == Meaning::Variable(self))
                .find_map(|it| it.enclosing::<Expr>());
            if let Some(first_use) = first_use.filter(|it| it.is_read()) {
                return broken!(first_use, "`{name}` might not have been initialized");
            }
        }
        Ok(())
    }

    fn is_duplicate(self) -> bool {
        let name = *self.symbol();
        if self.is_field() {
            return self.owner().fields_by_name().get(&name) != Some(self);
        }
        let parameter =
            self.parent().filter(|it| it.cast::<Parameter>().is_some()).unwrap_or(self.any());
        let mut earlier = std::iter::successors(parameter.prev_sibling(), |it| it.prev_sibling())
            .filter_map(|it| {
                it.cast::<Parameter>().map(ParameterRef::variable).or(it.cast::<Variable>())
            });
        let in_scope = self
            .lookup_variable(name)
            .variable()
            .filter(|it| !it.is_field() && it.owner() == self.owner());
        in_scope.is_some()
            || self.kind() == VariableKind::Parameter && earlier.any(|it| *it.symbol() == name)
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// Of the operand of an assignment, an increment or a decrement.
    pub(super) fn check_written(self) -> Verdict<'t> {
        let is_this = self.last_name().is_some_and(|it| *it.symbol() == WORDS.this);
        let is_variable = matches!(
            self.view(),
            ExprView::Name(_) | ExprView::Select { .. } | ExprView::Index(..)
        ) && !is_this;
        require!(is_variable || self.ty().is_unknown(), self, "a variable is needed here");
        require!(
            self.meaning() != Meaning::ArrayLength,
            self,
            "cannot assign to the final variable `length`"
        );
        let Some(variable) = self.meaning().variable().filter(|it| it.is_final()) else {
            return Ok(());
        };
        let name = variable.symbol();
        let is_in_its_code = match variable.is_field() {
            true => self.initializer_of(variable).is_some_and(|member| {
                let is_compact = matches!(member.view(), MemberView::Method(method) if !method.has_parameter_list());
                Some(member.any()) == self.enclosing_body() && !is_compact
            }),
            false => self.enclosing_body() == variable.enclosing_body(),
        };
        let is_blank = variable.needs_assignment() && variable.initializer().is_none();
        require!(
            is_blank && is_in_its_code && self.plain_variable().is_some(),
            self,
            "cannot assign to the final variable `{name}`"
        );
        require!(
            self.is_first_assignment(variable),
            self,
            "the final variable `{name}` might already have been assigned"
        );
        Ok(())
    }
}
