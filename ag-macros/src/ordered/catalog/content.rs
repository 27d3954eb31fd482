//! What a field holds, as far as its type is written out.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, Ident, PathArguments, Type};

use super::TypeId;
use crate::errors::Errors;
use crate::syntax::{self, FieldKind, Node, bare};

/// What a field holds.
pub enum Content {
    /// A token, a string or a scalar.
    Data,
    Child(Child),
    /// Nodes of a type from outside the module.
    Foreign,
}

pub struct Child {
    pub ty: TypeId,
    /// What is around the nodes, outermost first. At most one is a list.
    pub layers: Vec<Layer>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Option,
    List,
}

impl Child {
    /// Whether the field holds exactly one node.
    pub fn is_single(&self) -> bool {
        self.layers.is_empty()
    }

    pub fn is_list(&self) -> bool {
        self.layers.contains(&Layer::List)
    }

    /// Code for the number of places in `field`. A field that is no list has one.
    pub fn places(&self, field: &Ident) -> TokenStream {
        match self.is_list() {
            true => {
                let list = self.outermost(field);
                quote!(#list.map_or(0, |list| list.len()))
            }
            false => quote!(1),
        }
    }

    /// Code for the `Option` of the node at one place in `field`.
    pub fn node_at(&self, field: &Ident, index: &impl ToTokens) -> TokenStream {
        let mut code = self.outermost(field);
        for layer in self.layers.iter().skip_while(|&&it| it == Layer::Option) {
            code.extend(match layer {
                Layer::List => quote!(.and_then(|list| list.get(#index))),
                Layer::Option => quote!(.flatten()),
            });
        }
        code
    }

    /// Code for one `Option` of the list or the node in `field`.
    fn outermost(&self, field: &Ident) -> TokenStream {
        let options = self.layers.iter().take_while(|&&it| it == Layer::Option);
        let flatten = options.map(|_| quote!(.flatten()));
        quote!(::core::option::Option::Some(#field) #(#flatten)*)
    }
}

impl Content {
    pub(super) fn of(field: &syntax::Field, nodes: &[Node], errors: &mut Errors) -> Self {
        if field.kind != FieldKind::Plain {
            return Self::Data;
        }
        let mut layers = Vec::new();
        let mut ty = &field.ty;
        let name = loop {
            let Some((name, argument)) = split(ty) else {
                return Self::Foreign;
            };
            let Some(argument) = argument else { break name };
            match name.to_string().as_str() {
                "Box" => {}
                "Option" => layers.push(Layer::Option),
                "Vec" => layers.push(Layer::List),
                _ => return Self::Foreign,
            }
            ty = argument;
        };
        let is_local = matches!(bare(ty), Type::Path(it) if it.path.segments.len() == 1);
        let declares = |node: &Node| match name == "Self" {
            true => {
                (node.variants.iter().flat_map(|it| &it.fields)).any(|it| std::ptr::eq(it, field))
            }
            false => is_local && node.ident == *name,
        };
        let Some(ty) = nodes.iter().position(declares) else {
            return if is_scalar(name) {
                Self::Data
            } else {
                Self::Foreign
            };
        };
        if layers.iter().filter(|&&it| it == Layer::List).count() > 1 {
            let message = "an ordered grammar cannot have a list of lists; \
                           make the inner list a node of its own";
            errors.on(&field.ty, message);
        }
        Self::Child(Child { ty, layers })
    }
}

/// Whether a type of this name is a number, text or the like.
pub fn is_scalar(name: &Ident) -> bool {
    const SCALARS: &[&str] = &[
        "String", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "str",
        "u8", "u16", "u32", "u64", "u128", "usize",
    ];
    SCALARS.contains(&name.to_string().as_str())
}

/// The last name of a type's path, and its first type argument.
fn split(ty: &Type) -> Option<(&Ident, Option<&Type>)> {
    let Type::Path(path) = bare(ty) else {
        return None;
    };
    let last = path.path.segments.last()?;
    let argument = match &last.arguments {
        PathArguments::AngleBracketed(arguments) => match arguments.args.first() {
            Some(GenericArgument::Type(argument)) => Some(argument),
            _ => None,
        },
        _ => None,
    };
    Some((&last.ident, argument))
}
