//! A type under `#[derive(Node)]`.

use super::attributes::PassedOn;
use super::options::Options;
use super::value::with_self;
use crate::errors::Errors;
use proc_macro2::Delimiter;
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, Generics, Ident, Member, Meta, Path, Result, Type,
    Visibility,
};

pub struct Node {
    pub attrs: PassedOn,
    /// `#[node(crate = ...)]`
    pub krate: Option<Path>,
    pub vis: Visibility,
    pub ident: Ident,
    pub generics: Generics,
    pub is_enum: bool,
    /// A struct has one, without a name.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub attrs: PassedOn,
    pub ident: Option<Ident>,
    /// Around its fields.
    pub brackets: Option<Delimiter>,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub attrs: PassedOn,
    pub member: Member,
    pub ty: Type,
    pub kind: FieldKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    /// No marker: children, a string or a scalar. The type decides.
    Plain,
    /// `#[token]`
    Token,
    /// `#[position]`
    Position,
}

impl Node {
    /// It fails only for a union.
    pub fn parse(input: DeriveInput, errors: &mut Errors) -> Result<Self> {
        misplaced_field_markers(&input.attrs, errors);
        let is_enum = matches!(input.data, Data::Enum(_));
        let mut variants = match input.data {
            Data::Struct(data) => vec![Variant::parse(Vec::new(), None, data.fields, errors)],
            Data::Enum(data) => (data.variants.into_iter())
                .map(|it| Variant::parse(it.attrs, Some(it.ident), it.fields, errors))
                .collect(),
            Data::Union(data) => {
                let message = "a union cannot be a node; use an enum";
                return Err(Error::new(data.union_token.span, message));
            }
        };
        let own_type = Type::Verbatim(input.ident.to_token_stream());
        for field in variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            // The expansion repeats the type where `Self` means something else.
            field.ty = with_self(&field.ty, &own_type);
        }
        Ok(Self {
            krate: runtime_path(&input.attrs, errors),
            attrs: PassedOn::sort(input.attrs),
            vis: input.vis,
            ident: input.ident,
            generics: input.generics,
            is_enum,
            variants,
        })
    }

    /// `XRef`
    pub fn handle(&self) -> Ident {
        format_ident!("{}Ref", self.ident, span = self.ident.span())
    }

    /// `XView`
    pub fn view(&self) -> Ident {
        format_ident!("{}View", self.ident, span = self.ident.span())
    }
}

impl Variant {
    fn parse(
        attrs: Vec<Attribute>,
        ident: Option<Ident>,
        fields: Fields,
        errors: &mut Errors,
    ) -> Self {
        misplaced_field_markers(&attrs, errors);
        misplaced_options(&attrs, errors);
        let members: Vec<_> = fields.members().collect();
        Self {
            attrs: PassedOn::sort(attrs),
            ident,
            brackets: match fields {
                Fields::Named(_) => Some(Delimiter::Brace),
                Fields::Unnamed(_) => Some(Delimiter::Parenthesis),
                Fields::Unit => None,
            },
            fields: (fields.into_iter().zip(members))
                .map(|(field, member)| Field::parse(field, member, errors))
                .collect(),
        }
    }
}

impl Field {
    fn parse(field: syn::Field, member: Member, errors: &mut Errors) -> Self {
        misplaced_options(&field.attrs, errors);
        let mut kind = FieldKind::Plain;
        for attribute in &field.attrs {
            let Some((name, marked)) = field_marker(attribute) else {
                continue;
            };
            if !matches!(attribute.meta, Meta::Path(_)) {
                let message = format!("`#[{name}]` takes no options; write just `#[{name}]`");
                errors.on(attribute, message);
            } else if kind != FieldKind::Plain {
                let message =
                    "a field takes one marker, and a position is a token already; remove one";
                errors.on(attribute, message);
            }
            kind = marked;
        }
        Self {
            attrs: PassedOn::sort(field.attrs),
            member,
            ty: field.ty,
            kind,
        }
    }

    /// The field's name without `r#`, or its number.
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// The method that reads this field of a struct.
    pub fn accessor(&self) -> Ident {
        match &self.member {
            Member::Named(ident) => ident.clone(),
            Member::Unnamed(index) => format_ident!("_{}", index.index, span = self.ty.span()),
        }
    }
}

fn field_marker(attribute: &Attribute) -> Option<(&'static str, FieldKind)> {
    [
        ("token", FieldKind::Token),
        ("position", FieldKind::Position),
    ]
    .into_iter()
    .find(|(name, _)| attribute.path().is_ident(name))
}

fn misplaced_field_markers(attributes: &[Attribute], errors: &mut Errors) {
    for attribute in attributes {
        if let Some((name, _)) = field_marker(attribute) {
            let message = format!("`#[{name}]` goes on a field; move it there");
            errors.on(attribute, message);
        }
    }
}

fn node_attributes(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    (attributes.iter()).filter(|attribute| attribute.path().is_ident("node"))
}

fn misplaced_options(attributes: &[Attribute], errors: &mut Errors) {
    for attribute in node_attributes(attributes) {
        errors.on(attribute, "`#[node]` goes on the type; move it there");
    }
}

fn runtime_path(attributes: &[Attribute], errors: &mut Errors) -> Option<Path> {
    let mut path = None;
    for attribute in node_attributes(attributes) {
        if let Meta::List(list) = &attribute.meta {
            path = Options::parse(list.tokens.clone(), "`#[node]`", &["crate"], errors).krate;
        } else {
            errors.on(attribute, "write `#[node(crate = path)]`, or remove this");
        }
    }
    path
}
