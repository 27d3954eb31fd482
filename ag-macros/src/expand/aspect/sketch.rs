//! The user's code for the editor: each body and option in the scope that it has, and nothing else.
//!
//! To complete a word, rust-analyzer expands the macro again with a mark at the cursor, and then
//! looks at the same offset of the true expansion. So all that precedes a word must be the same
//! whether or not the word can be read: sketches come first, and depend on no check.

use super::Scope;
use crate::expand::generated;
use crate::syntax::{Aspect, Draft, DraftOption, Host, PassedOn};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{FnArg, PatType, ReturnType};

pub fn sketches(aspect: &Aspect, drafts: &[Draft]) -> TokenStream {
    let scope = &Scope::new(aspect);
    let sketch = |draft| {
        Sketch {
            scope,
            draft,
            drafts,
        }
        .implementation()
    };
    drafts.iter().map(sketch).collect()
}

struct Sketch<'a> {
    scope: &'a Scope<'a>,
    draft: &'a Draft,
    /// All of the aspect.
    drafts: &'a [Draft],
}

impl Sketch<'_> {
    fn implementation(&self) -> TokenStream {
        let Scope {
            aspect,
            runtime,
            tree,
            self_ty,
            ..
        } = self.scope;
        let function = &self.draft.function;
        let own_cfgs = PassedOn::sort(function.attrs.iter().cloned()).cfgs;
        let cfgs = aspect.attrs.cfgs.iter().chain(&own_cfgs);
        // The handle of a trait may belong to another crate, and an `impl` needs a type of this one.
        let local = match &aspect.host {
            Host::Impl { .. } => code!(()),
            Host::Trait { ident, .. } => {
                let ident = generated(&ident.unraw().to_string(), Span::call_site());
                code!(dyn #ident<#tree>)
            }
        };
        let (this, parameters, output) = (function.self_token(), self.parameters(), self.output());
        let (link, refined, code) = (self.link(), self.refined(), self.code());
        code! {
            #(#cfgs)*
            impl<#tree> #runtime::plumbing::Sketch<#local> for #self_ty {
                fn __sketch(#this) {
                    let _ = |#(#parameters),*| -> #output { #refined #code };
                    #link
                }
            }
        }
    }

    fn parameters(&self) -> impl Iterator<Item = &PatType> {
        self.draft
            .function
            .sig
            .inputs
            .iter()
            .filter_map(|input| match input {
                FnArg::Receiver(_) => None,
                FnArg::Typed(typed) => Some(typed),
            })
    }

    fn output(&self) -> TokenStream {
        match &self.draft.function.sig.output {
            ReturnType::Default => code!(()),
            ReturnType::Type(_, ty) => code!(#ty),
        }
    }

    /// Leads from the name of an equation to its attribute.
    fn link(&self) -> Option<TokenStream> {
        let is_inherited = self.draft.options().any(|it| it.word == "child");
        let name = &self.draft.function.sig.ident;
        (is_inherited || self.draft.has_marker("eq") || self.draft.has_marker("refine"))
            .then(|| code!(let _ = Self::#name;))
    }

    fn refined(&self) -> Option<TokenStream> {
        let given = self
            .draft
            .options()
            .filter(|it| matches!(&*it.word, "index" | "asker"));
        let given: Vec<_> = given
            .flat_map(|it| &it.value)
            .map(ToString::to_string)
            .collect();
        let is_argument = |it: &&PatType| !given.contains(&it.pat.to_token_stream().to_string());
        let (types, output) = (
            self.parameters().filter(is_argument).map(|it| &it.ty),
            self.output(),
        );
        let name = Ident::new("refined", self.draft.function.self_token().span);
        self.draft
            .has_marker("refine")
            .then(|| code!(let #name = |#(_: #types),*| -> #output { loop {} };))
    }

    /// The options of each marker within its `on`, and the body within them all.
    fn code(&self) -> TokenStream {
        let function = &self.draft.function;
        let this = function.self_token();
        let mut code = function
            .body
            .as_ref()
            .map_or_else(|| code!(loop {}), |body| code!(#body));
        for marker in self.draft.markers.iter().rev() {
            let on = marker.options.iter().find(|it| it.word == "on");
            let options = marker.options.iter().map(|it| match marker.name {
                "decorate" => self.decorators(&it.value),
                _ => self.option(it, on.is_some()),
            });
            code = code!(#(#options)* #code);
            if let Some(DraftOption { value, .. }) = on {
                let pattern = if value.is_empty() {
                    code!(_)
                } else {
                    code!(#(#value)*)
                };
                code = code!(match #this.view() { #pattern => { #code } _ => loop {} });
            }
        }
        code
    }

    fn option(&self, DraftOption { word, value }: &DraftOption, has_on: bool) -> TokenStream {
        let list = match &value[..] {
            [TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => {
                Vec::from_iter(list.stream())
            }
            _ => value.clone(),
        };
        match &**word {
            "on" | "strategy" | "layer" => TokenStream::new(),
            "child" | "instead_of" | "leaving" => {
                let is_comma =
                    |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == ',');
                list.split(is_comma)
                    .map(|name| self.child(name, has_on))
                    .collect()
            }
            "item" | "root" => code!(let _: (#(#value)*);),
            "op" if value.first().is_some_and(|it| it.to_string() == "|") => {
                let output = self.output();
                let item = self
                    .draft
                    .options()
                    .find(|it| it.word == "item")
                    .map(|it| &it.value);
                let item = item.map_or_else(
                    || code!(<#output as ::core::iter::IntoIterator>::Item),
                    |ty| code!(#(#ty)*),
                );
                code!(let _: fn(&mut #output, #item) -> _ = (#(#value)*);)
            }
            _ => code!(let _ = (#(#list)*);),
        }
    }

    /// A decorator has more parameters than `#[decorate]` gives, so its arguments stand apart.
    fn decorators(&self, written: &[TokenTree]) -> TokenStream {
        let runtime = &self.scope.runtime;
        let apart = written.iter().map(|token| match token {
            TokenTree::Group(it) if it.delimiter() == Delimiter::Parenthesis => code!(, #it),
            other => code!(#other),
        });
        code!({ use #runtime::decorators::*; let _ = (#(#apart)*); })
    }

    /// A variable of `on`, or else a method.
    fn child(&self, name: &[TokenTree], has_on: bool) -> TokenStream {
        let this = self.draft.function.self_token();
        let is_declared = |name: &Ident| {
            self.drafts
                .iter()
                .any(|it| it.function.sig.ident == *name && it.has_marker("higher_order"))
        };
        match name {
            [only] if only.to_string() == "_" => TokenStream::new(),
            [TokenTree::Ident(name)] if is_declared(name) => code!(#this.#name();),
            _ if has_on => code!(let _ = (#(#name)*);),
            // The place of a name that is yet to be typed.
            [] => code!(#this.clone();),
            _ => code!(#this.#(#name)* ();),
        }
    }
}
