//! `#[contributes]` and `#[rewrite]`.

use super::body::{Body, Code};
use super::link::handle_in_a_body;
use super::site::option;
use super::{Expansion, timeless};
use crate::expand::gate::{Check, Gate};
use crate::syntax::{Contribution, without_lifetime};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Pat, Path};

impl Expansion<'_> {
    pub(super) fn contributions(&mut self, contributions: &[Contribution]) {
        let output = self.output_type();
        let checks = |it: &Contribution| match it.item_type(&output) {
            Some(_) if it.each && Contribution::is_left_to_rustc(&output) => {
                vec![Check::whole(&output, "Several")]
            }
            Some(item) => Check::parts(&item, "Value"),
            None => Vec::new(),
        };
        let gate = self.gate(&Vec::from_iter(contributions.iter().flat_map(checks)));
        let statements = (contributions.iter().enumerate())
            .map(|(place, it)| self.contribution(it, &format!("{place}_"), &gate))
            .collect();
        self.register(statements);
    }

    fn contribution(&mut self, it: &Contribution, key: &str, gate: &Gate) -> TokenStream {
        let Contribution {
            collection,
            on,
            to,
            when,
            each,
        } = it;
        let (on, options, output) = (on.as_ref(), code!(#to #when), self.output_type());
        let site = self.site(key, on, options.clone());
        let (find, receiver) = self.find_collection(collection);
        let contributor = self.method.function.self_token();
        let mut add = |purpose: &str, output, more_parameters, code| {
            let purpose = format!("{purpose}{key}");
            self.add_body(Body {
                on,
                more_parameters,
                ..Body::new(&purpose, output, code)
            })
        };
        let this = code!(__wrap(node));
        let to = option(to.as_ref().map(|to| {
            let receiver = timeless(&handle_in_a_body(&receiver));
            let receiver = code!(<#receiver as __ag::Handle<'static>>::Node);
            let contributor = code!(__ag::Handle::__unwrap(#contributor));
            let send = code!(__ag::Targets::<#receiver, _>::send(#to, #contributor, sink););
            let sink = vec![(code!(sink), code!(__ag::Sink<'_>))];
            let to = add("to", code!(()), sink, Code::Option(send));
            code!(|node, sink| #to(#this, sink))
        }));
        let when = option(when.as_ref().map(|when| {
            let when = add(
                "when",
                code!(::core::primitive::bool),
                Vec::new(),
                Code::option(when),
            );
            code!(|node| #when(#this))
        }));
        let body = add("item", code!(#output), Vec::new(), Code::written(options));
        let item = it.item_type(&output).unwrap_or_else(|| output.clone());
        let (mut stored, mut written) = (gate.stored(&item), timeless(&item).into_token_stream());
        let mut given = code!(#body(#this));
        if *each && Contribution::is_left_to_rustc(&output) {
            // Through the gate, so that a type without items is one mistake.
            let output = gate.pass(&output);
            written = code_at!(item.span()=> <#output as ::core::iter::IntoIterator>::Item);
            stored = written.clone();
            given = code!(<#output as ::core::iter::IntoIterator>::into_iter(#given));
        }
        let gives = if *each {
            let item = gate.store(&item, code!(item));
            code!(__ag::Gives::Each(|node, take| for item in ::core::iter::IntoIterator::into_iter(#given) { take(#item) }))
        } else {
            let item = gate.store(&item, given);
            code!(__ag::Gives::One(|node| #item))
        };
        let contribution = code! {
            __ag::Contribution::<#stored> { site: #site, to: #to, when: #when, gives: #gives }
        };
        let contribution = Self::agree(
            code!(Contributes),
            code!(declared.written),
            written,
            contribution,
        );
        code! {
            let declared = #find;
            let contribution = #contribution;
            registry.contribution(declared.attribute, contribution);
        }
    }

    /// The `Declared` for `XRef::collection`, and the path `XRef`.
    pub(super) fn find_collection(&mut self, path: &Path) -> (TokenStream, Path) {
        let mut handle = path.clone();
        let name = handle
            .segments
            .pop()
            .map_or_else(|| self.method.ident().clone(), |last| last.ident);
        handle.segments.pop_punct();
        if handle.is_ident("Self") {
            handle = self.scope.handle();
        }
        let handle = without_lifetime(handle);
        (
            self.find(code!(CollectionAttribute), &handle, &name),
            handle,
        )
    }

    pub(super) fn rewrite(&mut self, on: Option<&Pat>) {
        let (site, output) = (self.site("", on, TokenStream::new()), self.output_type());
        let body = Body::new("rewrite", &output, Code::written(TokenStream::new()));
        let body = self.add_body(Body { on, ..body });
        let node = code!(<__Owner as __ag::Handle<'static>>::Node);
        let expected = code!(::core::marker::PhantomData::<::core::option::Option<#node>>);
        let given = code!(#body(__wrap(node)));
        let replacement = Self::agree(code!(Replaces), expected, code!(#output), given);
        self.register(code!(registry.rewrite::<#node>(#site, |node| #replacement);));
    }
}
