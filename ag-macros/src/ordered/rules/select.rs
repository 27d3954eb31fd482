//! Which equations apply in one production, by the same ranking as on demand.

use std::cmp::Reverse;

use syn::ext::IdentExt;
use syn::{Error, Ident, Result};

use super::Coverage;
use crate::ordered::catalog::{Catalog, Definition, FieldId, ProductionId};
use crate::ordered::trace::{Matches, Site, Source, are_disjoint, is_within, match_view};
use crate::syntax::Children;

struct Candidate<'m> {
    definition: Definition<'m>,
    matches: Matches,
    /// The least wins: one with `on` or `when`, and then one that names the child.
    rank: (bool, bool),
}

/// The equations for `target` that can apply, best first.
pub fn equations<'m>(
    catalog: &'m Catalog<'m>,
    production: ProductionId,
    target: Source,
) -> Result<(Vec<Definition<'m>>, Coverage)> {
    let site = Site {
        catalog,
        production,
        present: target.child,
    };
    let ty = catalog.productions[production].ty;
    let mut candidates = Vec::new();
    for &definition in catalog.equations(ty, target.attribute) {
        candidates.extend(candidate(site, definition)?);
    }
    candidates.sort_by_key(|it| it.rank);

    let mut chosen = Vec::new();
    for peers in candidates.chunk_by_mut(|a, b| a.rank == b.rank) {
        if peers.len() > 1 {
            none_tie(site, target, peers)?;
            // One that beats another also beats all that the other does.
            let all: Vec<_> = peers.iter().map(|it| it.definition).collect();
            let beaten = |it: Definition<'_>| all.iter().filter(|&&other| beats(it, other)).count();
            peers.sort_by_cached_key(|it| Reverse(beaten(it.definition)));
        }
        for candidate in peers {
            chosen.push(candidate.definition);
            if candidate.matches == Matches::Always {
                return Ok((chosen, Coverage::Total));
            }
        }
    }
    if target.child.is_some() {
        return Ok((chosen, Coverage::OrCopy));
    }

    let attribute = &catalog.attributes[target.attribute];
    let may_forward = attribute.is_open && catalog.types[ty].forwards > 0;
    if attribute.has_body() && !may_forward {
        chosen.push(attribute.definition);
        return Ok((chosen, Coverage::Total));
    }
    let (name, node) = (attribute.ident(), catalog.production_name(production));
    let message = if may_forward {
        format!(
            "`{node}` may take `{name}` from its `#[forward]`, whose nodes have no place in a \
             fixed order; give it an `#[eq]`"
        )
    } else if chosen.is_empty() {
        format!("`{node}` has no equation for `{name}`; give it an `#[eq]`, or give this a body")
    } else if chosen.last().is_some_and(|it| it.when().is_some()) {
        format!(
            "`{node}` has no equation for `{name}` where its `when` is false; give it an `#[eq]` \
             without one, or give this a body"
        )
    } else {
        return Ok((chosen, Coverage::Patterns));
    };
    Err(Error::new(name.span(), message))
}

fn candidate<'m>(site: Site<'_>, definition: Definition<'m>) -> Result<Option<Candidate<'m>>> {
    let (matches, bindings) = match definition.on() {
        Some(on) => match_view(site, on)?,
        None => (Matches::Always, Vec::new()),
    };
    let children = definition.equation().and_then(|it| it.children.as_ref());
    let (is_named, covers) = match (children, site.present) {
        (Some(Children::Named(names)), Some(field)) => {
            let is_field = |name| names_field(site, &bindings, name, field);
            (true, names.iter().any(is_field))
        }
        _ => (false, true),
    };
    Ok((covers && matches > Matches::Never).then_some(Candidate {
        definition,
        matches: definition.when().map_or(matches, |_| Matches::Maybe),
        rank: (
            definition.on().is_none() && definition.when().is_none(),
            !is_named,
        ),
    }))
}

/// Whether `first` wins over `second`, which has its rank, where both apply.
fn beats(first: Definition<'_>, second: Definition<'_>) -> bool {
    let is_within = |inner: Definition<'_>, outer: Definition<'_>| {
        outer.when().is_none() && is_within(inner.on(), outer.on())
    };
    is_within(first, second) && !is_within(second, first)
}

fn names_field(site: Site<'_>, bound: &[(Ident, FieldId)], name: &Ident, field: FieldId) -> bool {
    match site.catalog.productions[site.production].variant.ident {
        Some(_) => bound.iter().any(|it| it.0 == *name && it.1 == field),
        None => name.unraw() == site.catalog.field_name(site.production, field),
    }
}

fn none_tie(site: Site<'_>, target: Source, peers: &[Candidate<'_>]) -> Result<()> {
    for (place, second) in peers.iter().map(|it| it.definition).enumerate() {
        for first in peers[..place].iter().map(|it| it.definition) {
            if (first.on().zip(second.on())).is_some_and(|(a, b)| are_disjoint(a, b))
                || beats(first, second)
                || beats(second, first)
            {
                continue;
            }
            let message = format!(
                "two equations may give `{}` in `{}`, and neither wins; merge them, or tell them \
                 apart by variants or literals in `on`",
                (site.catalog).read_name(site.production, target.child, target.attribute),
                site.catalog.production_name(site.production),
            );
            let mut error = Error::new(second.span(), message);
            error.combine(Error::new(first.span(), "this is the other equation"));
            return Err(error);
        }
    }
    Ok(())
}
