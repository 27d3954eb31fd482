//! Least upper bounds, §4.10.4, and greatest lower bounds, §5.1.10.

use super::{known::Known, ty::Type};
use crate::syntax::{ClassRef, ProgramRef};

/// How deep the type arguments of a least upper bound go. The exact one may be infinite.
const DEPTH: usize = 2;

pub(crate) fn lub<'t>(types: &[Type<'t>], program: ProgramRef<'t>) -> Type<'t> {
    lub_within(types, program, DEPTH)
}

fn lub_within<'t>(types: &[Type<'t>], program: ProgramRef<'t>, depth: usize) -> Type<'t> {
    let types: Vec<&Type<'t>> = types.iter().filter(|it| **it != Type::Null).collect();
    if types.iter().any(|it| it.is_unknown() || !it.is_reference()) {
        return Type::Unknown;
    }
    let Some(first) = types.first() else {
        return Type::Null;
    };
    if let Some(greatest) =
        types.iter().find(|upper| types.iter().all(|it| it.is_subtype_of(upper)))
    {
        return (*greatest).clone();
    }
    let components: Option<Vec<_>> =
        types.iter().map(|it| it.component().filter(Type::is_reference)).collect();
    if let Some(components) = components {
        return lub_within(&components, program, depth).array(1);
    }
    let mut variables =
        std::iter::successors(Some((*first).clone()), |it| it.upper_bounds().into_iter().next());
    if let Some(shared) =
        variables.find(|upper| upper.has_bounds() && types.iter().all(|it| it.is_subtype_of(upper)))
    {
        return shared;
    }

    let mut shared = erased_supertypes(first, program);
    shared.retain(|&class| types.iter().all(|it| it.as_super(class).is_some()));
    let is_minimal =
        |class: &ClassRef<'t>| !shared.iter().any(|it| it != class && it.is_subclass_of(*class));
    let mut minimal: Vec<ClassRef<'t>> = shared.iter().copied().filter(is_minimal).collect();
    minimal.sort_by_key(|it| it.is_interface());
    let parameterized = minimal.into_iter().map(|class| {
        let each = types.iter().filter_map(|it| {
            if it.class() == Some(class) { Some((*it).clone()) } else { it.as_super(class) }
        });
        let least = each.reduce(|left, right| {
            let pairs = left.arguments().iter().zip(right.arguments());
            Type::Class(
                class,
                pairs.map(|(left, right)| least_containing(left, right, program, depth)).collect(),
            )
        });
        least.unwrap_or(Type::Unknown)
    });
    match parameterized.collect::<Vec<_>>() {
        parts if parts.is_empty() => Type::Unknown,
        parts => Type::intersection(parts),
    }
}

fn erased_supertypes<'t>(ty: &Type<'t>, program: ProgramRef<'t>) -> Vec<ClassRef<'t>> {
    let mut classes = Vec::new();
    for bound in ty.concrete_bounds() {
        let own = match bound.class() {
            Some(class) => class.lineage().iter().collect(),
            None => Vec::from_iter(
                [Known::Object, Known::Serializable, Known::Cloneable]
                    .into_iter()
                    .filter_map(|it| program.known_class(it)),
            ),
        };
        let new: Vec<_> = own.into_iter().filter(|it| !classes.contains(it)).collect();
        classes.extend(new);
    }
    classes
}

/// The least type argument that contains both.
fn least_containing<'t>(
    left: &Type<'t>,
    right: &Type<'t>,
    program: ProgramRef<'t>,
    depth: usize,
) -> Type<'t> {
    let upper = |argument: &Type<'t>| match argument {
        Type::Extends(bound) => Some((**bound).clone()),
        Type::Unbounded | Type::Super(_) => None,
        _ => Some(argument.clone()),
    };
    match (left, right) {
        _ if left.is_same_as(right) => left.clone(),
        (Type::Super(lower), other) | (other, Type::Super(lower)) => {
            let other = if let Type::Super(bound) = other { bound } else { other };
            match () {
                () if other.is_wildcard() => Type::Unbounded,
                () if lower.is_subtype_of(other) => Type::Super(lower.clone()),
                () if other.is_subtype_of(lower) => Type::Super(Box::new(other.clone())),
                () => Type::Unbounded,
            }
        }
        _ => match upper(left).zip(upper(right)) {
            Some((left, right)) if depth > 0 => {
                match lub_within(&[left, right], program, depth - 1) {
                    bound if bound.is_object() => Type::Unbounded,
                    bound => Type::Extends(Box::new(bound)),
                }
            }
            _ => Type::Unbounded,
        },
    }
}

/// `None` if no type can be a subtype of all, and if there are none.
pub(crate) fn glb<'t>(types: &[Type<'t>]) -> Option<Type<'t>> {
    let mut least: Vec<Type<'t>> = Vec::new();
    let parts = types.iter().flat_map(|it| {
        if let Type::Intersection(parts) = it { parts } else { std::slice::from_ref(it) }
    });
    for part in parts {
        if part.is_unknown() {
            return Some(Type::Unknown);
        }
        if !least.iter().any(|it| it.is_subtype_of(part)) {
            least.retain(|it| !part.is_subtype_of(it));
            least.push(part.clone());
        }
    }
    let is_interface = |ty: &Type<'t>| ty.class().is_some_and(ClassRef::is_interface);
    least.sort_by_key(is_interface);
    let classes: Vec<ClassRef<'t>> =
        least.iter().filter_map(Type::class).filter(|it| !it.is_interface()).collect();
    let is_one_line = classes
        .iter()
        .all(|one| classes.iter().all(|it| it.is_subclass_of(*one) || one.is_subclass_of(*it)));
    (is_one_line && !least.is_empty()).then(|| Type::intersection(least))
}
