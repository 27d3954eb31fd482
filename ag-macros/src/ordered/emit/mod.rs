//! Writes the evaluator: a method of the handle for each equation, and a function for each visit.

mod equations;
mod interface;
mod memo;
mod seal;
mod states;
mod variables;
mod visits;

pub use interface::interface;

use std::collections::{BTreeSet, HashSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Path;

use super::catalog::{AttributeId, ProductionId, TypeId};
use super::names;
use super::plan::{Plan, Variable};
use super::rules::Supplier;
use states::States;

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
    states: States,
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
        let mut emitter = Emitter {
            plan,
            support,
            shared: shared(plan),
            states: States::default(),
        };
        emitter.states = States::new(&emitter);
        let scopes = (0..plan.blocks.len()).map(|production| emitter.scope(production));
        let mut written = HashSet::new();
        let equations = scopes.clone().map(|it| it.equations(&mut written));
        let coverage = scopes.map(Scope::coverage);
        let (fields, types) = emitter.states.fields();
        let visits = plan.needed().map(|(ty, visit)| emitter.visit(ty, visit));
        let (start, evaluate) = (emitter.start(root), emitter.evaluate(root));
        let (walk, memos) = (names::hidden("walk"), emitter.memos(root));
        let items = quote! {
            use #runtime::plumbing::ordered as #support;
            use #support::methods::*;
            struct __Evaluator {
                walk: #support::Walk,
                #(#fields: #support::States<#types>,)*
            }
            impl __Evaluator {
                fn new(#walk: #support::Walk) -> Self {
                    Self { walk: #walk, #(#fields: #support::States::new(),)* }
                }
                fn walk(&mut self) -> &mut #support::Walk {
                    &mut self.walk
                }
                #start
                #(#visits)*
            }
            #memos
            #evaluate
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

    /// The method that makes the visits to the root, and gives a tuple of the results. The root's
    /// inherited values are found on demand, so they are right wherever it stands.
    fn start(&self, root: TypeId) -> TokenStream {
        let (catalog, visits) = (self.plan.catalog, &self.plan.signatures[root]);
        let (node, state) = (names::node(), visits::state());
        let value = |id: &AttributeId| variables::name(Variable::Value(Supplier::Parent(*id)));

        let taken: BTreeSet<_> = visits.iter().flat_map(|it| &it.takes).collect();
        let inherited = taken.into_iter().map(|id| {
            let (attribute, value) = (&catalog.attributes[*id], value(id));
            let (host, name) = (attribute.definition.trait_name(), attribute.ident());
            let lend = (!attribute.by_ref).then(|| quote!(&));
            quote!(let #value = #lend #host::#name(#node);)
        });
        let needed = visits.iter().enumerate().filter(|(_, it)| it.is_needed());
        let calls = needed.map(|(visit, it)| {
            let function = visit_name(root, visit);
            let resumed = Plan::resumed(visits, visit).map(|_| state.clone());
            let arguments = it.takes.iter().map(value).chain(resumed);
            let results = (it.gives.iter().map(value)).chain(it.keeps.then(|| state.clone()));
            quote!(let (#(#results,)*) = self.#function(#node, #(#arguments),*);)
        });
        let results = || interface::results(catalog, root);
        let (values, types) = (
            results().map(|id| value(&id)),
            results().map(|id| self.value_type(id)),
        );
        let handle = catalog.types[root].node.handle();
        quote! {
            fn start(&mut self, #node: #handle<'_>) -> (#(#types,)*) {
                #(#inherited)*
                #(#calls)*
                (#(#values,)*)
            }
        }
    }

    /// The method that `evaluate` calls.
    fn evaluate(&self, root: TypeId) -> TokenStream {
        let (catalog, support, results) =
            (self.plan.catalog, self.support, names::hidden("results"));
        let ids: Vec<_> = interface::results(catalog, root).collect();
        let names: Vec<_> = ids
            .iter()
            .map(|&id| catalog.attributes[id].ident())
            .collect();
        let places = 0..ids.len();
        let values = ids.iter().enumerate().map(|(place, id)| {
            let place = syn::Index::from(place);
            match self.shared.contains(id) {
                true => quote!(::std::sync::Arc::into_inner(#results.#place).expect("the last visit is over")),
                false => quote!(#results.#place),
            }
        });
        let (handle, seal) = (catalog.types[root].node.handle(), self.seal());
        quote! {
            impl #handle<'_> {
                fn __evaluate(self) -> Evaluation {
                    #seal
                    if let ::core::option::Option::Some(#results) = __VISITS[0].of_root(self.__itself()) {
                        return Evaluation { #(#names: #results.cloned(#places),)* };
                    }
                    let #results = __Evaluator::new(#support::Walk::new(self.__itself())).start(self);
                    Evaluation { #(#names: #values,)* }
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
