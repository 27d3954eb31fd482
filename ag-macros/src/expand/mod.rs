//! Writes the code for a checked model. All that it names of the runtime is in `plumbing`.
//!
//! What users do not call stands in a `const _` block, where `__ag` is that module.

/// `quote!` for generated code, whose variables the user's code cannot see.
macro_rules! code {
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*)
    };
}

/// `code!` whose errors are reported at `span`. It is still exempt from the user's lints.
macro_rules! code_at {
    ($span:expr=> $($tokens:tt)*) => {
        quote::quote_spanned!(crate::expand::generated_at($span)=> $($tokens)*)
    };
}

mod aspect;
pub mod describe;
mod fallback;
mod gate;
mod node;
mod readable;
mod runtime_path;
mod shape;
mod value_type;

pub use aspect::{aspect, sketches};
pub use fallback::without_markers;
pub use node::{node, token};
pub use runtime_path::runtime_path;
pub use value_type::value_type;
pub(crate) use {code, code_at};

use crate::syntax::with_lifetime;
use crate::tool::Tool;
use proc_macro2::Span;
use syn::{Ident, Lifetime, Type};

pub fn generated_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// A name of our own that stands where the user's `place` does.
fn generated(name: &str, place: Span) -> Ident {
    Ident::new(name, generated_at(place))
}

/// The user's name, on an item that they did not write and should get no warnings for.
fn quiet(ident: &Ident) -> Ident {
    // With any other span, go-to-definition would also offer the macro's call.
    if Tool::is_editor() {
        return ident.clone();
    }
    let span = Span::call_site().located_at(ident.span());
    // The span has our edition, in which this is a keyword.
    if ident == "gen" {
        return Ident::new_raw("gen", span);
    }
    let mut ident = ident.clone();
    ident.set_span(span);
    ident
}

/// `ty` as it can be named where there is no tree.
fn timeless(ty: &Type) -> Type {
    with_lifetime(ty, &Lifetime::new("'static", Span::call_site()))
}

/// The hidden method that tells `child = name` the type of a field or higher-order attribute.
fn child_hook(name: &Ident) -> Ident {
    hook("child", name)
}

/// The hidden method that leads equations and contributions to their attribute.
fn attribute_hook(name: &Ident) -> Ident {
    hook("attribute", name)
}

fn hook(kind: &str, name: &Ident) -> Ident {
    quote::format_ident!("__{kind}_{}", name, span = generated_at(name.span()))
}
