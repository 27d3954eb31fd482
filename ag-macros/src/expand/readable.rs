//! What a field is read as, spelled out for people as far as its type shows it.
//!
//! Rustdoc and rust-analyzer print a signature as it is written. They get this one.

use crate::syntax::{FieldKind, bare, last_segment};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Ident, Lifetime, Path, Type};

const SCALARS: &[&str] = &[
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

pub(super) struct Readable<'a> {
    pub(super) runtime: &'a Path,
    pub(super) tree: &'a Lifetime,
    /// The types that `#[node]` declares to be tokens or positions.
    pub(super) declared: Vec<&'a (Type, FieldKind)>,
    /// The node that has the field, and its handle. No other handle's name is known.
    pub(super) own: Option<(&'a Ident, &'a Ident)>,
}

impl Readable<'_> {
    /// A field `is_whole` as an accessor gives it, and not in a view or as a part of another. `None`
    /// for a list of declared tokens, whose type has no plain name.
    pub(super) fn field(&self, ty: &Type, is_whole: bool) -> Option<TokenStream> {
        let (runtime, tree) = (self.runtime, self.tree);
        let text = |ty: &Type| ty.to_token_stream().to_string();
        if let Some((_, kind)) = self.declared.iter().find(|(it, _)| text(it) == text(ty)) {
            return Some(match kind {
                FieldKind::Position if !is_whole => code!(#runtime::Position<#tree, #ty>),
                _ => code!(&#tree #ty),
            });
        }
        if let Some((_, handle)) = self.own.filter(|(node, _)| **node == text(ty)) {
            return Some(code!(#handle<#tree>));
        }
        let part = |ty| self.field(ty, false);
        let (name, arguments) = last_segment(ty).unwrap_or_default();
        Some(match (bare(ty), name.as_str(), arguments.as_slice()) {
            (_, "String", []) => code!(&#tree str),
            (_, "Box" | "Arc" | "Cow", [inner]) if text(inner) == "str" => code!(&#tree str),
            (Type::Reference(it), ..) if text(&it.elem) == "str" => code!(&#tree str),
            (_, name, []) if SCALARS.contains(&name) => code!(#ty),
            (_, "Vec", [item]) => self.list(item)?,
            (_, "Box", [Type::Slice(slice)]) => self.list(&slice.elem)?,
            (_, "Box", [inner]) => self.field(inner, is_whole)?,
            (_, "Option", [inner]) => {
                let inner = part(inner)?;
                code!(Option<#inner>)
            }
            (Type::Array(array), ..) => {
                let (item, length) = (part(&array.elem)?, &array.len);
                code!([#item; #length])
            }
            (Type::Tuple(tuple), ..) => {
                let parts: Vec<_> = tuple.elems.iter().map(part).collect::<Option<_>>()?;
                code!((#(#parts,)*))
            }
            _ if is_whole => code!(#runtime::read_as::FieldRef<#tree, #ty>),
            _ => code!(#runtime::read_as::PartRef<#tree, #ty>),
        })
    }

    /// A field with `#[list]`.
    pub(super) fn marked_list(&self, ty: &Type) -> Option<TokenStream> {
        let (runtime, tree) = (self.runtime, self.tree);
        if let Some((name, arguments)) = last_segment(ty)
            && let ("Option", [list]) = (name.as_str(), arguments.as_slice())
        {
            return self.marked_list(list).map(|list| code!(Option<#list>));
        }
        let list = code!(#runtime::List<#tree, <#ty as IntoIterator>::Item>);
        (!self.has_declared(ty)).then_some(list)
    }

    fn list(&self, item: &Type) -> Option<TokenStream> {
        let (runtime, tree) = (self.runtime, self.tree);
        (!self.has_declared(item)).then(|| code!(#runtime::List<#tree, #item>))
    }

    fn has_declared(&self, ty: &Type) -> bool {
        let text = ty.to_token_stream().to_string();
        (self.declared.iter()).any(|(it, _)| text.contains(&it.to_token_stream().to_string()))
    }
}
