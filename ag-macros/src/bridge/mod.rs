//! `#[derive(FromSyntax)]`: which kinds and fields of a parser's tree a type stands for.
//!
//! It writes a table of constants, and a function for each variant that builds it. The runtime
//! decides what goes where.

mod check;
mod expand;
mod model;
mod options;

use crate::errors::Errors;
use model::Declaration;
use proc_macro2::TokenStream;
use quote::quote;

pub fn expand(item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let declaration = syn::parse2(item).and_then(|input| Declaration::parse(input, &mut errors));
    let expansion = errors.keep(declaration).map(|declaration| {
        check::declaration(&declaration, &mut errors);
        expand::declaration(&declaration, errors.count() == 0)
    });
    quote!(#errors #expansion)
}
