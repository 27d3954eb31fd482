//! Lambda expressions, §15.27.

use crate::{
    language::{
        inference::{BoundSet, Stage, Targeted},
        types::{FunctionType, InferenceVariable, Relations, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> LambdaRef<'t> {
    pub(crate) fn expr(self) -> ExprRef<'t> {
        self.enclosing::<Expr>().expect("a lambda is an expression")
    }

    pub(crate) fn is_explicitly_typed(self) -> bool {
        self.bare_parameters().is_empty()
            && !self.typed_parameters().iter().any(|it| it.type_name().is_var())
    }

    /// The value of each `return`, if it has one.
    #[syn_attr(by_ref)]
    fn returns(self) -> Vec<Option<ExprRef<'t>>> {
        let statements = self
            .block()
            .into_iter()
            .flat_map(|it| it.statements())
            .flat_map(StmtRef::with_substatements);
        statements
            .filter_map(
                |it| {
                    if let StmtView::Return(value, _) = it.view() { Some(value) } else { None }
                },
            )
            .collect()
    }

    /// The result expressions.
    #[syn_attr(by_ref)]
    pub(crate) fn results(self) -> Vec<ExprRef<'t>> {
        self.returns().iter().chain([self.expression()]).flatten().collect()
    }

    /// Whether the arity agrees, and the body is void- or value-compatible as needed, §15.12.2.1.
    pub(crate) fn has_shape_of(self, function: &FunctionType<'t>) -> bool {
        self.variables().count() == function.parameters.len()
            && match (self.block(), function.result.is_void()) {
                _ if function.result.is_unknown() => true,
                (None, is_void) => {
                    !is_void || self.expression().is_some_and(ExprRef::is_statement_expression)
                }
                (Some(_), true) => self.results().is_empty(),
                (Some(block), false) => {
                    self.returns().iter().all(|it| it.is_some()) && !block.can_complete_normally()
                }
            }
    }

    /// `target`, with the wildcards that explicit parameter types determine replaced, §18.5.3.
    pub(crate) fn ground_type(self, target: &Type<'t>) -> Type<'t> {
        let (class, arguments) = match target {
            Type::Class(class, arguments) => (class, arguments),
            Type::Intersection(parts) => {
                return Type::Intersection(parts.iter().map(|it| self.ground_type(it)).collect());
            }
            _ => return target.clone(),
        };
        if !self.is_explicitly_typed() || !arguments.iter().any(Type::is_wildcard) {
            return target.clone();
        }
        let mut bounds = BoundSet::default();
        let open = arguments.iter().enumerate().map(|(index, argument)| {
            let variable = InferenceVariable { site: self.any().id(), index };
            bounds.declare(variable);
            if argument.is_wildcard() { Type::Inference(variable) } else { argument.clone() }
        });
        let open: Vec<_> = open.collect();
        if let Some(function) = Type::Class(*class, open.clone()).function_type() {
            bounds.all_same(
                &function.parameters,
                &self.variables().map(VariableRef::ty).collect::<Vec<_>>(),
            );
        }
        let ground = open.into_iter().zip(arguments).map(|(open, written)| {
            Some(bounds.apply(open)).filter(Type::is_proper).unwrap_or_else(|| written.clone())
        });
        Type::Class(*class, ground.collect()).without_wildcards()
    }

    pub(crate) fn function_type_for(self, target: &Type<'t>) -> Option<FunctionType<'t>> {
        self.ground_type(target).function_type()
    }

    /// `None` if the target is no functional interface, or is yet to be inferred.
    #[syn_attr]
    pub(crate) fn function_type(self, stage: Stage) -> Option<FunctionType<'t>> {
        self.function_type_for(&self.expr().target(stage).ty()?)
    }

    /// Whether the types of its parameters, or its very target, are yet to be inferred.
    #[syn_attr]
    pub(crate) fn waits_for_inference(self) -> bool {
        match self.function_type(Stage::Open) {
            Some(function) => {
                !self.is_explicitly_typed() && !function.parameters.iter().all(Type::is_proper)
            }
            None => self.expr().target(Stage::Open).is_open(),
        }
    }

    #[syn_attr(by_ref)]
    pub(crate) fn inferred_parameter_types(self) -> Vec<Type<'t>> {
        let types = match self.enclosing::<Invocation>().filter(|_| self.waits_for_inference()) {
            Some(invocation) => invocation.outermost().parameter_types_of(self),
            None => self.function_type(Stage::Open).map(|it| it.parameters).unwrap_or_default(),
        };
        if types.len() == self.variables().count() { types } else { Vec::new() }
    }

    /// What the result expressions are converted to.
    pub(crate) fn result_type(self, stage: Stage) -> Type<'t> {
        match self.function_type(stage) {
            Some(function) => function.result,
            // An inference variable, which says that the results take part in its inference.
            None => self
                .expr()
                .target(stage)
                .ty()
                .filter(|it| matches!(it, Type::Inference(_)))
                .unwrap_or(Type::Unknown),
        }
    }
}
