//! Which equations of an inherited attribute cover which children.

use super::builder::Builder;
use super::children::{resolve, unknown_child};
use super::choice::{Candidate, Candidates, candidates};
use super::declaration::{Applies, Equation};
use crate::error::Error;
use crate::eval::{AnyRef, Catalog, Params};
use crate::tree::{Attachment, NodeType};

pub(crate) struct Coverage {
    /// `None` for a type with no equations.
    by_type: Vec<Option<OfType>>,
    /// By type: a root type, and the equation there that decides for all loaded nodes of the type.
    pub(super) from_root: Vec<Option<(u16, u16)>>,
}

struct OfType {
    fields: Vec<Candidates>,
    /// By variant: for the higher-order attributes that an equation names, then for all others.
    higher_order: Vec<Vec<(Option<u16>, Candidates)>>,
}

impl Coverage {
    pub(super) fn new<P: Params, B>(
        builder: &Builder,
        equations: &[Equation<P, B>],
    ) -> Result<Self, Error> {
        let of_type = |node_type: &&'static NodeType| {
            let has_any = equations
                .iter()
                .any(|equation| equation.site.belongs_to(node_type));
            has_any
                .then(|| OfType::new(builder, equations, node_type))
                .transpose()
        };
        let mut coverage = Self {
            by_type: builder
                .catalog
                .types
                .iter()
                .map(of_type)
                .collect::<Result<_, _>>()?,
            from_root: Vec::new(),
        };
        let is_shared = |number: u16| !runs_per_child(&equations[usize::from(number)]);
        coverage.from_root = coverage.find_root_equations(&builder.catalog, is_shared);
        Ok(coverage)
    }

    /// The equations for a child that hangs like this under a node of this type and variant.
    #[inline]
    pub(crate) fn of(
        &self,
        kind: u16,
        variant: impl FnOnce() -> usize,
        child: Attachment,
    ) -> &[Candidate] {
        let Some(of_type) = &self.by_type[usize::from(kind)] else {
            return &[];
        };
        match child {
            Attachment::Field(number) => &of_type.fields[usize::from(number)],
            Attachment::HigherOrder(number) => (of_type.higher_order[variant()].iter())
                .find(|(named, _)| named.is_none_or(|named| named == number))
                .map_or(&[], |(_, candidates)| candidates),
            Attachment::Root | Attachment::Replacement => &[],
        }
    }

    #[inline]
    pub(super) fn under(&self, parent: AnyRef<'_>, child: Attachment) -> &[Candidate] {
        self.of(
            parent.key.kind(),
            || parent.store().variant_number(parent.key),
            child,
        )
    }

    /// Values that the root hands to everyone are common, and need no walk.
    fn find_root_equations(
        &self,
        catalog: &Catalog,
        is_shared: impl Fn(u16) -> bool,
    ) -> Vec<Option<(u16, u16)>> {
        #[derive(Clone, Copy, PartialEq)]
        enum Above {
            Nothing,
            Only(u16, u16),
            Various,
        }
        let mut above = vec![Above::Nothing; catalog.types.len()];
        for (owner, of_type) in catalog.types.iter().zip(&self.by_type) {
            let fields = of_type
                .iter()
                .flat_map(|it| it.fields.iter().zip(owner.schema.fields));
            for (candidates, field) in fields {
                let from_here = match **candidates {
                    [
                        Candidate {
                            applies: Applies::Always,
                            number,
                            ..
                        },
                    ] if is_shared(number) => Above::Only(owner.kind(), number),
                    _ => Above::Various,
                };
                let mut pending = Vec::from_iter(field.kind.node_types());
                while let Some(below) = pending.pop() {
                    let old = &mut above[usize::from(below.kind())];
                    let new = if [Above::Nothing, from_here].contains(old) {
                        from_here
                    } else {
                        Above::Various
                    };
                    if std::mem::replace(old, new) != new {
                        pending.extend(below.schema.held_types());
                    }
                }
            }
        }
        let only = |above| match above {
            Above::Only(root, number) if !catalog.nests[usize::from(root)] => Some((root, number)),
            _ => None,
        };
        above.into_iter().map(only).collect()
    }
}

impl OfType {
    fn new<P: Params, B>(
        builder: &Builder,
        equations: &[Equation<P, B>],
        node_type: &NodeType,
    ) -> Result<Self, Error> {
        let mut named: Vec<(usize, Attachment)> = Vec::new();
        for (number, equation) in equations.iter().enumerate() {
            let children = equation
                .children
                .filter(|_| equation.site.belongs_to(node_type));
            for &child in children.into_iter().flatten() {
                match resolve(builder, node_type, child) {
                    Some(attachment) => named.push((number, attachment)),
                    // An equation for every node covers the children that each of them has.
                    None if (equation.site.owner)().is_none() => {}
                    None => return Err(unknown_child(equation.site, child)),
                }
            }
        }
        let covering = |variant: usize, child: Option<Attachment>| {
            candidates(equations, node_type, variant, |number| {
                equations[number].children.is_none()
                    || child.is_some_and(|it| named.contains(&(number, it)))
            })
        };
        let variants = node_type.schema.variants.iter().enumerate();
        let fields = (variants.clone())
            .flat_map(|(variant, it)| it.fields.clone().map(move |field| (variant, field)))
            .map(|(variant, field)| covering(variant, Some(Attachment::Field(field))));
        let numbers = named.iter().filter_map(|(_, child)| match child {
            Attachment::HigherOrder(number) => Some(Some(*number)),
            _ => None,
        });
        let higher_order = variants.map(|(variant, _)| {
            let entry = |number: Option<u16>| {
                (
                    number,
                    covering(variant, number.map(Attachment::HigherOrder)),
                )
            };
            numbers.clone().chain([None]).map(entry).collect()
        });
        Ok(Self {
            fields: fields.collect(),
            higher_order: higher_order.collect(),
        })
    }
}

/// Whether the equation is memoized at the child. A guarded one is, so that each run chooses anew, and never finds its guard false.
pub(super) fn runs_per_child<P: Params, B>(equation: &Equation<P, B>) -> bool {
    equation.indexed
        || equation.takes_child
        || equation.layer.is_some()
        || equation.site.is_guarded()
}
