//! Runs each macro from tokens to tokens.
//!
//! Whatever is wrong, the user's items come out again as far as they can, so that a mistake causes
//! no further errors and the editor keeps working.

#[cfg(test)]
mod mutation;

use crate::errors::Errors;
use crate::syntax::{Aspect, Draft, Node, TokenType, ValueType};
use crate::tool::Tool;
use crate::{check, expand};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn node(item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let node = syn::parse2(item).and_then(|input| Node::parse(input, &mut errors));
    let node = errors.keep(node);
    let sound = node.filter(|node| check::node(node, &mut errors));
    let expansion = sound.as_ref().map(expand::node);
    quote!(#errors #expansion)
}

pub fn token(item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let token = syn::parse2(item).and_then(|input| TokenType::parse(input, &mut errors));
    let token = errors.keep(token);
    let sound = token.filter(|token| check::token(token, &mut errors));
    let expansion = sound.as_ref().map(expand::token);
    quote!(#errors #expansion)
}

pub fn value_type(item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let parsed = syn::parse2(item).and_then(|input| ValueType::parse(input, &mut errors));
    let sound = errors
        .keep(parsed)
        .filter(|it| check::value_type(it, &mut errors));
    let expansion = sound.as_ref().map(expand::value_type);
    quote!(#errors #expansion)
}

pub fn aspect(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    // The editor must keep a `self` that is about to get its `.view()`.
    let item = match Tool::is_editor() {
        true => item,
        false => check::variants_of_self(item),
    };
    let aspects = Aspect::parse(options, item.clone(), &mut errors);
    let Some(aspects) = errors.keep(aspects) else {
        return quote!(#errors #item);
    };
    let sketches = Tool::is_editor().then(|| expand::sketches(&aspects[0], &Draft::all_in(&item)));
    let aspects = check::aspects(aspects, &mut errors);
    let expansions = aspects.iter().map(expand::aspect);
    quote!(#sketches #errors #(#expansions)*)
}

pub fn stray_marker(name: &str, item: TokenStream) -> TokenStream {
    let message = format!(
        "`#[{name}]` works only on a method in an aspect; \
         put `#[aspect]` on the `impl` or trait around it"
    );
    let error = syn::Error::new(Span::call_site(), message).into_compile_error();
    let item = syn::parse2(item.clone()).map_or(item, expand::without_markers);
    quote!(#error #item)
}
