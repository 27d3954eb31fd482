//! What a field holds, as far as its type is written out.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, Ident, PathArguments, Type};

use super::TypeId;
use crate::errors::Errors;
use crate::ordered::module::Module;
use crate::syntax::{Field, FieldKind, Node, bare};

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
    /// A field of `node`.
    pub(super) fn of(field: &Field, node: &Node, module: &Module, errors: &mut Errors) -> Self {
        let is_declared = |ty: &Type| {
            let text = |ty: &Type| ty.to_token_stream().to_string();
            (node.options.declared.iter()).any(|(token, _)| text(token) == text(ty))
        };
        let node_type = |ty: &Type| match bare(ty) {
            Type::Path(it) if it.path.segments.len() == 1 && !is_declared(ty) => {
                (module.nodes.iter()).position(|node| node.ident == it.path.segments[0].ident)
            }
            _ => None,
        };
        if field.kind != FieldKind::Plain {
            return Self::Data;
        }
        let (layers, inner) = unwrap(field);
        if let Some(ty) = node_type(inner) {
            if layers.iter().filter(|&&it| it == Layer::List).count() > 1 {
                let message = "an ordered grammar cannot have a list of lists; \
                               make the inner list a node of its own";
                errors.on(&field.ty, message);
            }
            return Self::Child(Child { ty, layers });
        }

        let mut is_data = true;
        let mut pending = vec![inner];
        while let Some(ty) = pending.pop() {
            if node_type(ty).is_some() {
                let shape = match bare(inner) {
                    Type::Tuple(_) => "a tuple",
                    Type::Array(_) => "an array",
                    _ => "a generic type",
                };
                let message = format!(
                    "an ordered grammar cannot have children in {shape}; give each a field of its \
                     own, perhaps in a new node type, or put them in a `Vec`"
                );
                errors.on(inner, message);
                return Self::Foreign;
            } else if !is_declared(ty) {
                is_data &= holds_only_its_parts(ty, module);
                pending.extend(parts(ty));
            }
        }
        if is_data { Self::Data } else { Self::Foreign }
    }
}

/// The options and lists around a field's items, outermost first, and the type of the items.
fn unwrap(field: &Field) -> (Vec<Layer>, &Type) {
    let (mut layers, mut ty, mut is_list) = (Vec::new(), &field.ty, field.is_list);
    while let Some(&(mut inner)) = parts(ty).first() {
        match (name(ty).map(Ident::to_string).as_deref(), bare(ty)) {
            (Some("Option"), _) => layers.push(Layer::Option),
            (Some("Box"), _) => {}
            (Some("Vec"), _) | (_, Type::Slice(_)) => layers.push(Layer::List),
            (Some(_), _) if is_list => {
                layers.push(Layer::List);
                // As in `SmallVec<[T; 4]>`.
                if let Type::Array(array) = bare(inner)
                    && parts(ty).len() == 1
                    && name(ty).is_some_and(|it| it.to_string().ends_with("Vec"))
                {
                    inner = &array.elem;
                }
            }
            _ => break,
        }
        is_list &= !layers.contains(&Layer::List);
        ty = inner;
    }
    (layers, ty)
}

/// Whether `ty` is known to hold no nodes but those of its [`parts`].
fn holds_only_its_parts(ty: &Type, module: &Module) -> bool {
    let Some(name) = name(ty) else {
        return !parts(ty).is_empty() || matches!(bare(ty), Type::Tuple(_));
    };
    // A type of the module that is no node can be in a field only as a token.
    is_scalar(name)
        || module.types.contains(name)
        || ["Arc", "Box", "Cow", "Option", "Vec"]
            .iter()
            .any(|it| name == it)
}

/// Whether a type of this name is a number, text or the like.
pub fn is_scalar(name: &Ident) -> bool {
    const SCALARS: &[&str] = &[
        "String", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "str",
        "u8", "u16", "u32", "u64", "u128", "usize",
    ];
    SCALARS.contains(&name.to_string().as_str())
}

/// The last name of a type's path.
fn name(ty: &Type) -> Option<&Ident> {
    match bare(ty) {
        Type::Path(it) => Some(&it.path.segments.last()?.ident),
        _ => None,
    }
}

/// The types that are written directly inside `ty`.
fn parts(ty: &Type) -> Vec<&Type> {
    match bare(ty) {
        Type::Array(it) => vec![&it.elem],
        Type::Reference(it) => vec![&it.elem],
        Type::Slice(it) => vec![&it.elem],
        Type::Tuple(it) => it.elems.iter().collect(),
        Type::Path(it) => match it.path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(all)) => (all.args.iter())
                .filter_map(|argument| match argument {
                    GenericArgument::Type(ty) => Some(ty),
                    _ => None,
                })
                .collect(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}
