//! Sorts Rust's own attributes by where they must go in an expansion.

use syn::{Attribute, Ident, Meta};

/// The ordinary attributes of one item, which becomes several.
#[derive(Clone, Default)]
pub struct PassedOn {
    /// For everything that the item expands to.
    pub cfgs: Vec<Attribute>,
    /// For everything that holds the user's code.
    pub lints: Vec<Attribute>,
    /// For the item that the user calls.
    pub docs: Vec<Attribute>,
    /// `#[inline]`, `#[deprecated]`, other people's macros and so on.
    pub others: Vec<Attribute>,
}

impl PassedOn {
    pub fn sort(attributes: impl IntoIterator<Item = Attribute>) -> Self {
        let mut sorted = Self::default();
        for mut attribute in attributes {
            attribute.style = syn::AttrStyle::Outer;
            let name = attribute.path().get_ident().map(Ident::to_string);
            match name.as_deref() {
                Some("cfg") => sorted.cfgs.push(attribute),
                Some("doc") => sorted.docs.push(attribute),
                Some("allow" | "warn" | "deny" | "forbid") => sorted.lints.push(attribute),
                Some("expect") => sorted.lints.push(as_allow(attribute)),
                _ => sorted.others.push(attribute),
            }
        }
        sorted
    }
}

/// Each copy of an `#[expect]` would have to be fulfilled, but only one of them can be.
fn as_allow(mut attribute: Attribute) -> Attribute {
    if let Meta::List(list) = &mut attribute.meta {
        list.path = Ident::new("allow", attribute.pound_token.span).into();
    }
    attribute
}
