//! What can be told from an `on` pattern without knowing its type.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Ident, Member, Pat, Path, Token};

/// One side of an or-pattern, or the whole of another.
pub struct Alternative<'a> {
    /// `None` if it is not written as a variant.
    pub variant: Option<String>,
    pub fields: Vec<(Position, &'a Pat)>,
}

/// Which field of a variant a part of its pattern is for.
#[derive(Clone, PartialEq, Eq)]
pub enum Position {
    /// A name, or a number in a tuple variant.
    Named(String),
    /// After `..`, where the last is 0.
    FromEnd(usize),
}

pub fn alternatives(pattern: &Pat) -> Vec<Alternative<'_>> {
    let last = |path: &Path| Some(path.segments.last()?.ident.unraw().to_string());
    let (variant, fields) = match pattern {
        Pat::Or(or) => return or.cases.iter().flat_map(alternatives).collect(),
        Pat::Paren(paren) => return alternatives(&paren.pat),
        Pat::Ident(name) => match &name.subpat {
            Some((_, inner)) => return alternatives(inner),
            None => (
                (!is_binding(&name.ident)).then(|| name.ident.to_string()),
                Vec::new(),
            ),
        },
        Pat::Path(unit) => (last(&unit.path), Vec::new()),
        Pat::Struct(record) => {
            let fields = record.fields.iter().map(|field| {
                let name = match &field.member {
                    Member::Named(ident) => ident.unraw().to_string(),
                    Member::Unnamed(index) => index.index.to_string(),
                };
                (Position::Named(name), &*field.pat)
            });
            (last(&record.path), fields.collect())
        }
        Pat::TupleStruct(tuple) => (last(&tuple.path), positions(&tuple.elems)),
        Pat::Tuple(tuple) => (None, positions(&tuple.elems)),
        _ => (None, Vec::new()),
    };
    vec![Alternative { variant, fields }]
}

fn positions(parts: &Punctuated<Pat, Token![,]>) -> Vec<(Position, &Pat)> {
    let rest = parts.iter().position(|part| matches!(part, Pat::Rest(_)));
    let position = |place: usize| match rest {
        Some(rest) if place > rest => Position::FromEnd(parts.len() - 1 - place),
        _ => Position::Named(place.to_string()),
    };
    (0..parts.len()).map(position).zip(parts).collect()
}

impl Alternative<'_> {
    /// Whether every node of the variant surely matches.
    pub fn is_total(&self) -> bool {
        let always_matches = |part: &Pat| match part {
            Pat::Wild(_) | Pat::Rest(_) => true,
            Pat::Ident(name) => name.subpat.is_none() && is_binding(&name.ident),
            _ => false,
        };
        self.variant.is_some() && self.fields.iter().all(|(_, part)| always_matches(part))
    }

    /// The variant and the field that `binding` stands for.
    pub fn field_of(&self, binding: &Ident) -> Option<(String, Position)> {
        let mut fields = self.fields.iter();
        let (position, _) = fields.find(|(_, part)| bindings(part).contains(&binding))?;
        Some((self.variant.clone()?, position.clone()))
    }
}

/// Only name resolution can tell `None` or `MAX` from a new variable, so this goes by convention.
pub(super) fn is_binding(name: &Ident) -> bool {
    !name.unraw().to_string().starts_with(char::is_uppercase)
}

/// The variables that `pattern` binds, each once.
pub fn bindings(pattern: &Pat) -> Vec<&Ident> {
    struct Search<'a>(Vec<&'a Ident>);
    impl<'a> Visit<'a> for Search<'a> {
        fn visit_pat_ident(&mut self, name: &'a syn::PatIdent) {
            if is_binding(&name.ident) && !self.0.contains(&&name.ident) {
                self.0.push(&name.ident);
            }
            visit::visit_pat_ident(self, name);
        }
    }
    let mut search = Search(Vec::new());
    search.visit_pat(pattern);
    search.0
}

/// The first place where `tokens` may use the variable `name`.
pub fn mention(tokens: TokenStream, name: &str) -> Option<Ident> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Ident(ident) if ident == name => Some(ident),
        TokenTree::Group(group) => mention(group.stream(), name),
        _ => None,
    })
}

/// The first place where `code` surely uses the variable `name`, which it does not bind itself.
pub fn free_use<'a>(code: &'a Expr, name: &Ident) -> Option<&'a Ident> {
    struct Search<'a, 'n> {
        name: &'n Ident,
        used: Option<&'a Ident>,
        is_bound: bool,
    }
    impl<'a> Visit<'a> for Search<'a, '_> {
        fn visit_expr_path(&mut self, path: &'a syn::ExprPath) {
            self.used = self
                .used
                .or(path.path.get_ident().filter(|it| *it == self.name));
        }
        fn visit_pat_ident(&mut self, binding: &'a syn::PatIdent) {
            self.is_bound |= binding.ident == *self.name;
            visit::visit_pat_ident(self, binding);
        }
    }
    let mut search = Search {
        name,
        used: None,
        is_bound: false,
    };
    search.visit_expr(code);
    search.used.filter(|_| !search.is_bound)
}
