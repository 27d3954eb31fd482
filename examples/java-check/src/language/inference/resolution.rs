//! Resolution, §18.4: proper types for inference variables.

use super::bound_set::{BoundSet, Bounds};
use crate::{
    language::types::{Known, Relation, Relations, Type, glb, lub},
    syntax::ProgramRef,
};

impl<'t> BoundSet<'t> {
    /// Instantiates the variables in `types`, and those that they depend on. Returns whether each
    /// has an instantiation.
    pub fn resolve(&mut self, types: &[Type<'t>], program: ProgramRef<'t>) -> bool {
        while let Some(&first) = self.open_places(types).first() {
            let group = self.independent_group(first);
            let has_lower =
                group.iter().any(|&place| self.all[place].lower.iter().any(Type::is_proper));
            let mut candidates = Vec::new();
            for place in group {
                let bounds = &self.all[place];
                let lower: Vec<_> =
                    bounds.lower.iter().filter(|it| it.is_proper()).cloned().collect();
                if !lower.is_empty() {
                    candidates.push((place, lub(&lower, program)));
                } else if !has_lower {
                    let Some(greatest) = bounds.greatest(program) else {
                        return false;
                    };
                    candidates.push((place, greatest));
                }
            }
            // Incorporation has found the contradictions. What fails here would get a fresh variable.
            for (place, candidate) in candidates {
                self.bound(self.all[place].variable, Relation::Equal, &candidate);
            }
        }
        true
    }

    pub fn resolve_all(&mut self, program: ProgramRef<'t>) -> bool {
        let variables: Vec<_> = self.all.iter().map(|it| Type::Inference(it.variable)).collect();
        self.resolve(&variables, program)
    }

    /// The places of the variables without an instantiation that `types` stand for.
    pub(super) fn open_places(&self, types: &[Type<'t>]) -> Vec<usize> {
        let open = types
            .iter()
            .filter(|it| !it.is_proper())
            .flat_map(|it| self.apply(it.clone()).inference_variables());
        open.filter_map(|it| self.place_of(it)).collect()
    }

    /// The places of these variables, and of all whose resolution they depend on.
    pub(super) fn dependencies(&self, mut places: Vec<usize>) -> Vec<usize> {
        let mut next = 0;
        while let Some(&place) = places.get(next) {
            for other in [&self.all[place].upper, &self.all[place].lower]
                .into_iter()
                .flat_map(|it| self.open_places(it))
            {
                if !places.contains(&other) {
                    places.push(other);
                }
            }
            next += 1;
        }
        places
    }

    /// Variables that depend on each other and on no others, among the dependencies of `place`.
    fn independent_group(&self, place: usize) -> Vec<usize> {
        let group = self.dependencies(vec![place]);
        // One that bounds `place` directly has it as a bound too.
        let is_linked = |other: usize| {
            let variable = Type::Inference(self.all[other].variable);
            other == place
                || self.all[place].upper.contains(&variable)
                || self.all[place].lower.contains(&variable)
        };
        let independent = group
            .iter()
            .find(|&&other| !is_linked(other) && !self.dependencies(vec![other]).contains(&place));
        independent.map_or(group.clone(), |&other| self.independent_group(other))
    }
}

impl<'t> Bounds<'t> {
    /// Whether a result that is this variable is resolved before it meets its target, §18.5.2.1.
    pub(super) fn is_resolved_early_for(&self, target: &Type<'t>) -> bool {
        match target {
            Type::Primitive(_) => {
                self.upper.iter().chain(&self.lower).any(|it| it.unboxed().is_some())
            }
            Type::Class(class, arguments) if !arguments.iter().any(Type::is_wildcard) => {
                let proper = self.lower.iter().filter(|it| it.is_proper());
                let given = Vec::from_iter(proper.filter_map(|it| it.as_super(*class)));
                given.windows(2).any(|pair| !pair[0].is_same_as(&pair[1]))
            }
            _ => false,
        }
    }

    /// The instantiation of a variable with no lower bound. A bound that is not proper is erased.
    fn greatest(&self, program: ProgramRef<'t>) -> Option<Type<'t>> {
        let known = self.upper.iter().filter(|it| !matches!(it, Type::Inference(_)));
        let mut upper: Vec<_> = known
            .map(|it| if it.is_proper() { it.clone() } else { it.erased() })
            .filter(Type::is_proper)
            .collect();
        let unchecked = program.known_type(Known::RuntimeException);
        if self.is_thrown && upper.iter().all(|it| unchecked.is_subtype_of(it)) {
            return Some(unchecked);
        }
        upper.push(program.known_type(Known::Object));
        glb(&upper)
    }
}
