//! The variables of a visit: their types, and the code that sets, lends and moves them.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Scope;
use crate::ordered::catalog::{FieldId, Production};
use crate::ordered::names;
use crate::ordered::plan::{Life, Variable};
use crate::ordered::rules::{Coverage, ProductionRules, Supplier};
use crate::ordered::trace::Source;

/// How many values a variable holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    One,
    /// One for all the nodes of a field, if it has any.
    Common,
    /// That of the latest node of a field.
    Latest,
    Column(FieldId),
}

pub fn name(variable: Variable) -> Ident {
    names::hidden(match variable {
        Variable::Value(Supplier::Parent(attribute)) => format!("attribute_{attribute}"),
        Variable::Value(Supplier::Rule(rule)) => format!("rule_{rule}"),
        Variable::Value(Supplier::Child(field, it)) => format!("attribute_{it}_of_{field}"),
        Variable::State(field, visit) => format!("state_{visit}_of_{field}"),
    })
}

impl<'a> Scope<'a> {
    pub(super) fn parent(self) -> &'a Production<'a> {
        &self.emitter.plan.catalog.productions[self.production]
    }

    pub(super) fn rules(self) -> &'a ProductionRules<'a> {
        &self.emitter.plan.rules.productions[self.production]
    }

    /// `None` if it is unused, or the parent's.
    pub(super) fn life(self, variable: Variable) -> Option<&'a Life> {
        self.emitter.plan.lives[self.production].get(&variable)
    }

    pub(super) fn holder(self, variable: Variable) -> Holder {
        let (field, is_common) = match variable {
            Variable::Value(Supplier::Parent(_)) => (None, false),
            Variable::Value(Supplier::Rule(rule)) => {
                let rule = &self.rules().rules[rule];
                (rule.target.child, rule.list.is_none())
            }
            Variable::Value(Supplier::Child(field, _)) | Variable::State(field, _) => {
                (Some(field), false)
            }
        };
        match field.filter(|&field| !self.parent().child(field).is_single()) {
            None => Holder::One,
            Some(_) if is_common => Holder::Common,
            Some(field) if self.life(variable).is_some_and(|it| it.is_column) => {
                Holder::Column(field)
            }
            Some(_) => Holder::Latest,
        }
    }

    pub(super) fn type_of(self, variable: Variable) -> TokenStream {
        let support = self.emitter.support;
        let value = match variable {
            Variable::Value(Supplier::Parent(attribute) | Supplier::Child(_, attribute)) => {
                self.emitter.value_type(attribute)
            }
            Variable::Value(Supplier::Rule(rule)) => {
                let rule = &self.rules().rules[rule];
                let value = self.emitter.value_type(rule.target.attribute);
                match rule.coverage {
                    Coverage::OrCopy => quote!(::core::option::Option<#value>),
                    Coverage::Total | Coverage::Patterns => value,
                }
            }
            Variable::State(..) => quote!(#support::StateId),
        };
        match self.holder(variable) {
            Holder::One => value,
            Holder::Common | Holder::Latest => quote!(#support::Latest<#value>),
            Holder::Column(_) => quote!(#support::Column<#value>),
        }
    }

    /// It is equal only for variables of one type.
    pub(super) fn type_text(self, variable: Variable) -> (&'a str, [bool; 4]) {
        let (attribute, is_optional) = match variable {
            Variable::Value(Supplier::Parent(id) | Supplier::Child(_, id)) => (Some(id), false),
            Variable::Value(Supplier::Rule(rule)) => {
                let rule = &self.rules().rules[rule];
                (
                    Some(rule.target.attribute),
                    rule.coverage == Coverage::OrCopy,
                )
            }
            Variable::State(..) => (None, false),
        };
        let is_shared = attribute.is_some_and(|id| self.emitter.shared.contains(&id));
        let holder = self.holder(variable);
        let wrappers = [
            is_shared,
            is_optional,
            holder == Holder::One,
            matches!(holder, Holder::Column(_)),
        ];
        (
            attribute.map_or("", |id| &self.emitter.plan.catalog.attributes[id].type_text),
            wrappers,
        )
    }

    /// Makes an empty holder, unless the variable is a plain one.
    pub(super) fn declare(self, variable: Variable) -> Option<TokenStream> {
        let places = match self.holder(variable) {
            Holder::One => return None,
            Holder::Common | Holder::Latest => None,
            Holder::Column(field) => Some(self.parent().child(field).places(&names::child(field))),
        };
        let (name, ty) = (name(variable), self.type_of(variable));
        Some(quote!(let mut #name = <#ty>::new(#places);))
    }

    /// Sets the variable for the present element.
    pub(super) fn set(self, variable: Variable, value: impl ToTokens) -> TokenStream {
        let (name, new) = (name(variable), names::hidden("new"));
        match self.place(variable) {
            None => quote!(let #name = #value;),
            Some(place) => quote!(let #new = #value; #name.set(#place, #new);),
        }
    }

    /// The value for the present element, which is not needed again.
    pub(super) fn take(self, variable: Variable) -> TokenStream {
        let name = name(variable);
        match self.place(variable) {
            None => quote!(#name),
            Some(place) => quote!(#name.take(#place)),
        }
    }

    /// A reference to the value of `source` for the present element.
    pub(super) fn lend(self, source: Source) -> TokenStream {
        let lend = |supplier| {
            let name = name(Variable::Value(supplier));
            match (supplier, self.place(Variable::Value(supplier))) {
                (Supplier::Parent(_), _) => quote!(#name),
                (_, None) => quote!(&#name),
                (_, Some(place)) => quote!(#name.at(#place)),
            }
        };
        let suppliers = self.rules().suppliers(source).into_iter();
        let lent = suppliers
            .map(lend)
            .reduce(|own, copy| quote!(::core::option::Option::as_ref(#own).unwrap_or(#copy)));
        lent.unwrap_or_default()
    }

    fn place(self, variable: Variable) -> Option<TokenStream> {
        match self.holder(variable) {
            Holder::One => None,
            Holder::Common => Some(quote!(0)),
            Holder::Latest | Holder::Column(_) => Some(names::index().into_token_stream()),
        }
    }
}
