//! `#[contributes]` and `#[rewrite]`.

use super::body::{Body, Code};
use super::site::option;
use super::values::{Check, Gate, timeless};
use super::{Expansion, handle_with};
use crate::expand::attribute_hook;
use crate::syntax::Contribution;
use proc_macro2::{Span, TokenStream};
use syn::spanned::Spanned;
use syn::{Lifetime, Pat, Path, Type};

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
            let send = code_at!(to.span()=> __ag::send::<#receiver, _, _>(#to, sink););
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
        let written = timeless(&output);
        code_at! {self.method.output.span()=>
            let declared = #find;
            let contribution = #contribution;
            let contribution =
                <#written as __ag::Contributes<_, _, _>>::agree(declared.written, contribution);
            registry.contribution(declared.attribute, contribution);
        }
    }

    /// The `Declared` for `XRef::collection`, and the type `XRef<'static>`.
    pub(super) fn find_collection(&mut self, path: &Path) -> (TokenStream, Type) {
        let mut handle = path.clone();
        let name = handle
            .segments
            .pop()
            .map_or_else(|| self.method.ident().clone(), |last| last.ident);
        handle.segments.pop_punct();
        let handle = if handle.is_ident("Self") {
            timeless(&self.scope.self_ty)
        } else {
            handle
                .segments
                .iter_mut()
                .for_each(|it| it.arguments = syn::PathArguments::None);
            handle_with(handle, &Lifetime::new("'static", Span::call_site()))
        };
        let declared = self.call_hook(code!(#handle), attribute_hook(&name), false);
        let find =
            code_at!(name.span()=> __ag::CollectionAttribute::find(#declared, <#handle>::#name));
        (find, handle)
    }

    pub(super) fn rewrite(&mut self, on: Option<&Pat>) {
        let (site, output) = (self.site("", on, TokenStream::new()), self.output_type());
        let body = Body::new("rewrite", &output, Code::written(TokenStream::new()));
        let body = self.add_body(Body { on, ..body });
        let node = code!(<__Owner as __ag::Handle<'static>>::Node);
        self.register(code! {
            registry.rewrite::<#node>(#site, |node| {
                <#output as __ag::Replaces<#node>>::replacement(#body(__ag::wrap::<__Owner>(node)))
            });
        });
    }
}
