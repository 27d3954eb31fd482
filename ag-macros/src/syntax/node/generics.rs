//! The parameters of a node type, and where its fields mention them.

use super::{FieldKind, Node};
use crate::syntax::bare;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericParam, Ident, Lifetime, Type, WherePredicate, parse_quote};

impl Node {
    /// Whether it has a node type for each choice of its parameters. Lifetimes do not count.
    pub fn is_generic(&self) -> bool {
        self.parameters().next().is_some()
    }

    /// The names of its type and const parameters.
    pub fn parameters(&self) -> impl Iterator<Item = &Ident> {
        self.generics.params.iter().filter_map(|it| match it {
            GenericParam::Type(it) => Some(&it.ident),
            GenericParam::Const(it) => Some(&it.ident),
            GenericParam::Lifetime(_) => None,
        })
    }

    /// The type parameters that stand for tokens, and those that stand for other fields.
    pub fn token_and_field_parameters(&self) -> (Vec<&Ident>, Vec<&Ident>) {
        let marked = self.fields().filter(|it| it.kind != FieldKind::Plain);
        let tokens = Vec::from_iter(
            (marked.map(|it| &it.ty)).chain(self.options.declared.iter().map(|(ty, _)| ty)),
        );
        let names = self.generics.type_params().map(|it| &it.ident);
        names.partition(|name| tokens.iter().any(|ty| mentions(ty, name)))
    }

    pub fn mentions_a_parameter(&self, ty: &Type) -> bool {
        self.parameters().any(|name| mentions(ty, name))
    }

    /// The type with its parameters, as in `Term<'src, T>`.
    pub fn own_type(&self) -> Type {
        let (ident, (_, arguments, _)) = (&self.ident, self.generics.split_for_impl());
        parse_quote!(#ident #arguments)
    }

    /// The user's bounds on types, wherever they are written.
    pub fn bounds(&self) -> Vec<WherePredicate> {
        let inline = self
            .generics
            .type_params()
            .filter(|it| !it.bounds.is_empty());
        let inline = inline.map(|it| {
            let (name, bounds) = (&it.ident, &it.bounds);
            parse_quote!(#name: #bounds)
        });
        let clause = self.generics.where_clause.iter();
        (inline.chain(clause.flat_map(|it| it.predicates.iter().cloned()))).collect()
    }

    /// Puts `'static` for the node's lifetimes, and `types(T)` for each `T` where it gives one.
    pub fn loading<'a>(&'a self, types: &'a dyn Fn(&Ident) -> Option<Type>) -> impl VisitMut + 'a {
        Loading { node: self, types }
    }

    /// `ty` as it is in a tree: with `'static` for the node's lifetimes.
    pub fn loaded(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        self.loading(&|_| None).visit_type_mut(&mut ty);
        ty
    }

    pub fn borrows(&self, ty: &Type) -> bool {
        text(&self.loaded(ty)) != text(ty)
    }
}

struct Loading<'a> {
    node: &'a Node,
    types: &'a dyn Fn(&Ident) -> Option<Type>,
}

impl VisitMut for Loading<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if (self.node.generics.lifetimes()).any(|it| it.lifetime == *lifetime) {
            *lifetime = Lifetime::new("'static", Span::call_site().located_at(lifetime.span()));
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        let name = match &*ty {
            Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
            _ => None,
        };
        match name.and_then(self.types) {
            Some(replacement) => *ty = replacement,
            None => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// Types with one text are one type.
pub(super) fn text(ty: &Type) -> String {
    bare(ty).to_token_stream().to_string()
}

fn mentions(ty: &Type, name: &Ident) -> bool {
    fn search(tokens: TokenStream, name: &Ident) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(word) => word == *name,
            TokenTree::Group(group) => search(group.stream(), name),
            _ => false,
        })
    }
    search(ty.to_token_stream(), name)
}
