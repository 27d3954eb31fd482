//! Equations, as hidden methods of the handles that take what they read as arguments.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::Scope;
use super::variables::Holder;
use crate::ordered::catalog::FieldId;
use crate::ordered::names;
use crate::ordered::plan::{Action, Variable};
use crate::ordered::rules::{Case, Coverage, RuleId, Supplier};
use crate::ordered::trace::Source;

impl Scope<'_> {
    /// The methods for the rules that are needed.
    pub(super) fn equations(self) -> TokenStream {
        let rules = self.rules().rules.iter().enumerate();
        let needed =
            rules.filter(|&(id, _)| self.life(Variable::Value(Supplier::Rule(id))).is_some());
        let cases = needed.flat_map(|(id, rule)| (0..rule.cases.len()).map(move |case| (id, case)));
        cases.map(|(rule, case)| self.method(rule, case)).collect()
    }

    /// Has the compiler check each set of patterns that must cover the variant.
    pub(super) fn coverage(self) -> TokenStream {
        let catalog = self.emitter.plan.catalog;
        let ty = &catalog.types[self.parent().ty];
        let rules = self.rules().rules.iter();
        let check = rules.filter(|it| it.coverage == Coverage::Patterns).map(|rule| {
            let others = ty.productions.clone().filter(|&it| it != self.production);
            let others = others.map(|it| self.emitter.scope(it).pattern([]));
            let patterns = rule.cases.iter().map(|it| it.definition.on());
            let span = catalog.attributes[rule.target.attribute].ident().span();
            let (view, name) = (ty.node.view(), Ident::new("view", span));
            // The compiler suggests a new arm after the last, which must not be the user's pattern.
            let last = quote!(_ if false => ());
            quote_spanned! {span=>
                let _ = |#name: #view<'_>| match #name { #(#patterns => (),)* #(#others => (),)* #last };
            }
        });
        check.collect()
    }

    /// The value of a rule.
    pub(super) fn compute(self, id: RuleId) -> TokenStream {
        let rule = &self.rules().rules[id];
        let (node, view) = (names::node(), names::view());
        let arms = rule.cases.iter().enumerate().map(|(place, case)| {
            let method = self.method_name(id, place);
            let view = self.parent().variant.ident.as_ref().map(|_| quote!(#view,));
            let index = rule.list.map(|_| names::index()).into_iter();
            let arguments = case.needs.sources().map(|it| self.argument(id, case, it));
            let mut value = quote!(#node.#method(#view #(#index,)* #(#arguments),*));
            if self.emitter.shared.contains(&rule.target.attribute) {
                value = quote!(::std::sync::Arc::new(#value));
            }
            if rule.coverage == Coverage::OrCopy {
                value = quote!(::core::option::Option::Some(#value));
            }
            (case.definition.on(), value)
        });
        let mut arms: Vec<_> = arms.collect();
        let otherwise = match arms.pop_if(|_| rule.coverage != Coverage::OrCopy) {
            Some((_, last)) => last,
            None => quote!(::core::option::Option::None),
        };
        if arms.is_empty() {
            return otherwise;
        }
        let arms = arms.iter().map(|(on, value)| quote!(#on => #value,));
        quote!(match #view { #(#arms)* _ => #otherwise })
    }

    /// `XView::Variant { .. }`, which binds these children.
    pub(super) fn pattern(self, fields: impl IntoIterator<Item = FieldId>) -> TokenStream {
        let variant = self.parent().variant;
        let view = self.emitter.plan.catalog.types[self.parent().ty]
            .node
            .view();
        let fields = fields.into_iter().map(|field| {
            let (member, child) = (&variant.fields[field].member, names::child(field));
            quote!(#member: #child,)
        });
        let name = &variant.ident;
        quote!(#view::#name { #(#fields)* .. })
    }

    /// Binds these children of `node`, which is a struct.
    pub(super) fn accessors(
        self,
        node: &TokenStream,
        fields: impl IntoIterator<Item = FieldId>,
    ) -> TokenStream {
        let bind = |field: FieldId| {
            let accessor = self.parent().variant.fields[field].accessor();
            let child = names::child(field);
            quote!(let #child = #node.#accessor();)
        };
        fields.into_iter().map(bind).collect()
    }

    fn method_name(self, rule: RuleId, case: usize) -> Ident {
        let attribute = self.rules().rules[rule].target.attribute;
        let name = self.emitter.plan.catalog.attribute_name(attribute);
        format_ident!("__{name}_{}_{rule}_{case}", self.production)
    }

    fn method(self, id: RuleId, place: usize) -> TokenStream {
        let catalog = self.emitter.plan.catalog;
        let (rule, node) = (
            &self.rules().rules[id],
            catalog.types[self.parent().ty].node,
        );
        let case = &rule.cases[place];
        let (aspect, method) = (case.definition.aspect, case.definition.method);
        let (this, lifetime) = (method.function.self_token(), aspect.lifetime());

        let (view, view_type) = (names::view(), node.view());
        let children = case.needs.children.iter().copied();
        let (view_parameter, children) = match node.is_enum {
            true => {
                let pattern = self.pattern(children);
                let children = quote!(let #pattern = #view else { ::core::unreachable!() };);
                (Some(quote!(#view: #view_type<#lifetime>,)), children)
            }
            false => (None, self.accessors(&quote!(#this), children)),
        };
        let on = case.definition.on().into_iter();
        let index = rule.list.map(|_| names::index()).into_iter();
        let parameters = case.needs.sources().map(|it| self.parameter(id, case, it));
        let lints = aspect.attrs.lints.iter().chain(&method.attrs.lints);
        let lints = lints.filter(|it| it.path().is_ident("allow"));
        let (handle, name) = (node.handle(), self.method_name(id, place));
        let (output, body, items) = (&method.output, &case.body, &case.items);
        quote! {
            #items
            impl<#lifetime> #handle<#lifetime> {
                #(#lints)*
                #[inline]
                fn #name<'__value>(#this, #view_parameter #(#index: usize,)* #(#parameters),*) -> #output {
                    #children
                    #(let (#on) = #view else { ::core::unreachable!() };)*
                    #body
                }
            }
        }
    }

    fn parameter(self, rule: RuleId, case: &Case<'_>, source: Source) -> TokenStream {
        let (support, name) = (self.emitter.support, source.parameter());
        let ty = self.emitter.plan.catalog.attributes[source.attribute].ty();
        match (self.moved(rule, case, source), self.has_places(source)) {
            (None, false) => quote!(#name: &'__value #ty),
            (None, true) => {
                quote!(#name: impl ::core::ops::Fn(usize) -> &'__value #ty + #support::Lent)
            }
            (Some(_), false) => quote!(#name: #support::Owned<#ty>),
            (Some(_), true) => {
                quote!(#name: impl ::core::ops::FnOnce(usize) -> #support::Owned<#ty>)
            }
        }
    }

    fn argument(self, rule: RuleId, case: &Case<'_>, source: Source) -> TokenStream {
        let (support, index) = (self.emitter.support, names::index());
        let value = match self.moved(rule, case, source).map(|it| self.take(it)) {
            Some(value) => quote!(#support::Owned(#value)),
            None => self.lend(source),
        };
        match self.has_places(source) {
            true => quote!(|#index| #value),
            false => value,
        }
    }

    fn has_places(self, source: Source) -> bool {
        (source.child).is_some_and(|field| !self.parent().child(field).is_single())
    }

    /// The variable of `source`, if this is the last read of it, which then needs no clone.
    fn moved(self, rule: RuleId, case: &Case<'_>, source: Source) -> Option<Variable> {
        let plan = self.emitter.plan;
        if plan.catalog.attributes[source.attribute].by_ref
            || plan.catalog.is_inherited(source.attribute)
            || !case.needs.reads_once(source)
        {
            return None;
        }
        let variable = Variable::Value(self.rules().suppliers(source)[0]);
        let last = self.life(variable)?.last_used;
        let block = plan.blocks[self.production][last.visit].get(last.block)?;
        let runs_once = matches!(
            self.holder(Variable::Value(Supplier::Rule(rule))),
            Holder::One | Holder::Common
        );
        (runs_once && block.actions[last.action] == Action::Compute(rule)).then_some(variable)
    }
}
