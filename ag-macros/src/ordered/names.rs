//! The variables of generated code. They are hygienic, so a body can neither see nor hide them.

use proc_macro2::{Ident, Span};
use std::fmt::Display;

use super::catalog::{AttributeId, FieldId};

pub fn hidden(name: impl Display) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The same variable, but errors about it point at `place`.
pub fn located(mut name: Ident, place: Span) -> Ident {
    name.set_span(name.span().located_at(place));
    name
}

/// The runtime's module for ordered grammars.
pub fn support(place: Span) -> Ident {
    located(hidden("ordered"), place)
}

pub fn node() -> Ident {
    hidden("node")
}

pub fn view() -> Ident {
    hidden("view")
}

/// The present element of a list, or an optional child that is there.
pub fn element() -> Ident {
    hidden("element")
}

/// The place of that element.
pub fn index() -> Ident {
    hidden("index")
}

/// What a field with children reads as.
pub fn child(field: FieldId) -> Ident {
    hidden(format_args!("child_{field}"))
}

/// The closure from a node to its value of `attribute`.
pub fn reader(attribute: AttributeId) -> Ident {
    hidden(format_args!("reader_{attribute}"))
}

/// The copy of a helper for the equation with this number.
pub fn copy(helper: &str, equation: usize) -> Ident {
    hidden(format_args!("{helper}_for_{equation}"))
}
