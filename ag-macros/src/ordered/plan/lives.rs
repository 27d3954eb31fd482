//! How long each variable is needed, and for how many elements at once.

use std::collections::BTreeMap;

use super::{Block, Course, Plan, Variable};
use crate::ordered::catalog::ProductionId;
use crate::ordered::trace::{Element, Offsets};

/// A point in a production's work. A visit's results are given after its last block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub visit: usize,
    pub block: usize,
    pub action: usize,
}

pub struct Life {
    pub made: Time,
    pub last_used: Time,
    /// Whether the values of all a list's elements are held, and not just the latest.
    pub is_column: bool,
}

/// The variables that are used, but for the inherited values, which the parent holds.
pub fn of(plan: &Plan<'_>, production: ProductionId) -> BTreeMap<Variable, Life> {
    let visits = &plan.blocks[production];
    let (mut births, mut uses) = (BTreeMap::new(), Vec::new());
    for (visit, blocks) in visits.iter().enumerate() {
        let time = |block, action| Time {
            visit,
            block,
            action,
        };
        for (place, block) in blocks.iter().enumerate() {
            for (turn, &action) in block.actions.iter().enumerate() {
                let outputs = plan.outputs(production, action).into_iter();
                births.extend(outputs.map(|variable| (variable, time(place, turn))));
                let inputs = plan.inputs(production, action).into_iter();
                uses.extend(
                    inputs.map(|(variable, element)| (variable, element, time(place, turn))),
                );
            }
        }
        let results = plan.results(production, visit).into_iter();
        uses.extend(results.map(|variable| (variable, Element::Any, time(blocks.len(), 0))));
    }

    let mut lives = BTreeMap::new();
    for (variable, element, used) in uses {
        let Some(&made) = births.get(&variable) else {
            continue;
        };
        let life = lives.entry(variable).or_insert(Life {
            made,
            last_used: used,
            is_column: false,
        });
        life.last_used = used;
        let block = &visits[made.visit][made.block];
        let child = block
            .over
            .map(|it| plan.catalog.productions[production].child(it));
        life.is_column |=
            child.is_some_and(|it| it.is_list()) && element != latest(block, made, used);
    }
    lives
}

/// The element whose value a variable of `block` has most recently been given.
fn latest(block: &Block, made: Time, used: Time) -> Element {
    let is_within = (made.visit, made.block) == (used.visit, used.block);
    match (is_within, block.course == Some(Course::Backward)) {
        (true, _) if made < used => Element::Near(Offsets::ZERO),
        (true, false) => Element::Near(Offsets::ZERO.shifted(-1)),
        (true, true) => Element::Near(Offsets::ZERO.shifted(1)),
        (false, false) => Element::Last,
        (false, true) => Element::First,
    }
}
