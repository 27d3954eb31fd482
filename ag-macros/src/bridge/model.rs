//! A type under `#[derive(FromSyntax)]`.

use super::options::{self, Options};
use crate::errors::Errors;
use crate::syntax::is_marked_as_list;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Generics, Ident, Member, Path, Result, Type};

pub struct Declaration {
    /// `crate = ...`
    pub krate: Option<Path>,
    pub ident: Ident,
    pub generics: Generics,
    /// A struct has one.
    pub cases: Vec<Case>,
    /// The variants with `skip`, which are never loaded.
    pub skipped: Vec<Case>,
}

pub struct Case {
    /// `None` in a struct.
    pub variant: Option<Ident>,
    pub options: Options,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    pub ty: Type,
    pub options: Options,
    /// Whether it has `#[list]`, a marker of `#[derive(Node)]`.
    pub is_list: bool,
}

impl Declaration {
    /// It fails only for a union.
    pub fn parse(input: DeriveInput, errors: &mut Errors) -> Result<Self> {
        let (krate, cases): (_, Vec<_>) = match input.data {
            Data::Struct(data) => {
                let mut options = Options::parse(&input.attrs, options::OF_A_STRUCT, errors);
                (
                    options.krate.take(),
                    vec![Case::parse(None, options, data.fields, errors)],
                )
            }
            Data::Enum(data) => {
                let mut own = Options::parse(&input.attrs, options::OF_AN_ENUM, errors);
                let cases = data.variants.into_iter().map(|it| {
                    let mut options = Options::parse(&it.attrs, options::OF_A_VARIANT, errors);
                    options.written.garbled |= own.written.garbled;
                    Case::parse(Some(it.ident), options, it.fields, errors)
                });
                let cases = cases.collect();
                (own.krate.take(), cases)
            }
            Data::Union(data) => {
                let message = "a union cannot stand for kinds; use an enum";
                return Err(Error::new(data.union_token.span, message));
            }
        };
        let (skipped, cases) = cases.into_iter().partition(|case| case.options.skip);
        Ok(Self {
            krate,
            ident: input.ident,
            generics: input.generics,
            cases,
            skipped,
        })
    }

    /// The name of the variant, or else of the type.
    pub fn ident_of<'a>(&'a self, case: &'a Case) -> &'a Ident {
        case.variant.as_ref().unwrap_or(&self.ident)
    }
}

impl Case {
    fn parse(
        variant: Option<Ident>,
        options: Options,
        fields: Fields,
        errors: &mut Errors,
    ) -> Self {
        let members: Vec<_> = fields.members().collect();
        let fields = fields
            .into_iter()
            .zip(members)
            .map(|(field, member)| Field {
                member,
                options: Options::parse(&field.attrs, options::OF_A_FIELD, errors),
                is_list: is_marked_as_list(&field.attrs),
                ty: field.ty,
            });
        Self {
            variant,
            options,
            fields: fields.collect(),
        }
    }

    /// The fields that are loaded.
    pub fn slots(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.is_default())
    }
}

impl Field {
    pub fn is_default(&self) -> bool {
        self.options.default
    }

    /// Its name without `r#`, or its number.
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    pub fn span(&self) -> Span {
        match &self.member {
            Member::Named(ident) => ident.span(),
            Member::Unnamed(_) => self.ty.span(),
        }
    }

    /// The name of the parser's field that it stands for.
    pub fn parsers_field(&self) -> Option<String> {
        self.options.written.word("field")?;
        Some(
            self.options
                .field
                .as_ref()
                .map_or_else(|| self.name(), |name| name.value()),
        )
    }
}
