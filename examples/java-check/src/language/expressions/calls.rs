//! Method invocations: which type is searched, §15.12.1.

use crate::{
    language::{
        context::Surroundings,
        inference::{Callees, Form, Overloads},
        types::Type,
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> CallRef<'t> {
    #[inh(child = invocation)]
    fn overloads(self) -> Overloads<'t> {
        let (name, program) = (*self.name().symbol(), self.program());
        let overloads = match (self.qualifier(), self.class_with_method()) {
            (Some(qualifier), _) => {
                let form = if self.is_on_super() { Form::Inherited } else { Form::Selected };
                Overloads::of_methods(
                    qualifier.receiver_type(self.through_super()),
                    name,
                    form,
                    program,
                )
            }
            (None, Some(class)) => {
                Overloads::of_methods(class.this_type(), name, Form::Inherited, program)
            }
            (None, None) => self.imported_overloads(),
        };
        overloads.with_type_arguments(self.type_arguments())
    }

    pub(crate) fn is_on_super(self) -> bool {
        self.through_super() || self.qualifier().is_some_and(ExprRef::is_super)
    }

    /// For a simple name, the innermost class that has a method of that name.
    pub(crate) fn class_with_method(self) -> Option<ClassRef<'t>> {
        let name = *self.name().symbol();
        self.qualifier().is_none().then(|| {
            self.enclosing_classes()
                .find(|it| !it.methods_named(name).is_empty() || it.is_incomplete())
        })?
    }

    fn imported_overloads(self) -> Overloads<'t> {
        let (name, unit) = (*self.name().symbol(), self.unit());
        let methods = Vec::from_iter(unit.imported_methods(name));
        let receiver = if methods.is_empty() && unit.may_hide_member(name) {
            Type::Unknown
        } else {
            Type::Void
        };
        Overloads {
            methods,
            receiver,
            has_diamond: false,
            type_arguments: Vec::new(),
            form: Form::Inherited,
        }
    }
}

#[aspect]
impl<'t> UnitRef<'t> {
    /// Single imports shadow those on demand, §6.4.1.
    #[syn_attr(by_ref)]
    fn imported_methods(self, name: Symbol) -> Vec<MethodRef<'t>> {
        let [single, on_demand] = self
            .static_imports(name)
            .map(|imports| imports.into_iter().flat_map(|it| it.methods(name)).collect::<Vec<_>>());
        let unshadowed =
            on_demand.iter().filter(|it| !single.iter().any(|one| one.has_erasure_of(**it)));
        let mut methods = Vec::new();
        for method in single.iter().chain(unshadowed) {
            if !methods.contains(method) {
                methods.push(*method);
            }
        }
        methods
    }
}

#[aspect]
impl<'t> InvocationRef<'t> {
    pub(crate) fn result_type(self) -> Type<'t> {
        let Some(choice) = self.choice() else {
            return Type::Unknown;
        };
        match choice.result() {
            // javac erases what is inferred, where the specification erases what is declared.
            open if choice.is_unchecked && !open.is_proper() => self.instantiated(open).erased(),
            result => self.instantiated(result),
        }
    }
}
