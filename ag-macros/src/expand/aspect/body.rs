//! The user's code, as methods of `__Bodies`.

use super::{Expansion, any_tree};
use crate::expand::generated;
use crate::syntax::pattern::{bindings, mention};
use crate::syntax::{Parameter, PassedOn};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Pat};

/// A method of `__Bodies`.
pub(super) struct Body<'a> {
    /// Part of its name, which shows in backtraces and profiles.
    pub(super) purpose: &'a str,
    pub(super) has_self: bool,
    /// Whether it takes the parameters that the user wrote.
    pub(super) has_parameters: bool,
    /// After the user's own: the pattern and the type of each.
    pub(super) more_parameters: Vec<(TokenStream, TokenStream)>,
    pub(super) output: TokenStream,
    /// Its bindings are in scope. The runtime calls the method only where it matches.
    pub(super) on: Option<&'a Pat>,
    pub(super) code: Code,
}

pub(super) enum Code {
    /// The body that the user wrote, after some statements. A variable that the tokens of
    /// `options` use counts as used.
    Written {
        prelude: TokenStream,
        options: TokenStream,
    },
    /// Code from a marker's options, which need not use any variable.
    Option(TokenStream),
}

impl<'a> Body<'a> {
    pub(super) fn new(purpose: &'a str, output: impl ToTokens, code: Code) -> Self {
        Self {
            purpose,
            has_self: true,
            has_parameters: true,
            more_parameters: Vec::new(),
            output: output.into_token_stream(),
            on: None,
            code,
        }
    }
}

impl Code {
    pub(super) fn written(options: TokenStream) -> Self {
        Self::Written {
            prelude: TokenStream::new(),
            options,
        }
    }

    pub(super) fn option(expression: &Expr) -> Self {
        Self::Option(expression.to_token_stream())
    }
}

impl Expansion<'_> {
    /// Adds the method, and gives the path that calls it.
    pub(super) fn add_body(&mut self, body: Body<'_>) -> TokenStream {
        let method = self.method;
        let name = format!("__{}_{}{}", method.name(), body.purpose, self.number);
        let name = generated(&name, method.ident().span());
        let written = |parameter: &Parameter| {
            let (attrs, pattern) = (&parameter.attrs, &parameter.pat);
            (
                code!(#(#attrs)* #pattern),
                self.parameter_type(parameter).into_token_stream(),
            )
        };
        let (patterns, types): (Vec<_>, Vec<_>) = method
            .parameters
            .iter()
            .filter(|_| body.has_parameters)
            .map(written)
            .chain(body.more_parameters)
            .unzip();
        let this = method.function.self_token();
        let (receiver, output) = (body.has_self.then(|| code!(#this,)), &body.output);
        let unpack = body.on.map(|pattern| {
            let view = self.view(pattern);
            code!(let (#pattern) = #view else { __ag::unmatched() };)
        });
        let PassedOn {
            cfgs,
            lints,
            others,
            ..
        } = &method.attrs;
        let (attrs, block) = match body.code {
            Code::Written { prelude, options } => {
                let uses = self.uses(body.on, options);
                let has_inline = others.iter().any(|it| it.path().is_ident("inline"));
                let inline = (!has_inline).then(|| code!(#[inline]));
                (
                    code!(#(#others)* #inline),
                    self.written_block(code!(#unpack #uses #prelude)),
                )
            }
            Code::Option(code) => {
                let block = Group::new(Delimiter::Brace, code!(#unpack #code));
                (
                    code!(#[inline] #[allow(unused_variables, unused_mut)]),
                    block,
                )
            }
        };
        self.output.body_signatures.extend(code! {
            #(#cfgs)* fn #name(#receiver #(_: #types),*) -> #output;
        });
        self.output.bodies.extend(code! {
            #(#cfgs)* #(#lints)* #attrs
            fn #name(#receiver #(#patterns: #types),*) -> #output #block
        });
        if body.has_self {
            return code!(__Bodies::#name);
        }
        let handle = any_tree(&self.scope.handle());
        code!(<#handle as __Bodies<'_>>::#name)
    }

    /// `self.view()`, with a message of our own where `self` is no enum.
    pub(super) fn view(&self, pattern: &Pat) -> TokenStream {
        let this = self.method.function.self_token();
        code_at!(pattern.span()=> <Self as __ag::check::Viewed>::view(#this))
    }

    /// Statements that use each parameter and binding that `options` mention.
    fn uses(&self, on: Option<&Pat>, options: TokenStream) -> TokenStream {
        let parameters = self
            .method
            .parameters
            .iter()
            .map(|parameter| &parameter.pat);
        let variables = parameters.chain(on).flat_map(bindings);
        let is_mentioned = |name: &&Ident| mention(options.clone(), &name.to_string()).is_some();
        let used = variables.filter(is_mentioned);
        code!(#(let _ = &#used;)*)
    }

    /// The user's body with `prelude` at its start, after any `#![...]`.
    fn written_block(&self, prelude: TokenStream) -> Group {
        let written = self.method.function.body.as_ref();
        let ends_at_dot = |body: &&Group| {
            body.stream()
                .into_iter()
                .last()
                .is_some_and(|it| is(&it, '.'))
        };
        if let Some(unfinished) = written.filter(ends_at_dot) {
            // The compiler reports the dot. What is before it need not have the type of the value.
            return Group::new(
                Delimiter::Brace,
                code!(#prelude let _ = #unfinished; ::core::unreachable!()),
            );
        }
        if let Some(written) = written.filter(|_| prelude.is_empty()) {
            return written.clone();
        }
        let tokens: Vec<_> = written.into_iter().flat_map(Group::stream).collect();
        let is_attribute = |part: &&[TokenTree]| is(&part[0], '#') && is(&part[1], '!');
        let (attributes, rest) =
            tokens.split_at(3 * tokens.chunks_exact(3).take_while(is_attribute).count());
        let mut block = Group::new(Delimiter::Brace, code!(#(#attributes)* #prelude #(#rest)*));
        block.set_span(written.map_or_else(Span::call_site, Group::span));
        block
    }
}

fn is(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
