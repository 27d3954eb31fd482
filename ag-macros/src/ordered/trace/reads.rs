//! The reads of attributes, and the code that takes their place.
//!
//! Where the tracer knows every place that a handle can be at, the read is a variable, or a choice
//! among some. Otherwise, and in helpers, it goes through a *reader*: a closure from a node to the
//! value. What is no handle, or is none of the reader's nodes, gets the call as it was written.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Ident, Token};

use super::Tracer;
use super::element::{Element, Offsets};
use super::needs::{Doubt, Read, Source};
use super::sketch::sketch;
use super::value::{Nodes, Place, Vague, Value};
use crate::ordered::catalog::{AttributeId, FieldId};
use crate::ordered::names;

/// The node itself is `None`.
type Children = BTreeSet<Option<FieldId>>;

impl Tracer<'_> {
    /// Replaces `call`, which reads `attribute` of one of `nodes`.
    pub(super) fn read(
        &mut self,
        call: &mut Expr,
        name: &Ident,
        nodes: &Nodes,
        attribute: AttributeId,
    ) -> Value {
        if self.frame.helper.is_some() {
            self.read_if_handle(call, name, &[(nodes, attribute)], None);
            return Value::Data;
        }
        let mut children = self.record(call, name, nodes, attribute, None);
        // One place needs no test, and `self` has the dearest.
        let Some(last) = children.pop_first() else {
            return Value::Data;
        };
        let parent = &self.site.catalog.productions[self.site.production];
        let is_fixed = children.is_empty() && last.is_none_or(|it| !parent.child(it).is_list());
        let mut code = self.value_at(last, attribute, name.span());
        for field in children.into_iter().flatten() {
            let (test, value) = (
                self.is_at(field),
                self.value_at(Some(field), attribute, name.span()),
            );
            code = quote!(if #test { #value } else { #code });
        }
        if !(is_fixed && has_no_effect(receiver_of(call))) {
            let (node, support) = (names::node(), names::support(name.span()));
            code = match &*call {
                // The method takes off any references, as the attribute's own would.
                Expr::MethodCall(syn::ExprMethodCall { receiver, .. }) => {
                    quote!((match (#receiver).__itself() { #node => #code }))
                }
                _ => {
                    let argument = receiver_of(call);
                    quote!((match #support::Itself::__itself(#argument) { #node => #code }))
                }
            };
        }
        *call = Expr::Verbatim(code);
        self.replaced += 1;
        Value::Data
    }

    /// Replaces `call`, which makes one of these reads if its receiver is a handle of that type.
    pub(super) fn read_if_handle(
        &mut self,
        call: &mut Expr,
        name: &Ident,
        reads: &[(&Nodes, AttributeId)],
        vague: Option<&Vague>,
    ) {
        let (catalog, support) = (self.site.catalog, names::support(name.span()));
        let Some(&(_, first)) = reads.first() else {
            return;
        };
        for &(nodes, attribute) in reads {
            let children = self.repeated(|this| this.record(call, name, nodes, attribute, vague));
            self.readers.entry(attribute).or_default().extend(children);
            if self.frame.helper.is_some() {
                self.facts.pass(attribute);
            }
        }
        let is_for_all = catalog.attributes[first].owner.is_none()
            && reads.iter().all(|it| it.1 == first)
            && vague.is_none_or(|it| it.nodes().count() == reads.len());

        let (variable, value) = (names::hidden("receiver"), names::hidden("value"));
        let is_method = matches!(call, Expr::MethodCall(_));
        let receiver = receiver_mut(call);
        let given = (!is_place(receiver))
            .then(|| std::mem::replace(receiver, Expr::Verbatim(variable.to_token_stream())));
        let receiver = receiver.to_token_stream();
        let mut code = call.to_token_stream();
        for &(nodes, attribute) in &reads[..if is_for_all { 1 } else { reads.len() }] {
            let reader = names::reader(attribute);
            let node = match is_for_all {
                true => quote!(#support::AnyNode),
                false => catalog.types[nodes.ty].node.ident.to_token_stream(),
            };
            let read = match is_method || reads.len() > 1 && !is_for_all {
                true => quote!(#support::probe::<#node, _>(&#receiver).__read(#reader)),
                // The path says that it is a handle, perhaps before its type is inferred.
                false => quote!(#reader(#support::Itself::__itself(#receiver))),
            };
            code = quote! {
                match #read { ::core::option::Option::Some(#value) => #value, _ => #code }
            };
        }
        *call = Expr::Verbatim(match given {
            None => quote!((#code)),
            Some(part @ (Expr::Field(_) | Expr::Index(_) | Expr::Paren(_))) if is_method => {
                quote!((match &#part { #variable => #code }))
            }
            Some(given) => quote!((match (#given) { mut #variable => #code })),
        });
        self.replaced += 1;
    }

    /// The statements that make the readers, at the start of the equation.
    pub(super) fn define_readers(&mut self, this: Token![self]) -> TokenStream {
        let mut readers = std::mem::take(&mut self.readers);
        for attribute in self.facts.passed() {
            readers.entry(attribute).or_default();
        }
        let define = |(attribute, children): (AttributeId, Children)| {
            let (node, support) = (names::node(), names::support(Span::call_site()));
            let span = self.site.catalog.attributes[attribute].ident().span();
            let cases = children.into_iter().map(|child| {
                let test = match child {
                    Some(field) => self.is_at(field),
                    None => quote!(#support::is(::core::option::Option::Some(#this), #node)),
                };
                let value = self.value_at(child, attribute, span);
                quote!(if #test { return ::core::option::Option::Some(#value); })
            });
            let (cases, reader) = (cases.collect::<TokenStream>(), names::reader(attribute));
            let ty = self.lent_type(attribute, None);
            quote! {
                let #reader = move |#node: #support::AnyRef<'_>| {
                    #cases
                    ::core::option::Option::<#ty>::None
                };
            }
        };
        readers.into_iter().map(define).collect()
    }

    /// What a read of `attribute` gives.
    pub(super) fn lent_type(&self, id: AttributeId, lifetime: Option<TokenStream>) -> TokenStream {
        let attribute = &self.site.catalog.attributes[id];
        let (reference, ty) = (attribute.by_ref.then(|| quote!(&#lifetime)), attribute.ty());
        quote!(#reference #ty)
    }

    /// Records a read of `attribute` at each place where the node can be.
    pub(super) fn record(
        &mut self,
        call: &Expr,
        name: &Ident,
        nodes: &Nodes,
        attribute: AttributeId,
        vague: Option<&Vague>,
    ) -> Children {
        let origin = vague.map_or(&nodes.origin, |it| &it.origin).0.as_ref();
        let origin = || origin.map_or_else(|| sketch(receiver_of(call)).into(), Clone::clone);
        if let Some(obstacle) = self.site.catalog.attributes[attribute].obstacle {
            let (kind, cure) = (obstacle.adjective(), obstacle.cure());
            let article = if kind.starts_with(['i', '`']) {
                "an"
            } else {
                "a"
            };
            let message = format!(
                "`{name}` is {article} {kind} attribute, which has no place in a fixed order; \
                 {cure}, or remove `#[ordered]` and evaluate on demand"
            );
            self.refuse(name, message);
            return Children::new();
        }
        if nodes.places.contains(&Place::Below) {
            let reads = match vague {
                Some(_) => format!("through `{}`, this may read", origin()),
                None => "this reads".into(),
            };
            let message = format!(
                "{reads} `{name}` of a node below a child, and an ordered equation sees only its \
                 own and the children's attributes; give the child an attribute that passes the \
                 value up"
            );
            self.refuse(name, message);
            return Children::new();
        }

        let is_one_of_many =
            vague.is_some_and(|it| it.nodes().flat_map(|it| &it.places).count() > 1);
        let record = |place: &Place| {
            let (child, element) = match *place {
                Place::Child(field, element) => (Some(field), element),
                Place::This | Place::Below => (None, Element::Any),
            };
            let may_be_same = child.is_some()
                && child == self.list
                && element.offsets() != Offsets::ZERO
                && element.offsets().reach(std::cmp::Ordering::Equal);
            let read = Read {
                source: Source { child, attribute },
                element,
                span: name.span(),
                doubt: (may_be_same.then(|| Doubt::WhichElement(origin())))
                    .or_else(|| is_one_of_many.then(|| Doubt::WhichNode(origin()))),
            };
            self.needs.add(read, self.repeats);
            child
        };
        nodes.places.iter().map(record).collect()
    }

    /// Code for whether the handle is a node of `field`.
    fn is_at(&mut self, field: FieldId) -> TokenStream {
        self.needs.children.insert(field);
        let (node, support) = (names::node(), names::support(Span::call_site()));
        let child = self.site.catalog.productions[self.site.production].child(field);
        let there = child.node_at(&names::child(field), &quote!(#support::place(#node)));
        quote!(#support::is(#there, #node))
    }

    /// Code for the value, where the handle is a node of `child`.
    fn value_at(&self, child: Option<FieldId>, attribute: AttributeId, span: Span) -> TokenStream {
        let catalog = self.site.catalog;
        let (support, node) = (names::support(span), names::node());
        let variable = names::located(Source { child, attribute }.parameter(), span);
        let place = match child.map(|it| catalog.productions[self.site.production].child(it)) {
            Some(child) if child.is_list() => Some(quote!(#support::place(#node))),
            Some(child) if !child.is_single() => Some(quote!(0)),
            _ => None,
        };
        let value = match place {
            Some(place) => quote_spanned!(variable.span()=> #variable(#place)),
            None => variable.into_token_stream(),
        };
        if catalog.attributes[attribute].by_ref {
            return value;
        }
        let ty = catalog.attributes[attribute].ty();
        quote_spanned!(support.span()=> #support::Value::<#ty>::get(#value))
    }
}

/// The receiver of a method, or the first argument of a path.
pub fn receiver_of(call: &Expr) -> &Expr {
    match call {
        Expr::MethodCall(it) => &it.receiver,
        Expr::Call(it) => &it.args[0],
        _ => unreachable!("only a call has a receiver"),
    }
}

fn receiver_mut(call: &mut Expr) -> &mut Expr {
    match call {
        Expr::MethodCall(it) => &mut it.receiver,
        Expr::Call(it) => &mut it.args[0],
        _ => unreachable!("only a call has a receiver"),
    }
}

/// Whether `receiver`, which gives a node, is a variable or an accessor of `self`.
fn has_no_effect(receiver: &Expr) -> bool {
    match receiver {
        Expr::Path(_) => true,
        Expr::MethodCall(it) => {
            it.args.is_empty()
                && matches!(&*it.receiver, Expr::Path(it) if it.path.is_ident("self"))
        }
        _ => false,
    }
}

/// Whether `expr` is a variable or a part of one, and so can be written twice.
fn is_place(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) => true,
        Expr::Field(it) => is_place(&it.base),
        Expr::Paren(it) => is_place(&it.expr),
        Expr::Unary(it) => matches!(it.op, syn::UnOp::Deref(_)) && is_place(&it.expr),
        Expr::Index(it) => is_place(&it.expr) && matches!(*it.index, Expr::Path(_) | Expr::Lit(_)),
        _ => false,
    }
}
