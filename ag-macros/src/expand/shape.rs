//! Values, between the types that the user wrote and those that are stored.

use super::gate::Gate;
use super::{quiet, timeless};
use crate::syntax::Shape;
use proc_macro2::TokenStream;
use syn::{GenericArgument, PathArguments, Type};

impl Gate {
    /// The type that stands for `ty` in storage.
    pub(super) fn stored(&self, ty: &Type) -> TokenStream {
        match self.shape(ty) {
            Some(shape) => code!(#shape::Stored),
            None => self.pass(ty),
        }
    }

    /// Like all conversions, it needs `node` in scope.
    pub(super) fn store(&self, ty: &Type, value: TokenStream) -> TokenStream {
        match self.shape(ty) {
            Some(shape) => code!(#shape::store(#value, node)),
            None => value,
        }
    }

    pub(super) fn load(&self, ty: &Type, stored: TokenStream) -> TokenStream {
        match self.shape(ty) {
            Some(shape) => code!(#shape::load(#stored, node)),
            None => stored,
        }
    }

    /// `<S as Shape>`, unless `ty` is stored as it is.
    pub(super) fn shape(&self, ty: &Type) -> Option<TokenStream> {
        let (plumbing, shape) = (&self.plumbing, Shape::of(ty));
        let shape = (!shape.is_plain()).then(|| self.pass(self.shape_type(&shape)))?;
        Some(code!(<#shape as #plumbing::Shape>))
    }

    /// The type by which the runtime knows `shape`.
    pub(super) fn shape_type(&self, shape: &Shape<'_>) -> TokenStream {
        let (plumbing, part) = (&self.plumbing, |part| self.shape_type(part));
        match shape {
            Shape::Plain(ty) | Shape::Borrowed(ty) => {
                let ty = timeless(ty);
                code!(#plumbing::Kept<#ty>)
            }
            Shape::Handle(ty) => {
                let ty = timeless(ty);
                code!(#plumbing::ById<#ty>)
            }
            Shape::Option(some) => {
                let some = part(some);
                code!(::core::option::Option<#some>)
            }
            Shape::Vec(item) => {
                let item = part(item);
                code!(::std::vec::Vec<#item>)
            }
            Shape::Box(inner) => {
                let inner = part(inner);
                code!(::std::boxed::Box<#inner>)
            }
            Shape::BoxedSlice(item) => {
                let item = part(item);
                code!(::std::boxed::Box<[#item]>)
            }
            Shape::Result(ok, error) => {
                let (ok, error) = (part(ok), part(error));
                code!(::core::result::Result<#ok, #error>)
            }
            Shape::Tuple(parts) => {
                let parts = parts.iter().map(part);
                code!((#(#parts,)*))
            }
            Shape::Table(table) => {
                let mut path = table.path.clone();
                if let Some(last) = path.segments.last_mut()
                    && let PathArguments::AngleBracketed(written) = &mut last.arguments
                {
                    // The user did not write this type, and should get no lints for it.
                    last.ident = quiet(&last.ident);
                    (written.lt_token, written.gt_token) = Default::default();
                    for (argument, shape) in written.args.iter_mut().zip(&table.parts) {
                        *argument = GenericArgument::Type(Type::Verbatim(part(shape)));
                    }
                }
                code!(#path)
            }
        }
    }
}
