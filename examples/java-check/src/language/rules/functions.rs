//! The rules for lambdas, §15.27.3, and for method references, §15.13.2.

use super::problem::{Problem, Verdict, broken, require};
use crate::{
    language::{
        context::Surroundings,
        inference::{Argument, BoundSet, Constraints, Selection, Stage, Targeted},
        scopes::Access,
        types::{FunctionType, Type, listed},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ExprRef<'t> {
    /// The target of a lambda or a method reference, unless an error has left it unknown.
    fn functional_target(self) -> Result<Option<Type<'t>>, Problem<'t>> {
        let is_inferred_variable =
            || self.enclosing::<Declarator>().is_some_and(|it| it.value() == Some(self));
        match self.target(Stage::Inferred).ty() {
            Some(target) if target.functional_interface().is_some() => {
                for class in target.concrete_bounds().iter().filter_map(Type::class) {
                    require!(
                        class.is_interface() || class.is_object(),
                        self,
                        "incompatible types: `{target}` is not a functional interface"
                    );
                    require!(
                        self.can_access_class(class),
                        self,
                        "`{}` has {} access",
                        class.full_name(),
                        class.flags().access_name()
                    );
                }
                Ok(Some(target))
            }
            Some(target) if target.is_incomplete() => Ok(None),
            Some(target) => {
                broken!(self, "incompatible types: `{target}` is not a functional interface")
            }
            None if is_inferred_variable() => Ok(None),
            None => broken!(self, "a lambda or a method reference is not expected here"),
        }
    }
}

#[aspect]
impl<'t> LambdaRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let (Some(target), Some(function)) =
            (self.expr().functional_target()?, self.function_type(Stage::Inferred))
        else {
            return Ok(());
        };
        let FunctionType { method, parameters, result, .. } = &function;
        require!(
            method.type_parameters().is_empty(),
            self,
            "incompatible types: a lambda cannot implement the generic method of `{target}`"
        );
        let is_declared_so =
            || self.variables().zip(parameters).all(|(variable, ty)| variable.ty().is_same_as(ty));
        let is_inferred = self.expr().target(Stage::Open).is_open();
        let has_parameters = self.variables().count() == parameters.len()
            && (is_inferred || !self.is_explicitly_typed() || is_declared_so());
        require!(
            has_parameters,
            self,
            "incompatible types: `{target}` needs a lambda with the parameters ({})",
            listed(parameters, ", ")
        );
        match (self.block(), self.expression()) {
            (Some(block), _) if !result.is_void() && !result.is_unknown() => require!(
                !block.can_complete_normally(),
                self,
                "incompatible types: the lambda must return a value of type `{result}`"
            ),
            (_, Some(body)) if result.is_void() => require!(
                body.is_statement_expression(),
                body,
                "incompatible types: `{target}` gives no value, so the lambda's body must be a statement"
            ),
            _ => {}
        }
        Ok(())
    }
}

#[aspect]
impl<'t> ReferenceRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let (Some(target), Some(function)) =
            (self.expr().functional_target()?, self.function_type())
        else {
            return Ok(());
        };
        let (searched, selection) = (self.searched_type(), self.selection());
        if self.name().is_none()
            && let Some(class) = searched.class()
        {
            class.check_instantiable(self.any())?;
            class.check_enclosing_instance(self.any(), self.any())?;
            require!(
                !searched.is_raw() || self.type_arguments().is_empty(),
                self,
                "the constructor of a raw type takes no type arguments"
            );
        }
        let arguments: Vec<_> = function.parameters.iter().cloned().map(Argument::Type).collect();
        self.overloads_in(searched).check(&selection, &arguments, self.any())?;
        if let Selection::Chosen(choice) = &selection {
            self.check_qualifier(choice.method())?;
        }
        if !self.expr().target(Stage::Open).is_open() {
            let mut constraints =
                Constraints::for_applicability(BoundSet::default(), self.program());
            require!(
                constraints.reference_against(self, &function),
                self,
                "incompatible types: the result of the method reference does not fit `{target}`"
            );
        }
        let thrown = selection.choice().into_iter().flat_map(|it| it.thrown());
        for exception in thrown.filter(|it| it.is_proper() && it.is_checked(self.program())) {
            require!(
                function.thrown.iter().any(|it| exception.is_subtype_of(it)),
                self,
                "incompatible types: `{target}` does not allow the exception `{exception}`"
            );
        }
        Ok(())
    }

    fn check_qualifier(self, method: MethodRef<'t>) -> Verdict<'t> {
        let is_parameterized =
            self.type_name().is_some_and(|it| matches!(it.view(), TypeNameView::Generic(..)));
        require!(
            !method.is_static() || self.is_on_type() && !is_parameterized,
            self,
            "the static method `{}` must be referred to through the bare name of its class",
            method.signature()
        );
        require!(
            !method.is_abstract() || !self.is_on_super(),
            self,
            "`{}` is abstract, and cannot be referred to through `super`",
            method.signature()
        );
        self.qualifier().map_or(Ok(()), |it| it.check_as_receiver(self.any(), method.flags()))
    }
}
