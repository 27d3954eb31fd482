//! Equations, as hidden methods of the handles that take what they read as arguments.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;

use super::Scope;
use super::variables::Holder;
use crate::ordered::catalog::{Definition, FieldId};
use crate::ordered::names;
use crate::ordered::plan::{Action, Variable};
use crate::ordered::rules::{Coverage, RuleId, Supplier};
use crate::ordered::trace::{Code, Source, Traced};

/// The guard or the body of one equation of a rule.
#[derive(Clone, Copy)]
struct Part<'a> {
    rule: RuleId,
    case: usize,
    is_guard: bool,
    traced: &'a Traced,
}

impl<'a> Scope<'a> {
    /// The methods for the rules that are needed, but for those that are `written` for another
    /// production.
    pub(super) fn equations(self, written: &mut HashSet<String>) -> TokenStream {
        // An `impl` for each method would slow the build.
        let (mut items, mut by_lifetime) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for (id, rule) in self.rules().rules.iter().enumerate() {
            let is_needed = self.life(Variable::Value(Supplier::Rule(id))).is_some();
            for part in self.parts(id).filter(|_| is_needed) {
                let Code::Statements(body) = &part.traced.code else {
                    continue;
                };
                if !written.insert(self.method_name(part)) {
                    continue;
                }
                let lifetime = rule.cases[part.case].definition.aspect.lifetime();
                let methods = by_lifetime.entry(lifetime.ident.to_string()).or_default();
                methods.push((self.method(part, body, &lifetime), lifetime));
                if !part.traced.items.is_empty() && written.insert(part.traced.number.to_string()) {
                    items.push(&part.traced.items);
                }
            }
        }
        let handle = self.emitter.plan.catalog.types[self.parent().ty]
            .node
            .handle();
        let impls = by_lifetime.values().map(|methods| {
            let (lifetime, methods) = (&methods[0].1, methods.iter().map(|it| &it.0));
            quote!(impl<#lifetime> #handle<#lifetime> { #(#methods)* })
        });
        quote!(#(#items)* #(#impls)*)
    }

    /// Has the compiler check each set of patterns that must cover the variant.
    pub(super) fn coverage(self) -> TokenStream {
        let catalog = self.emitter.plan.catalog;
        let ty = &catalog.types[self.parent().ty];
        let rules = self.rules().rules.iter();
        let check = rules.filter(|it| it.coverage == Coverage::Patterns).map(|rule| {
            let others = ty.productions.clone().filter(|&it| it != self.production);
            let others = others.map(|it| self.emitter.scope(it).pattern([]));
            let unguarded = rule.cases.iter().filter(|it| it.guard.is_none());
            let patterns = unguarded.map(|it| it.definition.on());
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
        let (mut arms, mut guard) = (Vec::new(), None);
        for part in self.parts(id) {
            let mut value = self.call(part);
            if part.is_guard {
                guard = Some(quote!(if #value));
                continue;
            }
            if self.emitter.shared.contains(&rule.target.attribute) {
                value = quote!(::std::sync::Arc::new(#value));
            }
            if rule.coverage == Coverage::OrCopy {
                value = quote!(::core::option::Option::Some(#value));
            }
            arms.push((rule.cases[part.case].definition.on(), guard.take(), value));
        }
        let otherwise = match arms.pop_if(|_| rule.coverage != Coverage::OrCopy) {
            Some((.., last)) => last,
            None => quote!(::core::option::Option::None),
        };
        if arms.is_empty() {
            return otherwise;
        }
        let arms = arms.iter().map(|(on, guard, value)| match on {
            Some(on) => quote!(#on #guard => #value,),
            None => quote!(_ #guard => #value,),
        });
        let view = self.parent().variant.ident.as_ref().map(|_| names::view());
        quote!(match (#view) { #(#arms)* _ => #otherwise })
    }

    /// The guards and bodies of a rule, in the order that they are tried.
    fn parts(self, rule: RuleId) -> impl Iterator<Item = Part<'a>> {
        let cases = self.rules().rules[rule].cases.iter().enumerate();
        cases.flat_map(move |(case, it)| {
            let both = it
                .guard
                .iter()
                .map(|it| (it, true))
                .chain([(&it.code, false)]);
            both.map(move |(traced, is_guard)| Part {
                rule,
                case,
                is_guard,
                traced,
            })
        })
    }

    fn call(self, part: Part<'_>) -> TokenStream {
        if let Code::Copy(source) = part.traced.code {
            return self.copy(part, source);
        }
        let (node, method) = (
            names::node(),
            Ident::new(&self.method_name(part), Span::call_site()),
        );
        let view = self.takes_view(part).then(names::view).into_iter();
        let index = self.rules().rules[part.rule]
            .list
            .map(|_| names::index())
            .into_iter();
        let arguments = part
            .traced
            .needs
            .sources()
            .map(|it| self.argument(part, it));
        quote!(#node.#method(#(#view,)* #(#index,)* #(#arguments),*))
    }

    fn copy(self, part: Part<'_>, source: Source) -> TokenStream {
        if let Some(variable) = self.moved(part, source) {
            return self.take(variable);
        }
        let support = names::support(part.traced.needs.reads[0].span);
        let lent = self.lend(source);
        quote_spanned!(support.span()=> #support::Value::get(&*(#lent)))
    }

    fn takes_view(self, part: Part<'_>) -> bool {
        self.parent().variant.ident.is_some()
            && (part.traced.needs_view || !part.traced.needs.children.is_empty())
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

    /// Productions that share a trace share its method, if they move the same values into it.
    fn method_name(self, part: Part<'_>) -> String {
        let attribute = self.rules().rules[part.rule].target.attribute;
        let name = self.emitter.plan.catalog.attribute_name(attribute);
        let guard = if part.is_guard { "_when" } else { "" };
        let sources = part.traced.needs.sources().enumerate();
        let moved = sources.filter(|it| self.moved(part, it.1).is_some());
        let moved = String::from_iter(moved.map(|(place, _)| format!("_{place}")));
        format!("__{name}{guard}_{}_moving{moved}", part.traced.number)
    }

    fn method(self, part: Part<'_>, body: &TokenStream, lifetime: &Lifetime) -> TokenStream {
        let (rule, support) = (&self.rules().rules[part.rule], self.emitter.support);
        let node = self.emitter.plan.catalog.types[self.parent().ty].node;
        let Definition { aspect, method } = rule.cases[part.case].definition;
        let (this, needs) = (method.function.self_token(), &part.traced.needs);

        let view = self.takes_view(part).then(|| {
            let (view, ty) = (names::view(), node.view());
            quote!(#view: #ty<#lifetime>,)
        });
        let children = needs.children.iter().copied();
        let children = (!needs.children.is_empty()).then(|| match node.is_enum {
            true => {
                let (pattern, view) = (self.pattern(children), names::view());
                quote!(let #pattern = #view else { #support::unreachable() };)
            }
            false => self.accessors(&quote!(#this), children),
        });
        let index = rule.list.map(|_| names::index()).into_iter();
        let parameters = needs.sources().map(|it| self.parameter(part, it));
        let lints = aspect.attrs.lints.iter().chain(&method.attrs.lints);
        let lints = lints.filter(|it| it.path().is_ident("allow"));
        let name = Ident::new(&self.method_name(part), Span::call_site());
        let output = match part.is_guard {
            true => quote!(::core::primitive::bool),
            false => method.output.to_token_stream(),
        };
        quote! {
            #(#lints)*
            #[inline]
            fn #name<'__value>(#this, #view #(#index: usize,)* #(#parameters),*) -> #output {
                #children
                #body
            }
        }
    }

    fn parameter(self, part: Part<'_>, source: Source) -> TokenStream {
        let (support, name) = (self.emitter.support, source.parameter());
        let ty = self.emitter.plan.catalog.attributes[source.attribute].ty();
        match (self.moved(part, source), self.has_places(source)) {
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

    fn argument(self, part: Part<'_>, source: Source) -> TokenStream {
        let (support, index) = (self.emitter.support, names::index());
        let value = match self.moved(part, source).map(|it| self.take(it)) {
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
    fn moved(self, part: Part<'_>, source: Source) -> Option<Variable> {
        let (plan, rule) = (self.emitter.plan, part.rule);
        if plan.catalog.attributes[source.attribute].by_ref
            || plan.catalog.is_inherited(source.attribute)
            || part.is_guard
            || !part.traced.needs.reads_once(source)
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
