//! Puts the actions on lists and options into loops.

use std::cmp::Ordering;

use super::{Action, Block, Course, Plan};
use crate::ordered::catalog::ProductionId;
use crate::ordered::trace::Offsets;

/// The blocks for one visit's groups. Neighbours share a loop where they can, so that a value is
/// used as soon as it is made.
pub fn of(plan: &Plan<'_>, production: ProductionId, groups: Vec<Vec<Action>>) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for actions in groups {
        let over = match actions[0] {
            Action::Compute(rule) => plan.rules.productions[production].rules[rule].list,
            Action::Visit(field, _) => {
                let child = plan.catalog.productions[production].child(field);
                (!child.is_single()).then_some(field)
            }
        };
        // The schedule has no cycle, so a group does not look both ways.
        let within = reads(plan, production, &actions, &actions);
        let looks = |side| within.iter().any(|offsets| offsets.reach(side));
        let course = (looks(Ordering::Less).then_some(Course::Forward))
            .or(looks(Ordering::Greater).then_some(Course::Backward));

        if let Some(last) = blocks.last_mut()
            && over.is_some()
            && over == last.over
            && last.course.zip(course).is_none_or(|(a, b)| a == b)
            && (reads(plan, production, &actions, &last.actions).iter())
                .all(|&it| it == Offsets::ZERO)
        {
            last.course = last.course.or(course);
            last.actions.extend(actions);
        } else {
            blocks.push(Block {
                over,
                course,
                actions,
            });
        }
    }
    blocks
}

/// The elements for which `readers` read what `makers` make.
fn reads(
    plan: &Plan<'_>,
    production: ProductionId,
    readers: &[Action],
    makers: &[Action],
) -> Vec<Offsets> {
    let made: Vec<_> = (makers.iter().flat_map(|&it| plan.outputs(production, it))).collect();
    let inputs = readers.iter().flat_map(|&it| plan.inputs(production, it));
    let inputs = inputs.filter(|(variable, _)| made.contains(variable));
    inputs.map(|(_, element)| element.offsets()).collect()
}
