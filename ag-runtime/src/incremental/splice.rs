//! Changes which children one list, option or single place holds.

use super::plan::{Effect, Step};
use super::surgery::Surgery;
use crate::tree::{Arity, Difference, NodeKey};

/// Carries out the steps of one holder. `arrival` gives the node that a step brings.
pub(super) fn splice(
    surgery: &mut Surgery<'_>,
    steps: &[Step],
    arrival: impl Fn(&Step) -> NodeKey,
) {
    let shifts = |step: &Step| step.effect != Effect::Overwrite;
    let (in_place, shifting) = steps.split_at(steps.iter().position(shifts).unwrap_or(steps.len()));
    for step in in_place {
        overwrite(surgery, step, arrival(step));
    }
    if !shifting.is_empty() {
        replace_tail(surgery, shifting, arrival);
    }
}

/// Takes constant time, however long the list.
fn overwrite(surgery: &mut Surgery<'_>, step: &Step, node: NodeKey) {
    let store = surgery.store();
    match step.holder.get_mut(store) {
        None => store.root = node,
        Some(held) => {
            let child = match held.arity() {
                Arity::One => held,
                _ => (held.item_mut(step.index)).expect("the plan found a child here"),
            };
            if child.as_child() == Some(node) {
                return;
            }
            child.refill(0, &[node]);
        }
    }
    if let Some(field) = step.holder.field {
        surgery.report(field, Difference::Seen);
    }
    surgery.relink(node, step.link);
}

/// Takes time in proportion to the items from the first step on, so appending is cheap.
fn replace_tail(surgery: &mut Surgery<'_>, steps: &[Step], arrival: impl Fn(&Step) -> NodeKey) {
    let (holder, start) = (&steps[0].holder, steps[0].index);
    let held = (holder.get_mut(surgery.store())).expect("the root can only be overwritten");
    let old = |index| held.item(index).and_then(|item| item.as_child());
    let (mut tail, mut next) = (Vec::new(), start);
    for step in steps {
        tail.extend((next..step.index).filter_map(old));
        next = step.index + usize::from(step.effect >= Effect::Overwrite);
        if step.effect != Effect::Vacate {
            tail.push(arrival(step));
        }
    }
    tail.extend((next..held.item_count()).filter_map(old));
    held.refill(start, &tail);
    let is_list = held.arity().is_list();
    let (field, link) = holder.link(surgery.store());
    surgery.report(field, Difference::Seen);
    for (index, child) in (start..).zip(tail) {
        surgery.relink(child, if is_list { link.listed(index) } else { link });
    }
}
