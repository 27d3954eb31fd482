//! Finds the handles in the types of results and parameters.
//!
//! All that the runtime stores is `'static`. So a type that mentions a lifetime is taken apart
//! here, down to its handles, and those are stored as ids.

use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Lifetime, Path, PathArguments, Type, TypeParamBound};

/// The runtime takes apart no longer one.
const LONGEST_TUPLE: usize = 12;

/// Where the handles are in a type.
pub enum Shape<'a> {
    /// No lifetime: stored as it is.
    Plain(&'a Type),
    /// `XRef<'t>`, `AnyRef<'t>`, `Self`, or a type with `#[derive(Value)]`.
    Handle(&'a Type),
    Option(Box<Self>),
    Vec(Box<Self>),
    Result(Box<Self>, Box<Self>),
    Tuple(Vec<Self>),
    Box(Box<Self>),
    /// `Box<[T]>`
    BoxedSlice(Box<Self>),
    Table(Table<'a>),
    /// A lifetime anywhere else. It cannot be stored.
    Borrowed(&'a Type),
}

/// A map or a set.
pub struct Table<'a> {
    /// As written, so that an alias such as `FxHashMap` keeps its hasher.
    pub path: &'a Path,
    pub is_sorted: bool,
    pub key: &'a Type,
    /// The shapes of the key and, in a map, of the value.
    pub parts: Vec<Shape<'a>>,
}

/// How an argument is passed.
pub enum Passing<'a> {
    /// `&str`
    Str,
    /// `&[T]`
    Slice(&'a Type),
    /// `&T`
    Reference(&'a Type),
    Value(&'a Type),
}

impl<'a> Shape<'a> {
    pub fn of(ty: &'a Type) -> Self {
        if !borrows(ty) {
            return Self::Plain(ty);
        }
        let path = match bare(ty) {
            Type::Tuple(tuple) if tuple.elems.len() <= LONGEST_TUPLE => {
                return Self::Tuple(tuple.elems.iter().map(Self::of).collect());
            }
            Type::Path(path) => &path.path,
            _ => return Self::Borrowed(ty),
        };
        let Some(last) = path.segments.last() else {
            return Self::Borrowed(ty);
        };
        let arguments = last_arguments(path);
        let part = |ty| Box::new(Self::of(ty));
        use GenericArgument as Argument;
        let name = last.ident.to_string();
        let table = |key, value: Option<_>| {
            Self::Table(Table {
                path,
                is_sorted: name.starts_with("BTree"),
                key,
                parts: [key].into_iter().chain(value).map(Self::of).collect(),
            })
        };
        let is_table =
            |kind| name.ends_with(&format!("Hash{kind}")) || name == format!("BTree{kind}");
        match (name.as_str(), arguments.as_slice()) {
            ("List" | "ListIter" | "Position" | "Cow", [_, _]) => Self::Borrowed(ty),
            ("Self", []) | (_, [Argument::Lifetime(_), ..]) => Self::Handle(ty),
            ("Option", [Argument::Type(some)]) => Self::Option(part(some)),
            ("Vec", [Argument::Type(item)]) => Self::Vec(part(item)),
            ("Box", [Argument::Type(inner)]) => match bare(inner) {
                Type::Slice(slice) => Self::BoxedSlice(part(&slice.elem)),
                _ => Self::Box(part(inner)),
            },
            (_, [Argument::Type(key), ..]) if is_table("Set") => table(key, None),
            (_, [Argument::Type(key), Argument::Type(value), ..]) if is_table("Map") => {
                table(key, Some(value))
            }
            ("Result", [Argument::Type(ok), Argument::Type(error)]) => {
                Self::Result(part(ok), part(error))
            }
            _ => Self::Borrowed(ty),
        }
    }

    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Plain(_))
    }

    /// This shape and all within it, from left to right.
    pub fn parts(&self) -> Vec<&Self> {
        let within: Vec<&Self> = match self {
            Self::Plain(_) | Self::Handle(_) | Self::Borrowed(_) => Vec::new(),
            Self::Option(it) | Self::Vec(it) | Self::Box(it) | Self::BoxedSlice(it) => vec![it],
            Self::Result(ok, error) => vec![ok, error],
            Self::Tuple(parts) | Self::Table(Table { parts, .. }) => parts.iter().collect(),
        };
        let within = within.into_iter().flat_map(Self::parts);
        std::iter::once(self).chain(within).collect()
    }

    /// Whether it is a list, a set or a map with handles in it.
    pub fn is_container(&self) -> bool {
        matches!(self, Self::Vec(_) | Self::BoxedSlice(_) | Self::Table(_))
    }

    /// Whether its name shows that it is a handle. Other handles look like any type with a lifetime.
    pub fn is_surely_a_handle(&self) -> bool {
        let is_named = |path: &Path| {
            let name = path.segments.last().map(|last| last.ident.to_string());
            name.is_some_and(|name| name == "Self" || name.ends_with("Ref"))
        };
        matches!(self, Self::Handle(ty) if matches!(bare(ty), Type::Path(ty) if is_named(&ty.path)))
    }
}

impl<'a> Passing<'a> {
    pub fn of(ty: &'a Type) -> Self {
        match bare(ty) {
            Type::Reference(reference)
                if reference.mutability.is_none() && borrows_itself(reference) =>
            {
                match bare(&reference.elem) {
                    Type::Path(path) if path.path.is_ident("str") => Self::Str,
                    Type::Slice(slice) => Self::Slice(&slice.elem),
                    _ => Self::Reference(&reference.elem),
                }
            }
            _ => Self::Value(ty),
        }
    }

    pub fn shape(&self) -> Option<Shape<'a>> {
        match self {
            Self::Str => None,
            Self::Slice(ty) | Self::Reference(ty) | Self::Value(ty) => Some(Shape::of(ty)),
        }
    }
}

/// What a container or an `impl Iterator<Item = T>` yields, as far as the name tells.
pub fn item_of(ty: &Type) -> Option<Type> {
    let path = match bare(ty) {
        Type::Array(array) => return Some((*array.elem).clone()),
        Type::Slice(slice) => return Some((*slice.elem).clone()),
        Type::ImplTrait(opaque) => {
            let mut arguments = opaque.bounds.iter().flat_map(|bound| match bound {
                TypeParamBound::Trait(bound) => last_arguments(&bound.path),
                _ => Vec::new(),
            });
            return arguments.find_map(|argument| match argument {
                GenericArgument::AssocType(it) if it.ident == "Item" => Some(it.ty.clone()),
                _ => None,
            });
        }
        Type::Path(path) => &path.path,
        _ => return None,
    };
    let name = path.segments.last()?.ident.to_string();
    use GenericArgument::Type as Of;
    match (name.as_str(), last_arguments(path).as_slice()) {
        ("Box", [Of(slice)]) => item_of(slice),
        ("Option" | "Vec" | "VecDeque", [Of(item)]) => Some(item.clone()),
        (_, [Of(item), ..]) if name.ends_with("Set") => Some(item.clone()),
        (_, [Of(key), Of(value), ..]) if name.ends_with("Map") => {
            Some(syn::parse_quote!((#key, #value)))
        }
        _ => None,
    }
}

fn last_arguments(path: &Path) -> Vec<&GenericArgument> {
    match path.segments.last().map(|last| &last.arguments) {
        Some(PathArguments::AngleBracketed(arguments)) => arguments.args.iter().collect(),
        _ => Vec::new(),
    }
}

/// `handle` without its lifetime. That of a generic node keeps its other arguments.
pub fn without_lifetime(mut handle: Path) -> Path {
    let is_kept = |it: &&GenericArgument| !matches!(it, GenericArgument::Lifetime(_));
    let kept: Vec<_> = last_arguments(&handle)
        .into_iter()
        .filter(is_kept)
        .collect();
    let arguments = match kept.is_empty() {
        true => PathArguments::None,
        false => PathArguments::AngleBracketed(syn::parse_quote!(<#(#kept),*>)),
    };
    if let Some(last) = handle.segments.last_mut() {
        last.arguments = arguments;
    }
    handle
}

/// `handle<'a>`, which messages underline as they would `handle`.
pub fn handle_with(handle: &Path, lifetime: &Lifetime) -> Type {
    let (others, mut handle) = (last_arguments(handle), handle.clone());
    // Built and not parsed, since a path such as `self` cannot be read with arguments.
    if let Some(last) = handle.segments.last_mut() {
        let end = last.ident.span();
        let arguments = syn::parse_quote_spanned!(end=> <#lifetime #(, #others)*>);
        last.arguments = PathArguments::AngleBracketed(arguments);
    }
    Type::Path(syn::TypePath {
        attrs: Vec::new(),
        qself: None,
        path: handle,
    })
}

/// `ty` without parentheses, or the invisible ones of a `macro_rules!`.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

fn borrows_itself(reference: &syn::TypeReference) -> bool {
    (reference.lifetime.as_ref()).is_none_or(|lifetime| lifetime.ident != "static")
}

/// Whether `ty` mentions `Self`, or a lifetime other than `'static`.
fn borrows(ty: &Type) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_lifetime(&mut self, lifetime: &Lifetime) {
            self.0 |= lifetime.ident != "static";
        }
        fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
            self.0 |= borrows_itself(reference);
            visit::visit_type_reference(self, reference);
        }
        fn visit_ident(&mut self, ident: &syn::Ident) {
            self.0 |= ident == "Self";
        }
        // Lifetimes in the signatures of `fn(&str)` and `Fn(&str)` are their own.
        fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
        fn visit_parenthesized_generic_arguments(
            &mut self,
            _: &syn::ParenthesizedGenericArguments,
        ) {
        }
    }
    let mut search = Search(false);
    search.visit_type(ty);
    search.0
}

/// `ty` with `lifetime` in each of its handles and references.
pub fn with_lifetime(ty: &Type, lifetime: &Lifetime) -> Type {
    struct Replace<'a>(&'a Lifetime);
    impl VisitMut for Replace<'_> {
        fn visit_generic_argument_mut(&mut self, argument: &mut GenericArgument) {
            match argument {
                GenericArgument::Lifetime(old) if old.ident != "static" => *old = self.0.clone(),
                _ => visit_mut::visit_generic_argument_mut(self, argument),
            }
        }
        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            if borrows_itself(reference) {
                reference.lifetime = Some(self.0.clone());
            }
            visit_mut::visit_type_reference_mut(self, reference);
        }
        fn visit_type_param_bound_mut(&mut self, bound: &mut TypeParamBound) {
            match bound {
                TypeParamBound::Lifetime(old) if old.ident != "static" => *old = self.0.clone(),
                _ => visit_mut::visit_type_param_bound_mut(self, bound),
            }
        }
        fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
        fn visit_parenthesized_generic_arguments_mut(
            &mut self,
            _: &mut syn::ParenthesizedGenericArguments,
        ) {
        }
    }
    let mut ty = ty.clone();
    Replace(lifetime).visit_type_mut(&mut ty);
    ty
}

/// `ty` with `self_ty` for `Self`.
pub fn with_self(ty: &Type, self_ty: &Type) -> Type {
    struct Replace<'a>(&'a Type);
    impl VisitMut for Replace<'_> {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::Path(path) if path.path.is_ident("Self") => *ty = self.0.clone(),
                _ => visit_mut::visit_type_mut(self, ty),
            }
        }
    }
    let mut ty = ty.clone();
    Replace(self_ty).visit_type_mut(&mut ty);
    ty
}
