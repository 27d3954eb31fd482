//! What invokes constructors: `new`, §15.9, `this(…)` and `super(…)`, §8.8.7.1, and enum constants.

use crate::{
    language::{
        context::Surroundings,
        inference::{Callees, Form, Overloads},
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> NewRef<'t> {
    /// The class or interface after `new`, with the arguments that a diamond stands for.
    pub(crate) fn created_type(self) -> Type<'t> {
        if self.type_name().is_diamond() {
            self.invocation().result_type()
        } else {
            self.type_name().ty()
        }
    }

    #[inh(child = invocation)]
    fn overloads(self) -> Overloads<'t> {
        let written = self.type_name();
        let form = if self.body().is_some() { Form::OwnConstructor } else { Form::Constructor };
        let overloads = match written.class() {
            Some(class) if class.is_interface() && self.body().is_none() => {
                Overloads::of_constructors(Type::Unknown, form)
            }
            Some(class) if written.is_diamond() => {
                Overloads::of_diamond(class, written.outer_arguments(class), form)
            }
            Some(_) => Overloads::of_constructors(written.ty(), form),
            None => Overloads::of_constructors(Type::Unknown, form),
        };
        match written.class().filter(|it| it.is_interface() && self.body().is_some()) {
            Some(_) => Overloads {
                methods: Overloads::of_constructors(self.program().known_type(Known::Object), form)
                    .methods,
                ..overloads
            },
            None => overloads.with_type_arguments(self.type_arguments()),
        }
    }
}

impl<'t> Overloads<'t> {
    /// §15.9.3. `outer` has the arguments of the outer class, unless that is raw.
    pub(super) fn of_diamond(
        class: ClassRef<'t>,
        outer: Option<Vec<Type<'t>>>,
        form: Form,
    ) -> Self {
        let receiver = Type::Class(class, outer.unwrap_or_else(|| class.erased_outer_arguments()));
        Self { has_diamond: true, ..Self::of_constructors(receiver, form) }
    }
}

#[aspect]
impl<'t> ConstructorCallRef<'t> {
    #[inh(child = invocation)]
    fn overloads(self) -> Overloads<'t> {
        let of_class = |class: ClassRef<'t>| {
            if self.is_super() { class.super_type() } else { class.this_type() }
        };
        let receiver = self.enclosing_class().map_or(Type::Unknown, of_class);
        Overloads::of_constructors(receiver, Form::OwnConstructor)
            .with_type_arguments(self.type_arguments())
    }
}

#[aspect]
impl<'t> EnumConstantRef<'t> {
    #[inh(child = invocation)]
    fn overloads(self) -> Overloads<'t> {
        self.constructors()
    }

    pub(crate) fn constructors(self) -> Overloads<'t> {
        Overloads::of_constructors(self.variable().ty(), Form::OwnConstructor)
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    /// The `this(…)` or `super(…)` that a constructor begins with.
    pub(crate) fn constructor_call(self) -> Option<ConstructorCallRef<'t>> {
        match self.body()?.statements().first()?.view() {
            StmtView::Construct(call) => Some(call),
            _ => None,
        }
    }
}
