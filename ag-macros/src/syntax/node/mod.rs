//! A type under `#[derive(Node)]` or `#[derive(Token)]`.

mod generics;
mod options;

pub use options::{NodeOptions, TokenOptions, is_marked_as_list};

use super::attributes::PassedOn;
use super::value::with_self;
use crate::errors::Errors;
use generics::text;
use proc_macro2::Delimiter;
use quote::format_ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, Generics, Ident, Member, Result, Type, Visibility,
};

pub struct Node {
    pub attrs: PassedOn,
    pub options: NodeOptions,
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
    /// `#[list]`
    pub is_list: bool,
    pub options: TokenOptions,
}

/// A type under `#[derive(Token)]`.
pub struct TokenType {
    /// It has no markers, but its variants and fields are read like a node's.
    pub shape: Node,
    pub options: TokenOptions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    /// No marker, or `#[list]`. The type decides.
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
        let variants = match input.data {
            Data::Struct(data) => vec![Variant::parse(Vec::new(), None, data.fields, errors)],
            Data::Enum(data) => (data.variants.into_iter())
                .map(|it| Variant::parse(it.attrs, Some(it.ident), it.fields, errors))
                .collect(),
            Data::Union(data) => {
                let message = "a union cannot be a node; use an enum";
                return Err(Error::new(data.union_token.span, message));
            }
        };
        let options = NodeOptions::read(named(&input.attrs, "node"), errors);
        let mut node = Self {
            options,
            attrs: PassedOn::sort(input.attrs),
            vis: input.vis,
            ident: input.ident,
            generics: input.generics,
            is_enum,
            variants,
        };
        let own_type = node.own_type();
        for field in node.variants.iter_mut().flat_map(|it| &mut it.fields) {
            // The expansion repeats the type where `Self` means something else.
            field.ty = with_self(&field.ty, &own_type);
            let mut declared = node.options.declared.iter();
            if let (FieldKind::Plain, false) = (field.kind, field.is_list)
                && let Some((_, kind)) = declared.find(|(ty, _)| text(ty) == text(&field.ty))
            {
                field.kind = *kind;
            }
        }
        Ok(node)
    }

    /// Those of all variants.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// `XRef`, unless it has another name.
    pub fn handle(&self) -> Ident {
        let usual = || format_ident!("{}Ref", self.ident, span = self.ident.span());
        self.options.handle.clone().unwrap_or_else(usual)
    }

    /// `XView`, unless it has another name.
    pub fn view(&self) -> Ident {
        let usual = || format_ident!("{}View", self.ident, span = self.ident.span());
        self.options.view.clone().unwrap_or_else(usual)
    }
}

impl TokenType {
    /// It fails only for a union.
    pub fn parse(mut input: DeriveInput, errors: &mut Errors) -> Result<Self> {
        if let Data::Union(data) = &input.data {
            let message =
                "a union cannot derive `Token`; put `#[token]` on the field that holds it";
            return Err(Error::new(data.union_token.span, message));
        }
        let markers = named(&input.attrs, "token");
        let options = TokenOptions::read(markers, TokenOptions::OF_A_TYPE, errors);
        input.attrs.clear();
        // A lexer's derive may have markers called `token` on the variants, which are not ours.
        let shape = Node::parse(input, &mut Errors::default())?;
        Ok(Self { shape, options })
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
        let (mut marker, mut options) = (None, TokenOptions::default());
        for attribute in &field.attrs {
            let Some((_, kind)) = field_marker(attribute) else {
                continue;
            };
            if marker.replace(kind).is_none() {
                options = TokenOptions::read([attribute], TokenOptions::OF_A_FIELD, errors);
            } else {
                let message =
                    "a field takes one marker, and a position is a token already; remove one";
                errors.on(attribute, message);
            }
        }
        Self {
            is_list: is_marked_as_list(&field.attrs),
            attrs: PassedOn::sort(field.attrs),
            member,
            ty: field.ty,
            kind: marker.unwrap_or(FieldKind::Plain),
            options,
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

fn named<'a>(attributes: &'a [Attribute], name: &'a str) -> impl Iterator<Item = &'a Attribute> {
    (attributes.iter()).filter(move |attribute| attribute.path().is_ident(name))
}

fn misplaced_options(attributes: &[Attribute], errors: &mut Errors) {
    for attribute in named(attributes, "node") {
        errors.on(attribute, "`#[node]` goes on the type; move it there");
    }
}
