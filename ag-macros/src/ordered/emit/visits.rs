//! The functions for visits, which call each other down the tree.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::variables::{self, Holder};
use super::{Emitter, Scope, visit_name};
use crate::ordered::catalog::{FieldId, TypeId};
use crate::ordered::names;
use crate::ordered::plan::{Action, Block, Course, Plan, Variable};
use crate::ordered::rules::{RuleId, Supplier};
use crate::ordered::trace::Source;

impl Emitter<'_> {
    pub(super) fn visit(&self, ty: TypeId, visit: usize) -> TokenStream {
        let (catalog, support) = (self.plan.catalog, self.support);
        let (visits, node_type) = (&self.plan.signatures[ty], &catalog.types[ty]);
        let (node, view, handle) = (names::node(), names::view(), node_type.node.handle());

        let inherited = visits[visit].takes.iter().map(|&id| {
            let ty = catalog.attributes[id].ty();
            (
                variables::name(Variable::Value(Supplier::Parent(id))),
                quote!(&#ty),
            )
        });
        let state = Plan::resumed(visits, visit).map(|_| (state(), quote!(#support::StateId)));
        let (parameters, types): (Vec<_>, Vec<_>) = inherited.chain(state).unzip();
        let results = visits[visit].gives.iter().map(|&id| self.value_type(id));
        let results = results.chain(visits[visit].keeps.then(|| quote!(#support::StateId)));

        let scopes = node_type.productions.clone().map(|it| self.scope(it));
        let name = visit_name(ty, visit);
        let descends = scopes.clone().any(|it| !it.children(visit).is_empty());
        let must_ask = match descends {
            true => quote!(must_ask),
            false => quote!(must_ask_at_a_leaf),
        };
        let (detour, rest) = (
            format_ident!("{name}_detour"),
            self.detour(ty, visit, &parameters),
        );
        let bodies = scopes.map(|scope| {
            let (children, body) = (scope.children(visit), scope.visit(visit));
            let (start, arrow) = match node_type.node.is_enum {
                true => (scope.pattern(children), Some(quote!(=>))),
                false => (scope.accessors(&quote!(#node), children), None),
            };
            quote!(#start #arrow { #body })
        });
        let body = match node_type.node.is_enum {
            true => quote!(let #view = #node.view(); match #view { #(#bodies)* }),
            false => quote!(#(#bodies)*),
        };
        let signature = quote! {
            (&mut self, #node: #handle<'_>, #(#parameters: #types),*) -> (#(#results,)*)
        };
        quote! {
            fn #name #signature {
                if self.walk.#must_ask() && !self.walk.may_enter(#node.__itself()) {
                    return self.#detour(#node, #(#parameters),*);
                }
                #body
            }
            #[cold]
            #[inline(never)]
            fn #detour #signature { #rest }
        }
    }
}

impl Scope<'_> {
    /// The variables that outlast `visit`. They go by type, so that more states have the same.
    pub(super) fn kept(self, visit: usize) -> Vec<Variable> {
        let mut kept: Vec<_> = self.emitter.plan.kept(self.production, visit).collect();
        kept.sort_by_cached_key(|&it| self.type_text(it));
        kept
    }

    fn state_field(self, visit: usize) -> Option<(Ident, Vec<Variable>)> {
        Some((
            self.emitter.states.field(self.production, visit)?,
            self.kept(visit),
        ))
    }

    /// The fields that one visit has business with.
    fn children(self, visit: usize) -> BTreeSet<FieldId> {
        let blocks = &self.emitter.plan.blocks[self.production][visit];
        let fields =
            (blocks.iter().flat_map(|it| &it.actions)).filter_map(|&action| match action {
                Action::Compute(rule) => self.rules().rules[rule].target.child,
                Action::Visit(field, _) => Some(field),
            });
        fields.collect()
    }

    fn visit(self, visit: usize) -> TokenStream {
        let (plan, support, state) = (self.emitter.plan, self.emitter.support, state());
        let resume =
            (visit.checked_sub(1).and_then(|it| self.state_field(it))).map(|(field, kept)| {
                let kept = kept.into_iter().map(variables::name);
                quote!(let (#(mut #kept,)*) = self.#field.take(#state);)
            });
        let blocks = plan.blocks[self.production][visit]
            .iter()
            .map(|it| self.block(it));
        let results = plan
            .results(self.production, visit)
            .into_iter()
            .map(|variable| {
                let name = variables::name(variable);
                match self
                    .life(variable)
                    .is_some_and(|it| it.last_used.visit > visit)
                {
                    true => quote!(::core::clone::Clone::clone(&#name)),
                    false => quote!(#name),
                }
            });
        let keeps = plan.signatures[self.parent().ty][visit].keeps;
        let keep = keeps.then(|| match self.state_field(visit) {
            Some((field, kept)) => {
                let kept = kept.into_iter().map(variables::name);
                quote!(self.#field.put((#(#kept,)*)))
            }
            None => quote!(#support::StateId::EMPTY),
        });
        let results = results.chain(keep);
        quote!(#resume #(#blocks)* (#(#results,)*))
    }

    fn block(self, block: &Block) -> TokenStream {
        let plan = self.emitter.plan;
        let outputs = (block.actions.iter()).flat_map(|&it| plan.outputs(self.production, it));
        let used = outputs.filter(|&it| self.life(it).is_some());
        let holders = used.filter_map(|it| self.declare(it));
        let actions = block.actions.iter().map(|&action| match action {
            Action::Compute(rule) => self.rule(rule),
            Action::Visit(field, visit) => self.descent(field, visit),
        });
        let Some(field) = block.over else {
            return quote!(#(#holders)* #(#actions)*);
        };
        let (index, element) = (names::index(), names::element());
        let (places, node) = self.places(field);
        let reverse = (block.course == Some(Course::Backward)).then(|| quote!(.rev()));
        quote! {
            #(#holders)*
            for #index in #places #reverse {
                let ::core::option::Option::Some(#element) = #node else { continue };
                #(#actions)*
            }
        }
    }

    /// The range of a field's places, and the `Option` of the node at the present one.
    fn places(self, field: FieldId) -> (TokenStream, TokenStream) {
        let (child, name) = (self.parent().child(field), names::child(field));
        let places = child.places(&name);
        (quote!((0..#places)), child.node_at(&name, &names::index()))
    }

    fn rule(self, rule: RuleId) -> TokenStream {
        let variable = Variable::Value(Supplier::Rule(rule));
        let set = self.set(variable, self.compute(rule));
        match (self.holder(variable), self.rules().rules[rule].target.child) {
            // As on demand, an equation may count on its child being there.
            (Holder::Common, Some(field)) => {
                let (index, (places, node)) = (names::index(), self.places(field));
                quote!(if #places.any(|#index: usize| #node.is_some()) { #set })
            }
            _ => set,
        }
    }

    fn descent(self, field: FieldId, visit: usize) -> TokenStream {
        let plan = self.emitter.plan;
        let (child, visits) = (
            self.parent().child(field),
            plan.visits_to(self.production, field),
        );
        let node = if child.is_single() {
            names::child(field)
        } else {
            names::element()
        };
        let inherited = visits[visit].takes.iter().map(|&attribute| {
            let child = Some(field);
            self.lend(Source { child, attribute })
        });
        let state = Plan::resumed(visits, visit).map(|it| self.take(Variable::State(field, it)));
        let arguments = inherited.chain(state);

        let outputs = plan.outputs(self.production, Action::Visit(field, visit));
        let (mut results, mut sets) = (Vec::new(), Vec::new());
        for (place, &variable) in outputs.iter().enumerate() {
            results.push(match (self.life(variable), self.holder(variable)) {
                (None, _) => Ident::new("_", Span::call_site()),
                (Some(_), Holder::One) => variables::name(variable),
                (Some(_), _) => {
                    let result = names::hidden(format_args!("result_{place}"));
                    sets.push(self.set(variable, &result));
                    result
                }
            });
        }
        let function = visit_name(child.ty, visit);
        quote! {
            let (#(#results,)*) = self.#function(#node, #(#arguments),*);
            #(#sets)*
        }
    }
}

pub fn state() -> Ident {
    names::hidden("state")
}
