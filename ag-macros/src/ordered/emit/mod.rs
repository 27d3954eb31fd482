//! Writes the evaluator: a method of the handle for each equation, and a function for each visit.

mod equations;
mod interface;
mod seal;
mod variables;
mod visits;

pub use interface::interface;

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Path;

use super::catalog::{AttributeId, ProductionId, TypeId};
use super::names;
use super::plan::{Plan, Variable};
use super::rules::Supplier;

pub struct Evaluator {
    items: TokenStream,
    schedule: String,
}

struct Emitter<'a> {
    plan: &'a Plan<'a>,
    /// The name of the runtime's module for ordered grammars.
    support: &'a Ident,
    /// The `by_ref` attributes that some node both gives and keeps. They need not be `Clone`, so
    /// they are in an `Arc`.
    shared: BTreeSet<AttributeId>,
}

/// The code of one production.
#[derive(Clone, Copy)]
struct Scope<'a> {
    emitter: &'a Emitter<'a>,
    production: ProductionId,
}

impl Evaluator {
    pub fn new(plan: &Plan<'_>, root: TypeId, runtime: &Path, schedule: String) -> Self {
        let support = &names::support(Span::call_site());
        let emitter = &Emitter {
            plan,
            support,
            shared: shared(plan),
        };
        let scopes = (0..plan.blocks.len()).map(|production| emitter.scope(production));
        let equations = scopes.clone().map(Scope::equations);
        let coverage = scopes.clone().map(Scope::coverage);
        let fields = scopes.flat_map(Scope::state_fields);
        let visits = (0..plan.signatures.len()).map(|ty| emitter.visits(ty));
        let start = emitter.start(root);
        let items = quote! {
            use #runtime::plumbing::ordered as #support;
            use #support::methods::*;
            #[derive(::core::default::Default)]
            struct __Evaluator {
                stack: #support::Stack,
                #(#fields,)*
            }
            impl __Evaluator {
                #(#visits)*
            }
            #start
            #(#equations)*
            #(#coverage)*
        };
        Self { items, schedule }
    }
}

impl Emitter<'_> {
    fn scope(&self, production: ProductionId) -> Scope<'_> {
        Scope {
            emitter: self,
            production,
        }
    }

    /// What holds a value of `attribute`.
    fn value_type(&self, attribute: AttributeId) -> TokenStream {
        let ty = self.plan.catalog.attributes[attribute].ty();
        match self.shared.contains(&attribute) {
            true => quote!(::std::sync::Arc<#ty>),
            false => quote!(#ty),
        }
    }

    /// The method that `evaluate` calls. The root's inherited values are found on demand, so they
    /// are right wherever it stands.
    fn start(&self, root: TypeId) -> TokenStream {
        let (catalog, visits) = (self.plan.catalog, &self.plan.signatures[root]);
        let (evaluator, state) = (names::hidden("evaluator"), visits::state());
        let value = |id: &AttributeId| variables::name(Variable::Value(Supplier::Parent(*id)));

        let taken: BTreeSet<_> = visits.iter().flat_map(|it| &it.takes).collect();
        let inherited = taken.into_iter().map(|id| {
            let (attribute, value) = (&catalog.attributes[*id], value(id));
            let (host, name) = (attribute.definition.trait_name(), attribute.ident());
            let lend = (!attribute.by_ref).then(|| quote!(&));
            quote!(let #value = #lend #host::#name(self);)
        });
        let needed = visits.iter().enumerate().filter(|(_, it)| it.is_needed());
        let calls = needed.map(|(visit, it)| {
            let function = visit_name(root, visit);
            let resumed = Plan::resumed(visits, visit).map(|_| state.clone());
            let arguments = it.takes.iter().map(value).chain(resumed);
            let results = (it.gives.iter().map(value)).chain(it.keeps.then(|| state.clone()));
            quote!(let (#(#results,)*) = #evaluator.#function(self, #(#arguments),*);)
        });
        let fields = interface::results(catalog, root).map(|id| {
            let (name, value) = (catalog.attributes[id].ident(), value(&id));
            match self.shared.contains(&id) {
                true => quote!(#name: ::std::sync::Arc::into_inner(#value).expect("the last visit is over")),
                false => quote!(#name: #value),
            }
        });
        let (handle, seal) = (catalog.types[root].node.handle(), self.seal());
        quote! {
            impl #handle<'_> {
                fn __evaluate(self) -> Evaluation {
                    #seal
                    let mut #evaluator = <__Evaluator as ::core::default::Default>::default();
                    #(#inherited)*
                    #(#calls)*
                    Evaluation { #(#fields,)* }
                }
            }
        }
    }
}

fn shared(plan: &Plan<'_>) -> BTreeSet<AttributeId> {
    let mut shared = BTreeSet::new();
    for (production, lives) in plan.lives.iter().enumerate() {
        let visits = &plan.signatures[plan.catalog.productions[production].ty];
        for (visit, signature) in visits.iter().enumerate() {
            let results = signature.gives.iter().zip(plan.results(production, visit));
            let kept = results.filter(|(_, variable)| lives[variable].last_used.visit > visit);
            shared.extend(
                kept.map(|it| *it.0)
                    .filter(|&id| plan.catalog.attributes[id].by_ref),
            );
        }
    }
    shared
}

fn visit_name(ty: TypeId, visit: usize) -> Ident {
    format_ident!("visit_{visit}_to_{ty}")
}
