//! Method references, §15.13.

use crate::{
    language::{
        context::Surroundings,
        inference::{Argument, Choice, Form, Overloads, Phase, Selection, Stage, Targeted},
        types::{FunctionType, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ReferenceRef<'t> {
    pub(crate) fn expr(self) -> ExprRef<'t> {
        self.enclosing::<Expr>().expect("a method reference is an expression")
    }

    /// Whether a type stands before the `::`.
    pub(crate) fn is_on_type(self) -> bool {
        self.qualifier().map_or(self.before_super().is_none(), |it| it.meaning().is_type())
    }

    /// The `A` of `A.super::name`. The parser takes all before the `::` for a type.
    fn before_super(self) -> Option<TypeNameRef<'t>> {
        match self.type_name()?.view() {
            TypeNameView::Qualified(qualifier, _, name) if *name.symbol() == WORDS.super_ => {
                Some(qualifier)
            }
            _ => None,
        }
    }

    pub(crate) fn is_on_super(self) -> bool {
        self.before_super().is_some() || self.qualifier().is_some_and(ExprRef::is_super)
    }

    #[syn_attr]
    pub(crate) fn searched_type(self) -> Type<'t> {
        match (self.qualifier(), self.type_name()) {
            (Some(qualifier), _) => match qualifier.meaning().class() {
                // An inner class of a generic class, named within that.
                Some(class)
                    if self.is_on_type()
                        && class.own_type_parameters().next().is_none()
                        && matches!(qualifier.view(), ExprView::Name(_)) =>
                {
                    Type::Class(class, class.outer_arguments_at(self.any()).unwrap_or_default())
                }
                _ => qualifier.receiver_type(false),
            },
            (None, written) => match self.before_super() {
                Some(qualifier) => qualifier
                    .class()
                    .map_or(Type::Unknown, |it| it.qualified_super_type(self.any())),
                None => written.map_or(Type::Unknown, TypeNameRef::ty),
            },
        }
    }

    /// The `int[]` of `int[]::new`.
    pub(crate) fn created_array(self) -> Option<Type<'t>> {
        Some(self.searched_type())
            .filter(|it| self.name().is_none() && matches!(it, Type::Array(_)))
    }

    /// Whether the function's first parameter is the object that `method` is invoked on.
    pub(crate) fn takes_receiver(self, method: MethodRef<'t>) -> bool {
        self.is_on_type() && !method.is_static() && !method.is_constructor()
    }

    pub(crate) fn overloads_in(self, searched: Type<'t>) -> Overloads<'t> {
        let overloads = match (self.name(), searched.class()) {
            (Some(name), _) => Overloads::of_methods(
                searched.captured(self),
                *name.symbol(),
                if self.is_on_super() { Form::Inherited } else { Form::Selected },
                self.program(),
            ),
            (None, Some(class)) if searched.is_raw() => Overloads::of_diamond(
                class,
                class.outer_arguments_at(self.any()),
                Form::Constructor,
            ),
            (None, _) => Overloads::of_constructors(searched, Form::Constructor),
        };
        overloads.with_type_arguments(self.type_arguments())
    }

    /// The one method that an exact reference can mean.
    #[syn_attr]
    pub(crate) fn exact_choice(self) -> Option<Box<Choice<'t>>> {
        let overloads = self.overloads_in(
            Some(self.searched_type()).filter(|it| !(self.is_on_type() && it.is_raw()))?,
        );
        let accessible: Vec<_> = overloads
            .methods
            .iter()
            .copied()
            .filter(|it| overloads.is_accessible(*it, self.any()))
            .collect();
        let [method] = accessible[..] else {
            return None;
        };
        let callee = overloads
            .callee(method, self.any())
            .filter(|it| it.inferred.is_empty() && !method.has_variable_arity())?;
        Some(Box::new(Choice {
            callee,
            phase: Phase::Loose,
            is_unchecked: false,
            peers: Vec::new(),
        }))
    }

    /// Potential compatibility with a function of so many parameters, §15.12.2.1.
    pub(crate) fn has_method_of_arity(self, arity: usize) -> bool {
        let overloads = self.overloads_in(self.searched_type());
        let takes = |method: &MethodRef<'t>| {
            arity
                .checked_sub(usize::from(self.takes_receiver(*method)))
                .is_some_and(|it| method.takes(it))
        };
        self.created_array().is_some() && arity == 1
            || overloads.receiver.is_incomplete()
            || overloads.methods.iter().any(takes)
    }

    /// The compile-time declaration for a function with these parameters, §15.13.1.
    pub(crate) fn select(self, parameters: &[Type<'t>]) -> Selection<'t> {
        let searched = self.searched_type();
        let arguments: Vec<_> =
            parameters.iter().map(|it| Argument::Type(it.clone().captured(self))).collect();
        let first = self.overloads_in(searched.clone()).select(&arguments, self.any());
        if !self.is_on_type() || self.name().is_none() {
            return first;
        }
        let second = match parameters.first() {
            Some(receiver) if receiver.is_unknown() => Selection::Unknown,
            Some(receiver)
                if receiver.is_reference() && receiver.is_subtype_of(&searched.erased()) =>
            {
                let parameterized = searched
                    .class()
                    .filter(|_| searched.is_raw())
                    .and_then(|it| receiver.clone().captured(self).as_super(it));
                self.overloads_in(parameterized.unwrap_or(searched))
                    .select(&arguments[1..], self.any())
            }
            _ => Selection::Inapplicable,
        };
        let method = |selection: &Selection<'t>| selection.choice().map(Choice::method);
        match (
            method(&first).filter(|it| it.is_static()),
            method(&second).filter(|it| !it.is_static()),
        ) {
            (Some(one), Some(other)) => Selection::Ambiguous(one, other),
            (Some(_), None) => first,
            (None, Some(_)) => second,
            (None, None) => [first, second]
                .into_iter()
                .find(|it| !matches!(it, Selection::Chosen(_) | Selection::Inapplicable))
                .unwrap_or(Selection::Inapplicable),
        }
    }

    pub(crate) fn function_type(self) -> Option<FunctionType<'t>> {
        self.expr().target(Stage::Inferred).ty()?.function_type()
    }

    #[syn_attr]
    pub(crate) fn selection(self) -> Selection<'t> {
        self.function_type()
            .filter(|_| self.created_array().is_none())
            .map_or(Selection::Unknown, |it| self.select(&it.parameters))
    }
}
