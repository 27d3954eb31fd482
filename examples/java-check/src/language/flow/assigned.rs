//! What the paths to a point, or through a piece of code, assign.

use super::jumps::Jump;
use crate::syntax::VariableRef;
use ag_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) enum Assigned<'t> {
    /// There is no such path, so every variable is both definitely assigned and definitely unassigned.
    Vacuous,
    Paths {
        on_all: Vec<VariableRef<'t>>,
        on_some: Vec<VariableRef<'t>>,
    },
}

impl<'t> Assigned<'t> {
    pub const NOTHING: Self = Self::Paths { on_all: Vec::new(), on_some: Vec::new() };

    pub fn of(variables: Vec<VariableRef<'t>>) -> Self {
        Self::Paths { on_all: variables.clone(), on_some: variables }
    }

    pub fn is_definitely_assigned(&self, variable: VariableRef<'t>) -> bool {
        !matches!(self, Self::Paths { on_all, .. } if !on_all.contains(&variable))
    }

    pub fn is_definitely_unassigned(&self, variable: VariableRef<'t>) -> bool {
        !matches!(self, Self::Paths { on_some, .. } if on_some.contains(&variable))
    }

    /// These paths, each followed by one of `next`.
    pub fn then(self, next: &Self) -> Self {
        match (self, next) {
            (
                Self::Paths { on_all, on_some },
                Self::Paths { on_all: all_next, on_some: some_next },
            ) => {
                Self::Paths { on_all: union(on_all, all_next), on_some: union(on_some, some_next) }
            }
            _ => Self::Vacuous,
        }
    }

    /// These paths and the others.
    pub fn or(self, others: &Self) -> Self {
        match (self, others) {
            (
                Self::Paths { mut on_all, on_some },
                Self::Paths { on_all: all_others, on_some: some_others },
            ) => {
                on_all.retain(|it| all_others.contains(it));
                Self::Paths { on_all, on_some: union(on_some, some_others) }
            }
            (Self::Vacuous, _) => others.clone(),
            (paths, Self::Vacuous) => paths,
        }
    }

    /// These paths, taken any number of times or in part.
    pub fn perhaps(self) -> Self {
        self.or(&Self::NOTHING)
    }

    fn retain(&mut self, keep: &impl Fn(&VariableRef<'t>) -> bool) {
        if let Self::Paths { on_all, on_some } = self {
            on_all.retain(keep);
            on_some.retain(keep);
        }
    }
}

fn union<'t>(
    mut variables: Vec<VariableRef<'t>>,
    more: &[VariableRef<'t>],
) -> Vec<VariableRef<'t>> {
    for variable in more {
        if !variables.contains(variable) {
            variables.push(*variable);
        }
    }
    variables
}

/// What a statement assigns, for each way in which it can complete.
#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Effect<'t> {
    pub normally: Assigned<'t>,
    abruptly: Vec<(Jump<'t>, Assigned<'t>)>,
}

impl<'t> Effect<'t> {
    pub const NONE: Self = Self { normally: Assigned::NOTHING, abruptly: Vec::new() };

    pub fn of(normally: Assigned<'t>) -> Self {
        Self { normally, abruptly: Vec::new() }
    }

    pub fn jumping(jump: Jump<'t>, assigned: Assigned<'t>) -> Self {
        Self { normally: Assigned::Vacuous, abruptly: vec![(jump, assigned)] }
    }

    pub fn on(&self, jump: Jump<'t>) -> Assigned<'t> {
        self.abruptly
            .iter()
            .find(|(it, _)| *it == jump)
            .map_or(Assigned::Vacuous, |(_, it)| it.clone())
    }

    /// What may have been assigned when an exception is thrown.
    pub fn at_any_point(&self) -> Assigned<'t> {
        self.abruptly.iter().fold(self.normally.clone(), |all, (_, it)| all.or(it)).perhaps()
    }

    pub fn then(mut self, next: &Self) -> Self {
        for (jump, assigned) in &next.abruptly {
            self.add(*jump, self.normally.clone().then(assigned));
        }
        Self { normally: self.normally.then(&next.normally), ..self }
    }

    pub fn or(mut self, other: &Self) -> Self {
        other.abruptly.iter().for_each(|(jump, assigned)| self.add(*jump, assigned.clone()));
        Self { normally: self.normally.or(&other.normally), ..self }
    }

    /// With `jump` as one more way to complete normally.
    pub fn ending(mut self, jump: Jump<'t>) -> Self {
        let normally = self.on(jump).or(&self.normally);
        self.abruptly.retain(|(it, _)| *it != jump);
        Self { normally, ..self }
    }

    /// With a `finally` block that runs however this completes. It counts an assignment in any
    /// part of this as possibly made, §16.2.15.
    pub fn finally(self, block: &Self) -> Self {
        let before = self.at_any_point();
        let abruptly =
            self.abruptly.into_iter().map(|(jump, it)| (jump, it.then(&block.normally))).collect();
        let own_jumps =
            Self { normally: Assigned::Vacuous, ..Self::of(before.clone()).then(block) };
        Self { normally: self.normally.then(&before).then(&block.normally), abruptly }
            .or(&own_jumps)
    }

    /// Without the variables whose scope ends. They are new in each round of a loop.
    pub fn leaving(mut self, is_local: impl Fn(VariableRef<'t>) -> bool) -> Self {
        let keep = |it: &VariableRef<'t>| !is_local(*it);
        self.normally.retain(&keep);
        self.abruptly.iter_mut().for_each(|(_, it)| it.retain(&keep));
        self
    }

    fn add(&mut self, jump: Jump<'t>, assigned: Assigned<'t>) {
        match self.abruptly.iter_mut().find(|(it, _)| *it == jump) {
            Some((_, known)) => *known = assigned.or(known),
            None => self.abruptly.push((jump, assigned)),
        }
    }
}
