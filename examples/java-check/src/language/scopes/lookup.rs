//! The search for a simple name, §6.3 and §6.4.1, and the scopes that classes and methods open.

use super::meaning::Meaning;
use crate::syntax::*;
use ag_runtime::prelude::*;

/// Only classes and compilation units store what they find. The way up to them is short.
#[aspect]
pub(crate) trait Lookup<'t> {
    #[inh(uncached)]
    fn lookup_variable(self, _name: Symbol) -> Meaning<'t> {
        Meaning::Missing
    }

    #[inh(uncached)]
    fn lookup_type(self, _name: Symbol) -> Meaning<'t> {
        Meaning::Missing
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    #[inh(child = _)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        self.variable_in_body(name)
    }

    #[inh(child = _)]
    fn lookup_type(self, name: Symbol) -> Meaning<'t> {
        self.type_in_body(name)
    }

    #[syn_attr]
    fn variable_in_body(self, name: Symbol) -> Meaning<'t> {
        Meaning::of_fields(self.fields_named(name))
            .or_else(|| self.lookup_variable(name))
            .unless_hidden(|| self.is_incomplete())
    }

    #[syn_attr]
    fn type_in_body(self, name: Symbol) -> Meaning<'t> {
        // A member class that is declared here shadows a type parameter; an inherited one does not.
        let declared = match type_parameter(self.own_type_parameters(), name) {
            Meaning::Missing => Meaning::Missing,
            parameter => self.declared_class(name).map_or(parameter, Meaning::Class),
        };
        let member = || {
            if self.is_compiled() {
                Meaning::Missing
            } else {
                Meaning::of_classes(self.classes_named(name))
            }
        };
        declared
            .or_else(member)
            .or_else(|| self.lookup_type(name))
            .unless_hidden(|| self.is_incomplete())
    }
}

#[aspect]
impl<'t> ClassDeclarationRef<'t> {
    #[inh(child = _)]
    fn lookup_type(self, name: Symbol) -> Meaning<'t> {
        type_parameter(self.type_parameters(), name).or_else(|| self.lookup_type(name))
    }

    #[inh(child = components)]
    fn lookup_type(self, name: Symbol) -> Meaning<'t> {
        self.body().type_in_body(name)
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[inh(child = _)]
    fn lookup_type(self, name: Symbol) -> Meaning<'t> {
        type_parameter(self.type_parameters(), name).or_else(|| self.lookup_type(name))
    }

    #[inh(child = body)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable(self.parameters().iter().map(ParameterRef::variable), name)
            .or_else(|| self.lookup_variable(name))
    }
}

fn type_parameter<'t>(
    declared: impl IntoIterator<Item = TypeParameterRef<'t>>,
    name: Symbol,
) -> Meaning<'t> {
    declared
        .into_iter()
        .find(|it| *it.name().symbol() == name)
        .map_or(Meaning::Missing, Meaning::TypeParameter)
}

pub(super) fn variable<'t>(
    declared: impl IntoIterator<Item = VariableRef<'t>>,
    name: Symbol,
) -> Meaning<'t> {
    declared.into_iter().find(|it| *it.symbol() == name).map_or(Meaning::Missing, Meaning::Variable)
}
