//! `#[derive(Node)]`: the handle and the view that users see, and the storage behind them.

mod debug;
mod handle;
mod storage;

use super::runtime_path::runtime_path;
use super::{generated, quiet};
use crate::syntax::{Field, FieldKind, Node, Variant};
use proc_macro2::{Span, TokenStream};
use syn::{Ident, Path};

pub fn node(node: &Node) -> TokenStream {
    let expansion = Expansion::new(node);
    let (runtime, ident) = (&expansion.runtime, &node.ident);
    let (handle, view) = (expansion.handle_type(), expansion.view_type());
    let (methods, storage) = (expansion.handle_impls(), expansion.storage());
    let debug = expansion.view_debug();
    code! {
        #handle
        #view
        const _: () = {
            use #runtime::plumbing as __ag;
            #methods
            #debug
            #storage
            __ag::register!(|registry| registry.node::<#ident>());
        };
    }
}

struct Expansion<'a> {
    node: &'a Node,
    runtime: Path,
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
        Self {
            node,
            runtime: runtime_path(node.krate.as_ref()),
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

    /// The field's type, or the compiler's error type if it cannot be a field.
    fn checked(&self) -> Ident {
        generated(&format!("__Field{}", self.number), Span::call_site())
    }
}
