//! Works back from the root's results to the actions, arguments and kept values that they need.

use std::collections::{BTreeMap, BTreeSet};

use super::{Action, Plan, Variable};
use crate::ordered::catalog::{AttributeId, ProductionId, TypeId};
use crate::ordered::lower::Lowered;
use crate::ordered::rules::Supplier;
use crate::ordered::schedule::{Schedule, Step};

/// For each visit to a production, its groups of actions.
type Groups = Vec<Vec<Vec<Action>>>;

struct Analysis<'a, 'p> {
    plan: &'a mut Plan<'p>,
    lowered: &'a Lowered<'a>,
    schedule: &'a Schedule,
    /// For each type, the productions in which it occurs.
    users: Vec<Vec<ProductionId>>,
    /// Those that have not seen the latest signatures.
    stale: BTreeSet<ProductionId>,
}

/// What is known of one production's actions.
struct Work {
    visit_of: BTreeMap<Action, usize>,
    /// Those that the signatures call for so far.
    needed: BTreeSet<Action>,
}

impl Work {
    fn new(groups: &Groups) -> Self {
        let of_visit = |(visit, groups): (usize, &Vec<Vec<Action>>)| {
            Vec::from_iter(groups.iter().flatten().map(|&action| (action, visit)))
        };
        Self {
            visit_of: groups.iter().enumerate().flat_map(of_visit).collect(),
            needed: BTreeSet::new(),
        }
    }
}

/// Fills in the plan's signatures, and gives the groups that each production needs.
pub fn work(
    plan: &mut Plan<'_>,
    lowered: &Lowered<'_>,
    schedule: &Schedule,
    root: TypeId,
) -> Vec<Groups> {
    let productions = 0..plan.catalog.productions.len();
    let mut groups: Vec<_> = productions.map(|it| actions(plan, schedule, it)).collect();
    let mut users = vec![Vec::new(); plan.signatures.len()];
    for (id, production) in lowered.grammar.productions.iter().enumerate() {
        (production.occurrences.iter()).for_each(|&ty| users[ty].push(id));
    }
    let catalog = plan.catalog;
    let mut analysis = Analysis {
        plan,
        lowered,
        schedule,
        users,
        stale: BTreeSet::new(),
    };
    for attribute in catalog.synthesized(root) {
        analysis.give(root, attribute);
    }

    let mut works = Vec::from_iter(groups.iter().map(Work::new));
    let mut next = 0;
    while let Some(&production) = (analysis.stale.range(next..).next()).or(analysis.stale.first()) {
        analysis.stale.remove(&production);
        analysis.examine(production, &mut works[production]);
        next = production + 1;
    }
    for (visits, Work { needed, .. }) in groups.iter_mut().zip(works) {
        for groups in visits {
            (groups.iter_mut()).for_each(|group| group.retain(|it| needed.contains(it)));
            groups.retain(|group| !group.is_empty());
        }
    }
    groups
}

fn actions(plan: &Plan<'_>, schedule: &Schedule, production: ProductionId) -> Groups {
    let children = plan.catalog.productions[production].children();
    let fields: Vec<_> = children.map(|(field, _)| field).collect();
    let action = |step: &Step| match *step {
        Step::Compute { local } => Action::Compute(local),
        Step::Visit { occurrence, visit } => Action::Visit(fields[occurrence - 1], visit),
    };
    let group = |steps: &Vec<Step>| steps.iter().map(action).collect();
    let visits = schedule.sequences[production].iter();
    visits.map(|it| it.iter().map(group).collect()).collect()
}

impl Analysis<'_, '_> {
    /// Adds the actions that the signatures now call for, and to the signatures what these need.
    fn examine(&mut self, production: ProductionId, Work { visit_of, needed }: &mut Work) {
        let parent = &self.plan.catalog.productions[production];
        let mut pending = Vec::new();
        for visit in 0..self.plan.signatures[parent.ty].len() {
            let results = self.plan.results(production, visit).into_iter();
            pending.extend(results.map(|variable| (variable, visit)));
        }
        // A rule's inputs stay the same, but a visit may have come to take more.
        for &action in needed.range(Action::Visit(0, 0)..) {
            let (inputs, made) = (self.plan.inputs(production, action), visit_of[&action]);
            pending.extend(inputs.into_iter().map(|(variable, _)| (variable, made)));
        }

        while let Some((variable, used)) = pending.pop() {
            let action = match variable {
                Variable::Value(Supplier::Parent(attribute)) => {
                    let is_new = self.plan.signatures[parent.ty][used]
                        .takes
                        .insert(attribute);
                    self.disturb(parent.ty, is_new);
                    continue;
                }
                Variable::Value(Supplier::Rule(rule)) => Action::Compute(rule),
                Variable::Value(Supplier::Child(field, attribute)) => {
                    Action::Visit(field, self.give(parent.child(field).ty, attribute))
                }
                Variable::State(field, visit) => Action::Visit(field, visit),
            };
            let made = visit_of[&action];
            for visit in made..used {
                let keeps = &mut self.plan.signatures[parent.ty][visit].keeps;
                let is_new = !std::mem::replace(keeps, true);
                self.disturb(parent.ty, is_new);
            }
            if needed.insert(action) {
                let inputs = self.plan.inputs(production, action).into_iter();
                pending.extend(inputs.map(|(variable, _)| (variable, made)));
            }
        }
    }

    /// Makes `ty` give `attribute`, and says in which visit.
    fn give(&mut self, ty: TypeId, attribute: AttributeId) -> usize {
        let place = self.lowered.place(ty, attribute);
        let visit = self.schedule.interfaces[ty].visit_of(place.expect("a parent reads it"));
        let is_new = self.plan.signatures[ty][visit].gives.insert(attribute);
        self.disturb(ty, is_new);
        visit
    }

    fn disturb(&mut self, ty: TypeId, has_changed: bool) {
        if has_changed {
            self.stale.extend(&self.users[ty]);
        }
    }
}
