//! `#[contributes]` and `#[rewrite]`.

use super::body::{Body, Code};
use super::gate::{Check, Gate};
use super::site::option;
use super::{Expansion, timeless};
use crate::syntax::Contribution;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Pat, Path, PathArguments};

impl Expansion<'_> {
    pub(super) fn contributions(&mut self, contributions: &[Contribution]) {
        let gate = self.gate(&Check::parts(&self.output_type(), "Value"));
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
        } = it;
        let (on, options, output) = (on.as_ref(), code!(#to #when), self.output_type());
        let site = self.site(key, on, options.clone());
        let (find, receiver) = self.find_collection(collection);
        let mut add = |purpose: &str, output, more_parameters, code| {
            let purpose = format!("{purpose}{key}");
            self.add_body(Body {
                on,
                more_parameters,
                ..Body::new(&purpose, output, code)
            })
        };
        let this = code!(__ag::wrap::<__Owner>(node));
        let to = option(to.as_ref().map(|to| {
            let receiver = code!(<#receiver<'static> as __ag::Handle<'static>>::Node);
            let send = code!(__ag::Targets::<#receiver, _>::send(#to, sink););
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
        let item = add("item", code!(#output), Vec::new(), Code::written(options));
        let (item, stored) = (
            gate.store(&output, code!(#item(#this))),
            gate.stored(&output),
        );
        let contribution = code! {
            __ag::Contribution::<#stored> { site: #site, to: #to, when: #when, item: |node| #item }
        };
        let written = timeless(&output).into_token_stream();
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
        handle
            .segments
            .iter_mut()
            .for_each(|it| it.arguments = PathArguments::None);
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
        let given = code!(#body(__ag::wrap::<__Owner>(node)));
        let replacement = Self::agree(code!(Replaces), expected, code!(#output), given);
        self.register(code!(registry.rewrite::<#node>(#site, |node| #replacement);));
    }
}
