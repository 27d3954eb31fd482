//! What lets the runtime memoize the visits in an incremental tree.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::{Emitter, interface, visit_name, visits};
use crate::ordered::catalog::{AttributeId, TypeId};
use crate::ordered::names;
use crate::ordered::plan::{Plan, Variable};
use crate::ordered::rules::Supplier;

/// Numbers the types of the values that a memo holds.
#[derive(Default)]
struct Kinds {
    /// The first attribute of each kind.
    examples: Vec<AttributeId>,
    by_text: HashMap<String, usize>,
    by_attribute: BTreeMap<AttributeId, usize>,
}

impl Emitter<'_> {
    /// Code for the static of a visit. The first static is for the whole evaluation.
    pub(super) fn visit_static(&self, ty: TypeId, visit: usize) -> TokenStream {
        let number = 1 + self
            .plan
            .needed()
            .take_while(|&it| it != (ty, visit))
            .count();
        quote!(__VISITS[#number])
    }

    /// The rest of a visit that may not be entered: its results are recalled, or the stack grows.
    pub(super) fn detour(&self, ty: TypeId, visit: usize, parameters: &[Ident]) -> TokenStream {
        let (support, node, visits) = (self.support, names::node(), &self.plan.signatures[ty]);
        let (results, this) = (names::hidden("results"), names::hidden("this"));
        let (inputs, state) = parameters.split_at(visits[visit].takes.len());
        let state = state
            .first()
            .map_or(quote!(#support::StateId::EMPTY), |it| quote!(#it));
        let values = (0_usize..).zip(&visits[visit].gives).map(|(place, id)| {
            match self.shared.contains(id) {
                true => quote!(#results.shared(#place)),
                false => quote!(#results.cloned(#place)),
            }
        });
        let values = values.chain(visits[visit].keeps.then(|| quote!(#results.state)));
        let (memo, function) = (self.visit_static(ty, visit), visit_name(ty, visit));
        quote! {
            if let ::core::option::Option::Some(#results) =
                self.walk.recall(&#memo, #node.__itself(), &[#(#inputs),*], #state)
            {
                return (#(#values,)*);
            }
            let mut #results = ::core::option::Option::None;
            #support::grow(self, Self::walk, &mut |#this| {
                #results = ::core::option::Option::Some(#this.#function(#node, #(#parameters),*));
            });
            let ::core::option::Option::Some(#results) = #results else { #support::unreachable() };
            #results
        }
    }

    pub(super) fn memos(&self, root: TypeId) -> TokenStream {
        let (catalog, support) = (self.plan.catalog, self.support);
        let mut kinds = Kinds::default();
        let (mut signatures, mut runs) = (Vec::new(), Vec::new());
        let visits = self.plan.needed().map(|(ty, visit)| (ty, Some(visit)));
        for (number, (ty, visit)) in [(root, None)].into_iter().chain(visits).enumerate() {
            let run = format_ident!("run_{number}");
            signatures.push(self.signature(ty, visit, &run, &mut kinds));
            let (node, walk, given) =
                (names::node(), names::hidden("walk"), names::hidden("given"));
            let (this, handle) = (names::hidden("this"), catalog.types[ty].node.handle());
            let body = visit.map_or_else(|| self.run_root(root), |it| self.run_visit(ty, it));
            runs.push(quote! {
                fn #run(#node: #support::AnyRef<'_>, #walk: #support::Walk, #given: &#support::Given<'_>)
                    -> #support::Outcome
                {
                    let (mut #this, #node) = (Self::new(#walk), <#handle<'_> as #support::Handle<'_>>::__wrap(#node));
                    #body
                }
            });
        }
        let new_kinds: Vec<_> = kinds.examples.iter().map(|&it| self.kind(it)).collect();
        for attribute in self.kept_attributes() {
            kinds.number(self, attribute);
        }
        let types = kinds.examples.iter().map(|&it| catalog.attributes[it].ty());
        let (count, registry) = (signatures.len(), names::hidden("registry"));
        let place = quote_spanned! {catalog.module.body.span_open()=>
            #support::Place { file: ::core::file!(), line: ::core::line!(), column: ::core::column!() }
        };
        quote! {
            static __VISITS: [#support::Visit; #count] = [const { #support::Visit::new() }; #count];

            // With `for<'a>`, a bound that does not hold disables the `impl` and is no error.
            impl __Evaluator where #(for<'__any> #types: ::core::clone::Clone,)* {
                fn __memoize(#registry: &mut #support::Registry) {
                    #registry.visits(
                        (::core::module_path!(), #place),
                        &__VISITS,
                        ::std::vec![#(#new_kinds),*],
                        &[#(#signatures),*],
                    );
                }
                #(#runs)*
            }
            trait __Unmemoized {
                fn __memoize(_: &mut #support::Registry) {}
            }
            impl __Unmemoized for __Evaluator {}
            #support::register!(__Evaluator::__memoize);
        }
    }

    fn signature(
        &self,
        ty: TypeId,
        visit: Option<usize>,
        run: &Ident,
        kinds: &mut Kinds,
    ) -> TokenStream {
        let (catalog, support) = (self.plan.catalog, self.support);
        let signature = visit.map(|it| &self.plan.signatures[ty][it]);
        let mut passed = |attributes: Vec<AttributeId>| {
            let names = attributes.iter().map(|&it| catalog.attribute_name(it));
            let kinds = attributes.iter().map(|&it| kinds.number(self, it));
            quote!(&[#((#names, #kinds)),*])
        };
        let takes = passed(signature.iter().flat_map(|it| it.takes.clone()).collect());
        let gives = passed(match signature {
            Some(it) => it.gives.iter().copied().collect(),
            None => interface::results(catalog, ty).collect(),
        });
        let productions = catalog.types[ty].productions.clone();
        let rules = productions.flat_map(|it| &self.plan.rules.productions[it].rules);
        let indexed = rules
            .filter(|it| it.list.is_some())
            .map(|it| it.target.attribute);
        let is_taken = |id: &AttributeId| {
            self.plan
                .signatures
                .iter()
                .flatten()
                .any(|it| it.takes.contains(id))
        };
        let overwrites: BTreeSet<_> = indexed
            .filter(is_taken)
            .map(|it| kinds.number(self, it))
            .collect();
        let name = visit.map_or("evaluate".into(), |it| format!("visit {}", it + 1));
        let (handle, keeps) = (
            catalog.types[ty].node.handle(),
            signature.is_some_and(|it| it.keeps),
        );
        quote! {
            (#support::Signature {
                name: #name,
                owner: #support::owner::<#handle<'static>>,
                takes: #takes,
                gives: #gives,
                overwrites: &[#(#overwrites),*],
                keeps: #keeps,
            }, Self::#run)
        }
    }

    fn run_visit(&self, ty: TypeId, visit: usize) -> TokenStream {
        let (support, visits) = (self.support, &self.plan.signatures[ty]);
        let (this, node, given) = (names::hidden("this"), names::node(), names::hidden("given"));
        let states = |visit: Option<usize>| {
            let productions = self.plan.catalog.types[ty].productions.clone();
            let fields = productions.filter_map(|it| self.states.field(it, visit?));
            let fields = BTreeSet::from_iter(fields).into_iter();
            quote!(&mut [#(&mut #this.#fields),*])
        };
        let (resumed, state) = (Plan::resumed(visits, visit), visits::state());
        let (earlier, kept) = (states(resumed), states(Some(visit)));
        let resume = resumed.map(|_| quote!(let #state = #given.resume(#earlier);));
        let inputs = (0..visits[visit].takes.len()).map(|place| quote!(#given.input(#place)));
        let arguments = inputs.chain(resumed.map(|_| quote!(#state)));
        let results = names::hidden("results");
        let values = visits[visit].gives.iter().enumerate().map(|(place, id)| {
            let place = syn::Index::from(place);
            match self.shared.contains(id) {
                true => quote!(#results.#place),
                false => quote!(#support::erase(#results.#place)),
            }
        });
        let function = visit_name(ty, visit);
        quote! {
            #resume
            let #results = #this.#function(#node, #(#arguments),*);
            #this.walk.finish(::std::boxed::Box::new([#(#values),*]), #kept)
        }
    }

    fn run_root(&self, root: TypeId) -> TokenStream {
        let (this, node, results) = (
            names::hidden("this"),
            names::node(),
            names::hidden("results"),
        );
        let support = self.support;
        let values = interface::results(self.plan.catalog, root)
            .enumerate()
            .map(|(place, id)| {
                let place = syn::Index::from(place);
                match self.shared.contains(&id) {
                    true => quote!(#results.#place),
                    false => quote!(#support::erase(#results.#place)),
                }
            });
        quote! {
            let #results = #this.start(#node);
            #this.walk.finish(::std::boxed::Box::new([#(#values),*]), &mut [])
        }
    }

    fn kind(&self, id: AttributeId) -> TokenStream {
        let (support, attribute) = (self.support, &self.plan.catalog.attributes[id]);
        let (ty, same) = (
            attribute.ty(),
            attribute.same.map(|it| quote!(, same = #it)),
        );
        quote!(#support::Kind::new::<#ty>(#support::abilities!(#ty #same)))
    }

    /// Those whose values some state holds.
    fn kept_attributes(&self) -> BTreeSet<AttributeId> {
        let mut attributes = BTreeSet::new();
        for (lives, rules) in self.plan.lives.iter().zip(&self.plan.rules.productions) {
            let kept = lives
                .iter()
                .filter(|it| it.1.made.visit < it.1.last_used.visit);
            attributes.extend(kept.filter_map(|(&variable, _)| match variable {
                Variable::Value(Supplier::Parent(id) | Supplier::Child(_, id)) => Some(id),
                Variable::Value(Supplier::Rule(rule)) => Some(rules.rules[rule].target.attribute),
                Variable::State(..) => None,
            }));
        }
        attributes
    }
}

impl Kinds {
    fn number(&mut self, emitter: &Emitter<'_>, id: AttributeId) -> usize {
        *self.by_attribute.entry(id).or_insert_with(|| {
            let attribute = &emitter.plan.catalog.attributes[id];
            let text = format!(
                "{} {}",
                attribute.type_text,
                attribute.same.to_token_stream()
            );
            *self.by_text.entry(text).or_insert_with(|| {
                self.examples.push(id);
                self.examples.len() - 1
            })
        })
    }
}
