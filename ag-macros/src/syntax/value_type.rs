//! A type under `#[derive(Value)]`.

use super::options::Options;
use crate::errors::Errors;
use syn::{Data, DeriveInput, Error, Fields, Generics, Ident, Path, Result};

pub struct ValueType {
    pub ident: Ident,
    pub generics: Generics,
    /// `#[value(crate = ...)]`
    pub krate: Option<Path>,
    /// A struct is one variant, without a name.
    pub variants: Vec<(Option<Ident>, Fields)>,
}

impl ValueType {
    /// It fails only for a union.
    pub fn parse(input: DeriveInput, errors: &mut Errors) -> Result<Self> {
        let variants = match input.data {
            Data::Struct(it) => vec![(None, it.fields)],
            Data::Enum(it) => (it.variants.into_iter())
                .map(|variant| (Some(variant.ident), variant.fields))
                .collect(),
            Data::Union(it) => {
                let message = "a value is a struct or an enum, not a union";
                return Err(Error::new(it.union_token.span, message));
            }
        };
        let mut krate = None;
        for marker in input.attrs.iter().filter(|it| it.path().is_ident("value")) {
            if let Some(list) = errors.keep(marker.meta.require_list()) {
                let options = Options::parse(list.tokens.clone(), "`#[value]`", &["crate"], errors);
                krate = options.krate.or(krate);
            }
        }
        Ok(Self {
            ident: input.ident,
            generics: input.generics,
            krate,
            variants,
        })
    }

    pub fn fields(&self) -> impl Iterator<Item = &syn::Field> {
        self.variants.iter().flat_map(|(_, fields)| fields)
    }
}
