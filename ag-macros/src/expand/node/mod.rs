//! `#[derive(Node)]`: the handle and the view that users see, and the storage behind them.

mod debug;
mod field;
mod generics;
mod handle;
mod schema;
mod storage;
mod token;
mod transfer;
mod view;

pub use token::token;

use super::runtime_path::runtime_path;
use super::{generated, quiet};
use crate::syntax::{Field, FieldKind, Node, Variant};
use generics::Generics;
use proc_macro2::{Span, TokenStream};
use syn::{Ident, Path, Type};

pub fn node(node: &Node) -> TokenStream {
    let expansion = Expansion::new(node);
    let Expansion {
        runtime, generics, ..
    } = &expansion;
    let (handle, view) = (expansion.handle_type(), expansion.view_type());
    let (methods, storage) = (expansion.handle_impls(), expansion.storage());
    let (debug, transfer) = (expansion.view_debug(), expansion.transfer());
    // The registry finds the instances of a generic type through what names them.
    let loaded = &generics.loaded;
    let registration = (!node.is_generic())
        .then(|| code!(__ag::register!(|registry| registry.node::<#loaded>());));
    code! {
        #handle
        #view
        const _: () = {
            use #runtime::plumbing as __ag;
            #methods
            #debug
            #storage
            #transfer
            #registration
        };
    }
}

struct Expansion<'a> {
    node: &'a Node,
    runtime: Path,
    generics: Generics,
    handle: Ident,
    view: Ident,
    cases: Vec<Case<'a>>,
}

/// A variant, or the one form of a struct.
struct Case<'a> {
    variant: &'a Variant,
    /// `::Name`, or nothing for a struct.
    suffix: Option<TokenStream>,
    /// The number of its first field. Fields are numbered across variants.
    first: u16,
    slots: Vec<Slot<'a>>,
}

struct Slot<'a> {
    field: &'a Field,
    /// Its type with `'static` for the node's lifetimes.
    loaded: Type,
    number: u16,
    /// The variable that holds it when its node is taken apart.
    variable: Ident,
}

impl<'a> Expansion<'a> {
    fn new(node: &'a Node) -> Self {
        let mut next: u16 = 0;
        let case = |variant: &'a Variant| {
            let first = next;
            let slots = variant.fields.iter().map(|field| {
                let number = next;
                next += 1;
                let variable = generated(&format!("field{number}"), Span::call_site());
                Slot {
                    field,
                    loaded: node.loaded(&field.ty),
                    number,
                    variable,
                }
            });
            Case {
                variant,
                suffix: (variant.ident.as_ref().map(quiet)).map(|ident| code!(::#ident)),
                first,
                slots: slots.collect(),
            }
        };
        let runtime = runtime_path(node.options.krate.as_ref());
        Self {
            node,
            generics: Generics::new(node, &runtime),
            runtime,
            handle: quiet(&node.handle()),
            view: quiet(&node.view()),
            cases: node.variants.iter().map(case).collect(),
        }
    }

    fn slots(&self) -> impl Iterator<Item = &Slot<'a>> {
        self.cases.iter().flat_map(|case| &case.slots)
    }
}

impl Case<'_> {
    /// Matches a stored row of this variant, and binds the variables of its slots.
    fn row_pattern(&self) -> TokenStream {
        let (suffix, variables) = (&self.suffix, self.slots.iter().map(|slot| &slot.variable));
        code!(__Row #suffix(#(#variables),*))
    }

    /// This variant of `ty`, which has the user's field names: a value or a pattern.
    fn build(&self, ty: TokenStream, value: impl Fn(&Slot<'_>) -> TokenStream) -> TokenStream {
        let suffix = &self.suffix;
        let fields = self.slots.iter().map(|slot| {
            let (member, value) = (slot.member(), value(slot));
            code!(#member: #value)
        });
        code!(#ty #suffix { #(#fields),* })
    }
}

impl Slot<'_> {
    fn member(&self) -> syn::Member {
        match &self.field.member {
            syn::Member::Named(ident) => quiet(ident).into(),
            syn::Member::Unnamed(index) => (index.index as usize).into(),
        }
    }

    fn is_token(&self) -> bool {
        self.field.kind != FieldKind::Plain
    }
}
