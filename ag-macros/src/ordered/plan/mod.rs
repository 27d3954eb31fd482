//! Turns a schedule into what the evaluator does: only the work that some result needs, in loops
//! over the lists, with each value held no longer than it must be.

mod blocks;
mod lives;
mod needed;

pub use lives::Life;

use std::collections::{BTreeMap, BTreeSet};

use super::catalog::{AttributeId, Catalog, FieldId, ProductionId, TypeId};
use super::lower::Lowered;
use super::rules::{RuleId, Rules, Supplier};
use super::schedule::Schedule;
use super::trace::{Element, Offsets, Source};

pub struct Plan<'a> {
    pub catalog: &'a Catalog<'a>,
    pub rules: &'a Rules<'a>,
    /// For each type and each visit to it.
    pub signatures: Vec<Vec<Signature>>,
    /// For each production and each visit to it.
    pub blocks: Vec<Vec<Vec<Block>>>,
    /// For each production.
    pub lives: Vec<BTreeMap<Variable, Life>>,
}

#[derive(Clone, Default)]
pub struct Signature {
    /// Inherited values are lent again to each visit that reads them, so no child keeps one.
    pub takes: BTreeSet<AttributeId>,
    pub gives: BTreeSet<AttributeId>,
    /// Whether it leaves values for the next visit, and gives the id of that state.
    pub keeps: bool,
}

#[derive(Clone)]
pub struct Block {
    /// The field, if the actions are taken for each node of a list or an option.
    pub over: Option<FieldId>,
    /// `None` if either way will do.
    pub course: Option<Course>,
    pub actions: Vec<Action>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Course {
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Compute(RuleId),
    Visit(FieldId, usize),
}

/// A value in one production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Value(Supplier),
    /// For what a child keeps after this visit to it.
    State(FieldId, usize),
}

impl<'a> Plan<'a> {
    pub fn new(
        catalog: &'a Catalog<'a>,
        rules: &'a Rules<'a>,
        lowered: &Lowered<'_>,
        schedule: &Schedule,
        root: TypeId,
    ) -> Self {
        let visits = schedule.interfaces.iter();
        let mut plan = Self {
            catalog,
            rules,
            signatures: visits
                .map(|it| vec![Signature::default(); it.visits])
                .collect(),
            blocks: Vec::new(),
            lives: Vec::new(),
        };
        let groups = needed::work(&mut plan, lowered, schedule, root);
        for (production, visits) in groups.into_iter().enumerate() {
            let visits = visits.into_iter();
            let blocks = visits.map(|it| blocks::of(&plan, production, it)).collect();
            plan.blocks.push(blocks);
            plan.lives.push(lives::of(&plan, production));
        }
        plan
    }

    /// Each type and visit that some result needs.
    pub fn needed(&self) -> impl Iterator<Item = (TypeId, usize)> {
        self.signatures.iter().enumerate().flat_map(|(ty, visits)| {
            let needed = visits.iter().enumerate().filter(|it| it.1.is_needed());
            needed.map(move |(visit, _)| (ty, visit))
        })
    }

    /// The signatures of the child in `field`.
    pub fn visits_to(&self, production: ProductionId, field: FieldId) -> &[Signature] {
        &self.signatures[self.catalog.productions[production].child(field).ty]
    }

    /// The visit before `visit`, if it keeps values.
    pub fn resumed(visits: &[Signature], visit: usize) -> Option<usize> {
        visit.checked_sub(1).filter(|&before| visits[before].keeps)
    }

    /// The variables that `action` reads, each with the elements that it reads them for.
    pub fn inputs(&self, production: ProductionId, action: Action) -> Vec<(Variable, Element)> {
        let rules = &self.rules.productions[production];
        let mut inputs = Vec::new();
        let mut add = |source: Source, element: Element| {
            let suppliers = rules.suppliers(source).into_iter();
            inputs.extend(suppliers.map(|it| (Variable::Value(it), element)));
        };
        let same = Element::Near(Offsets::ZERO);
        match action {
            Action::Compute(rule) => {
                (rules.rules[rule].reads()).for_each(|read| add(read.source, read.element));
            }
            Action::Visit(field, visit) => {
                let (child, visits) = (Some(field), self.visits_to(production, field));
                for &attribute in &visits[visit].takes {
                    add(Source { child, attribute }, same);
                }
                let resumed = Self::resumed(visits, visit);
                inputs.extend(resumed.map(|before| (Variable::State(field, before), same)));
            }
        }
        inputs
    }

    /// The variables that `action` can set.
    pub fn outputs(&self, production: ProductionId, action: Action) -> Vec<Variable> {
        match action {
            Action::Compute(rule) => vec![Variable::Value(Supplier::Rule(rule))],
            Action::Visit(field, visit) => {
                let Signature { gives, keeps, .. } = &self.visits_to(production, field)[visit];
                let values = gives
                    .iter()
                    .map(|&it| Variable::Value(Supplier::Child(field, it)));
                values
                    .chain(keeps.then_some(Variable::State(field, visit)))
                    .collect()
            }
        }
    }

    /// The variables that last from `visit` to a later one.
    pub fn kept(&self, production: ProductionId, visit: usize) -> impl Iterator<Item = Variable> {
        let lives = self.lives[production].iter();
        let kept =
            lives.filter(move |(_, it)| (it.made.visit..it.last_used.visit).contains(&visit));
        kept.map(|(&variable, _)| variable)
    }

    /// The variables that one visit gives to the parent.
    pub fn results(&self, production: ProductionId, visit: usize) -> Vec<Variable> {
        let (rules, child) = (&self.rules.productions[production], None);
        let gives = &self.signatures[self.catalog.productions[production].ty][visit].gives;
        let suppliers =
            (gives.iter()).flat_map(|&attribute| rules.suppliers(Source { child, attribute }));
        suppliers.map(Variable::Value).collect()
    }
}

impl Signature {
    pub fn is_needed(&self) -> bool {
        self.keeps || !self.gives.is_empty()
    }
}
