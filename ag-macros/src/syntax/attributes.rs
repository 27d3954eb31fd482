//! Sorts Rust's own attributes by where they must go in an expansion.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Meta, Token, parse_quote};

/// The ordinary attributes of one item, which becomes several.
#[derive(Clone, Default)]
pub struct PassedOn {
    /// For everything that the item expands to.
    pub cfgs: Vec<Attribute>,
    /// For everything that holds the user's code.
    pub lints: Vec<Attribute>,
    /// For the item that the user calls.
    pub docs: Vec<Attribute>,
    /// Likewise: `#[deprecated]`, `#[must_use]` and `#[non_exhaustive]`.
    pub interface: Vec<Attribute>,
    /// For the body: `#[inline]`, other people's macros and so on.
    pub others: Vec<Attribute>,
}

impl PassedOn {
    pub fn sort(attributes: impl IntoIterator<Item = Attribute>) -> Self {
        let mut sorted = Self::default();
        for attribute in attributes {
            sorted.add(attribute.meta.clone(), &|meta| Attribute {
                style: syn::AttrStyle::Outer,
                meta,
                ..attribute
            });
        }
        sorted
    }

    /// `wrap` puts `meta` back under the `cfg_attr`s that it was taken from.
    fn add(&mut self, mut meta: Meta, wrap: &dyn Fn(Meta) -> Attribute) {
        let name = meta.path().get_ident().map(Ident::to_string);
        let group = match (name.as_deref(), &mut meta) {
            (Some("cfg_attr"), Meta::List(list))
                if let Ok((condition, parts)) = list.parse_args_with(cfg_attr) =>
            {
                for part in parts {
                    self.add(part, &|meta| {
                        wrap(parse_quote!(cfg_attr(#condition, #meta)))
                    });
                }
                return;
            }
            // Each copy of an `#[expect]` would have to be fulfilled, but only one of them can be.
            (Some("expect"), Meta::List(list)) => {
                list.path = parse_quote!(allow);
                &mut self.lints
            }
            (Some("allow" | "warn" | "deny" | "forbid"), _) => &mut self.lints,
            (Some("cfg"), _) => &mut self.cfgs,
            (Some("doc"), _) => &mut self.docs,
            (Some("deprecated" | "must_use" | "non_exhaustive"), _) => &mut self.interface,
            _ => &mut self.others,
        };
        group.push(wrap(meta));
    }

    pub fn is_non_exhaustive(&self) -> bool {
        (self.interface.iter()).any(|attribute| attribute.path().is_ident("non_exhaustive"))
    }
}

fn cfg_attr(input: ParseStream<'_>) -> syn::Result<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let mut condition = TokenStream::new();
    while input.parse::<Option<Token![,]>>()?.is_none() {
        condition.extend([input.parse::<TokenTree>()?]);
    }
    Ok((condition, Punctuated::parse_terminated(input)?))
}
