//! Matches patterns against what is known of a value.

use syn::punctuated::Punctuated;
use syn::{Error, Ident, Pat, PatIdent, Path, Result, Token, Type};

use super::value::{Nodes, Place, Value};
use crate::ordered::catalog::{Catalog, FieldId, ProductionId, is_scalar};
use crate::syntax::bare;

/// Whether a pattern matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Matches {
    Never,
    Maybe,
    Always,
}

pub type Bindings = Vec<(Ident, Value)>;

/// Where an equation runs.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub catalog: &'a Catalog<'a>,
    pub production: ProductionId,
    /// An optional child that is known to be there. Only for an `on`, which has the field itself.
    pub present: Option<FieldId>,
}

impl Site<'_> {
    pub fn this(self) -> Nodes {
        Nodes::at(self.catalog.productions[self.production].ty, Place::This)
    }

    /// What is left of `value` where it is known to have the type `ty`.
    pub fn narrow(self, value: Value, ty: &Type) -> Value {
        match (bare(ty), &value) {
            (Type::Reference(it), _) => self.narrow(value, &it.elem),
            (Type::Path(it), Value::Vague(_)) if let Some(last) = it.path.segments.last() => {
                match self.catalog.type_with_handle(&last.ident) {
                    Some(ty) => value.of_type(ty),
                    None if is_scalar(&last.ident) => Value::Data,
                    None => value,
                }
            }
            _ => value,
        }
    }

    /// Adds the variables of `pat` to `bindings`; they mean nothing if it never matches.
    pub fn bind(self, pat: &Pat, value: Value, bindings: &mut Bindings) -> Result<Matches> {
        match pat {
            _ if value == Value::Never => Ok(Matches::Never),
            Pat::Wild(_) | Pat::Rest(_) => Ok(Matches::Always),
            Pat::Lit(_) | Pat::Range(_) | Pat::Const(_) => Ok(Matches::Maybe),
            Pat::Paren(it) => self.bind(&it.pat, value, bindings),
            Pat::Reference(it) => self.bind(&it.pat, value, bindings),
            Pat::Type(it) => self.bind(&it.pat, self.narrow(value, &it.ty), bindings),
            Pat::Ident(it) => self.name(it, value, bindings),
            Pat::Or(it) => self.either(&it.cases, &value, bindings),
            Pat::Path(it) => self.variant(&it.path, value, bindings, |_| Vec::new()),
            Pat::TupleStruct(it) => self.variant(&it.path, value, bindings, |fields| {
                positional(&it.elems, fields.map_or(it.elems.len(), <[_]>::len))
            }),
            Pat::Struct(it) => self.variant(&it.path, value, bindings, |fields| {
                let place = |member: &syn::Member| match fields {
                    Some(fields) => fields.iter().position(|field| field.member == *member),
                    None => Some(0),
                };
                let parts = it.fields.iter();
                parts.map(|it| (place(&it.member), &*it.pat)).collect()
            }),
            Pat::Tuple(it) => {
                let parts = match value {
                    Value::Tuple(parts) => parts,
                    _ => vec![value.derived(); it.elems.len()],
                };
                let part = |place: usize| parts[place].clone();
                self.all(positional(&it.elems, parts.len()), part, bindings)
            }
            Pat::Slice(it) => {
                let item = value.item();
                for element in &it.elems {
                    let is_rest = matches!(element, Pat::Ident(it)
                        if it.subpat.as_ref().is_some_and(|it| matches!(*it.1, Pat::Rest(_))));
                    let part = item.clone();
                    let part = if is_rest { part.in_items() } else { part };
                    self.bind(element, part, bindings)?;
                }
                Ok(Matches::Maybe)
            }
            _ if value.surely_holds_nodes() => {
                let message = "`#[ordered]` cannot follow nodes through this pattern; write it out";
                Err(Error::new_spanned(pat, message))
            }
            _ => Ok(Matches::Maybe),
        }
    }

    fn name(self, pat: &PatIdent, value: Value, bindings: &mut Bindings) -> Result<Matches> {
        // By convention, this is a constant or a variant and not a new variable.
        let is_constant = pat.ident.to_string().starts_with(char::is_uppercase);
        if is_constant && pat.subpat.is_none() {
            return self.variant(&pat.ident.clone().into(), value, bindings, |_| Vec::new());
        }
        let matches = match &pat.subpat {
            Some((_, inner)) => self.bind(inner, value.clone(), bindings)?,
            None => Matches::Always,
        };
        let value = match pat.mutability {
            Some(_) => value.mutable(),
            None => value,
        };
        bindings.push((pat.ident.clone(), value));
        Ok(matches)
    }

    fn either(
        self,
        cases: &Punctuated<Pat, Token![|]>,
        value: &Value,
        bindings: &mut Bindings,
    ) -> Result<Matches> {
        let (mut best, mut joined) = (Matches::Never, Bindings::new());
        for case in cases {
            let mut own = Bindings::new();
            let matches = self.bind(case, value.clone(), &mut own)?;
            best = best.max(matches);
            for (name, value) in own.into_iter().filter(|_| matches > Matches::Never) {
                match joined.iter_mut().find(|(other, _)| *other == name) {
                    Some((_, old)) => *old = value.join(old.clone()),
                    None => joined.push((name, value)),
                }
            }
        }
        bindings.extend(joined);
        Ok(best)
    }

    /// `parts` gives each inner pattern with its field, given the fields if they are known.
    fn variant<'p>(
        self,
        path: &Path,
        value: Value,
        bindings: &mut Bindings,
        parts: impl Fn(Option<&[crate::syntax::Field]>) -> Vec<(Option<usize>, &'p Pat)>,
    ) -> Result<Matches> {
        let name = path.segments.last().map(|last| &last.ident);
        let is = |word: &str| name.is_some_and(|name| name == word);
        let productions = &self.catalog.productions;
        let named = |nodes: &Nodes| {
            let variants = &self.catalog.types[nodes.ty].variants;
            variants.get(&name?.to_string()).copied()
        };
        match value {
            Value::View(nodes) => {
                let production = named(&nodes).ok_or_else(|| self.no_variant(path, &nodes))?;
                let bound = match (nodes.is_this(), production == self.production) {
                    (true, false) => return Ok(Matches::Never),
                    (true, true) => Matches::Always,
                    (false, _) => Matches::Maybe,
                };
                let parts = parts(Some(&productions[production].variant.fields));
                let field = |field| nodes.field(self.catalog, production, field);
                Ok(self.all(parts, field, bindings)?.min(bound))
            }
            Value::Option(inner) if is("Some") || is("None") => {
                let is_present = self.present.is_some_and(|it| inner.children() == [it]);
                let bound = match (is_present, is("Some")) {
                    (true, true) => Matches::Always,
                    (true, false) => Matches::Never,
                    (false, _) => Matches::Maybe,
                };
                let inner = self.all(parts(None), |_| (*inner).clone(), bindings)?;
                Ok(inner.min(bound))
            }
            Value::Option(_) if is("Err") => self.maybe(parts(None), |_| Value::Data, bindings),
            _ if is("Some") || is("Ok") => {
                self.maybe(parts(None), |_| value.clone().item(), bindings)
            }
            _ => {
                let owner = path.segments.iter().nth_back(1).map(|it| &it.ident);
                let view = value.parts().iter().find_map(|part| match part {
                    Value::View(nodes) => {
                        let view = self.catalog.types[nodes.ty].node.view();
                        (owner.is_none_or(|it| *it == view)).then_some((nodes, named(nodes)?))
                    }
                    _ => None,
                });
                let Some((nodes, production)) = view else {
                    return self.maybe(parts(None), |_| value.clone().derived(), bindings);
                };
                let field = |field| match nodes.is_this() && production != self.production {
                    true => Value::Data,
                    false => nodes.field(self.catalog, production, field).vague(),
                };
                self.maybe(
                    parts(Some(&productions[production].variant.fields)),
                    field,
                    bindings,
                )
            }
        }
    }

    fn maybe(
        self,
        parts: Vec<(Option<usize>, &Pat)>,
        value: impl Fn(usize) -> Value,
        bindings: &mut Bindings,
    ) -> Result<Matches> {
        Ok(self.all(parts, value, bindings)?.min(Matches::Maybe))
    }

    fn all(
        self,
        parts: Vec<(Option<usize>, &Pat)>,
        value: impl Fn(usize) -> Value,
        bindings: &mut Bindings,
    ) -> Result<Matches> {
        let mut matches = Matches::Always;
        for (place, pat) in parts {
            let value = place.map_or(Value::Data, &value);
            matches = matches.min(self.bind(pat, value, bindings)?);
        }
        Ok(matches)
    }

    fn no_variant(self, path: &Path, nodes: &Nodes) -> Error {
        let ty = self.catalog.type_name(nodes.ty);
        let message = format!("`{ty}` has no variant of this name; write it as it is declared");
        Error::new_spanned(path, message)
    }
}

/// Pairs the patterns around a `..` with their places among `len`, where they have one.
pub(super) fn positional(
    pats: &Punctuated<Pat, Token![,]>,
    len: usize,
) -> Vec<(Option<usize>, &Pat)> {
    let rest = pats.iter().position(|pat| matches!(pat, Pat::Rest(_)));
    let place = |index: usize| match rest {
        Some(rest) if index > rest => (len + index).checked_sub(pats.len()),
        _ => Some(index).filter(|&index| index < len),
    };
    let pats = pats.iter().enumerate();
    pats.map(|(index, pat)| (place(index), pat)).collect()
}
