//! Decides which case stands for each node, and which slot holds it. It does not recurse.

mod search;
mod share;

use super::cursor::Role;
use super::outline::{At, Outline};
use super::plan::{Case, Plan, Slots, Symbol, mismatch};
use crate::error::Error;
use search::{Candidate, Search};
use share::{Surplus, share};
use std::ops::Range;

/// A tree of routes, whose first is the root's.
#[derive(Default)]
pub(super) struct Routes {
    routes: Vec<Route>,
    /// The routes of a case's slot `n` begin at `bounds[first_bound + n]`, and end at the next.
    bounds: Vec<u32>,
}

/// One value that is to be built.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) at: At,
    /// One of the plan's, for a value of a declared type.
    pub(super) case: Option<u32>,
    first_bound: u32,
}

impl Routes {
    pub(super) fn new(plan: &Plan, outline: &mut Outline<'_>) -> Result<Self, Error> {
        let mut router = Router {
            plan,
            routes: Vec::with_capacity(outline.len()),
            bounds: Vec::with_capacity(2 * outline.len()),
            candidates: Vec::new(),
            outline,
        };
        router.root()?;
        let mut next = 0;
        while let Some(route) = router.routes.get_mut(next) {
            route.first_bound = router.bounds.len() as u32;
            if let Route {
                at,
                case: Some(case),
                ..
            } = *route
            {
                router.fill(&plan.cases[case as usize], at)?;
            }
            next += 1;
        }
        let Router { routes, bounds, .. } = router;
        Ok(Self { routes, bounds })
    }

    pub(super) fn get(&self, index: usize) -> Route {
        self.routes[index]
    }

    pub(super) fn in_slot(&self, route: Route, slot: usize) -> Range<usize> {
        let bound = route.first_bound as usize + slot;
        self.bounds[bound] as usize..self.bounds[bound + 1] as usize
    }
}

struct Router<'a, 'c> {
    plan: &'a Plan,
    outline: &'a mut Outline<'c>,
    routes: Vec<Route>,
    bounds: Vec<u32>,
    candidates: Vec<Candidate>,
}

impl Router<'_, '_> {
    fn root(&mut self) -> Result<(), Error> {
        let (root, top) = (&self.plan.types[0], *self.outline.entry(Outline::TOP));
        if root.choices.get(top.symbol).is_none() && root.choices.other.is_none() {
            // Where no rule fits the whole text, tree-sitter's root is an error node.
            let symbol = top.is_error().then(|| self.only_kind(0)).flatten();
            self.outline.entry_mut(Outline::TOP).symbol = symbol.ok_or_else(|| {
                let (name, top) = (root.name, self.outline.describe(Outline::TOP));
                mismatch(format!(
                    "`{name}` does not stand for the kind of the root: {top}"
                ))
            })?;
        }
        self.add(Outline::TOP, Some(0));
        Ok(())
    }

    /// The kind of a type that has one case.
    fn only_kind(&self, ty: usize) -> Option<Symbol> {
        let [case] = &self.plan.cases[self.plan.types[ty].cases.clone()] else {
            return None;
        };
        if let Some(delegate) = case.delegate() {
            return self.only_kind(delegate);
        }
        let kind = case.declared.kinds.first()?;
        let number = self.plan.kinds.number(&kind.name.to_string());
        Some(Symbol::new(number, Role::Token))
    }

    /// Adds a route for a node that `ty` is known to stand for.
    fn add(&mut self, at: At, ty: Option<usize>) {
        let node = self.outline.entry(at);
        let case = ty.map(|ty| {
            let choices = &self.plan.types[ty].choices;
            let applies = |&case: &usize| {
                node.is_absent() || (node.is_missing() && self.plan.cases[case].declared.is_missing)
            };
            (choices.missing.filter(applies))
                .or(choices.get(node.symbol).map(|choice| choice.case()))
                .or(choices.other)
                .expect("the type has a case for the node") as u32
        });
        self.routes.push(Route {
            at,
            case,
            first_bound: 0,
        });
    }

    /// Adds the routes of each slot of `case`, which stands for the node `at`.
    fn fill(&mut self, case: &Case, at: At) -> Result<(), Error> {
        self.candidates.clear();
        if !case.takers.is_empty() {
            self.find(case, at, case.takers)?;
        }
        for observer in case.observers.iter() {
            self.find(case, at, Slots::only(observer))?;
        }
        for (number, slot) in case.slots.iter().enumerate() {
            let start = self.routes.len();
            self.bounds.push(start as u32);
            if case.own.contains(number) {
                self.add(at, slot.ty);
                continue;
            }
            for index in 0..self.candidates.len() {
                if self.candidates[index].taker == Some(number) {
                    self.add(self.candidates[index].at, slot.ty);
                }
            }
            if self.routes.len() == start && case.required.contains(number) {
                self.add_absent(case, at, number)?;
            }
        }
        self.bounds.push(self.routes.len() as u32);
        Ok(())
    }

    fn find(&mut self, case: &Case, at: At, slots: Slots) -> Result<(), Error> {
        let start = self.candidates.len();
        let mut search = Search {
            plan: self.plan,
            outline: self.outline,
            case,
            child: Symbol::UNDECLARED,
            found: &mut self.candidates,
        };
        search.below(at, slots);
        share(case, &mut self.candidates[start..]).map_err(|it| self.too_many(case, at, &it))
    }

    fn add_absent(&mut self, case: &Case, parent: At, slot: usize) -> Result<(), Error> {
        // Below an absent node, a second could lead to a third without end.
        if !case.slots[slot].has_missing(self.plan) || self.outline.entry(parent).is_absent() {
            return Err(self.too_few(case, parent, slot));
        }
        let absent = self.outline.add_absent(parent);
        self.add(absent, case.slots[slot].ty);
        Ok(())
    }

    #[cold]
    fn too_many(&self, case: &Case, parent: At, surplus: &Surplus) -> Error {
        let [first, second] = surplus.nodes.map(|at| self.outline.describe(at));
        let other = match self.lacking_other(case, surplus.slot) {
            Some(name) => format!(
                "; or, if they lie in a node of an undeclared kind, give `{name}` a variant for \
                 that kind or one with `#[syntax(other)]`"
            ),
            None => String::new(),
        };
        mismatch(format!(
            "{} holds one node, but there are more for it in {}\n  one is {first}\n  another is \
             {second}\nmake it a list, or say which it is for with `field`, `in`, `after` or \
             `kind`{other}",
            case.describe(surplus.slot),
            self.outline.describe(parent),
        ))
    }

    #[cold]
    fn too_few(&self, case: &Case, parent: At, slot: usize) -> Error {
        let name = case.describe(slot);
        if self.outline.entry(parent).is_absent() {
            return mismatch(format!(
                "{name} needs a node, but a missing node has no children; make it an `Option`"
            ));
        }
        let cure = match (case.slots[slot].ty, self.lacking_other(case, slot)) {
            (_, Some(name)) => format!(
                ", or give `{name}` a case with `#[syntax(missing)]` for a child that is absent, \
                 or with `#[syntax(other)]` for one of an undeclared kind"
            ),
            (Some(ty), None) => {
                format!(
                    ", or give `{}` a case with `#[syntax(missing)]`",
                    self.plan.types[ty].name
                )
            }
            (None, None) => String::new(),
        };
        mismatch(format!(
            "{name} needs a node, but there is none for it in {}\nmake it an `Option`{cure}",
            self.outline.describe(parent)
        ))
    }

    /// The name of the slot's type, if that has no `other`.
    fn lacking_other(&self, case: &Case, slot: usize) -> Option<&'static str> {
        let ty = &self.plan.types[case.slots[slot].ty?];
        ty.choices.other.is_none().then_some(ty.name)
    }
}
