//! A method of an aspect.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Pat, Result, Signature, Token, Type, Visibility};

/// A method as it was written, in an `impl` or a trait, with or without a body.
#[derive(Clone)]
pub struct Function {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub sig: Signature,
    /// The braces and what is in them. It is left unparsed: that is quicker, and half-written code
    /// reaches the compiler and the editor unchanged.
    pub body: Option<Group>,
}

/// A parameter after `self`.
#[derive(Clone)]
pub struct Parameter {
    pub attrs: Vec<Attribute>,
    pub pat: Pat,
    pub ty: Type,
}

impl Function {
    /// Whether the next member is a function.
    pub(super) fn is_next(input: ParseStream<'_>) -> bool {
        let ahead = input.fork();
        if ahead.call(Attribute::parse_outer).is_err() || ahead.parse::<Visibility>().is_err() {
            return false;
        }
        let _ = ahead.parse::<Option<Token![const]>>();
        let _ = ahead.parse::<Option<Token![async]>>();
        let _ = ahead.parse::<Option<Token![unsafe]>>();
        let _ = ahead.parse::<Option<syn::Abi>>();
        ahead.peek(Token![fn])
    }

    /// For a method that is in no aspect.
    pub fn remove_markers(&mut self) {
        super::markers::take(&mut self.attrs);
    }

    /// The user's `self`, which the body's `self` resolves to, also inside a `macro_rules!`.
    pub fn self_token(&self) -> Token![self] {
        let written = self.sig.receiver().map(|receiver| receiver.self_token);
        written.unwrap_or_else(|| Token![self](self.sig.ident.span()))
    }
}

impl Parse for Function {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let (attrs, vis, sig) = (
            input.call(Attribute::parse_outer)?,
            input.parse()?,
            input.parse()?,
        );
        let body = match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == ';' => None,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
            // A `$body:block` of a `macro_rules!`.
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                Some(syn::parse2(group.stream())?)
            }
            other => return Err(syn::Error::new(other.span(), "expected a body or `;`")),
        };
        Ok(Self {
            attrs,
            vis,
            sig,
            body,
        })
    }
}

impl ToTokens for Function {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.attrs.iter().map(ToTokens::to_token_stream));
        self.vis.to_tokens(tokens);
        self.sig.to_tokens(tokens);
        match &self.body {
            Some(body) => body.to_tokens(tokens),
            None => Token![;](Span::call_site()).to_tokens(tokens),
        }
    }
}

impl Parameter {
    /// The parameter's name, unless it is a pattern.
    pub fn name(&self) -> Option<&syn::Ident> {
        match &self.pat {
            Pat::Ident(binding) => Some(&binding.ident),
            _ => None,
        }
    }
}
