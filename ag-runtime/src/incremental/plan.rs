//! Checks an edit against a tree, and works out what happens to each list, option and child.
//! Nothing here changes the tree, and nothing after this can fail.

use super::change::{Action, Change, Spot};
use super::overlap::{Fate, Overlaps, site};
use super::place::Holder;
use crate::error::{Error, ErrorKind};
use crate::tree::{Arity, Link, NodeKey, Store};

/// What a change does at one index of a holder, in the order in which the results stand there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    InsertAfterPrevious,
    Insert,
    InsertBefore,
    Overwrite,
    Vacate,
}

pub(super) struct Step {
    pub(super) holder: Holder,
    pub(super) index: usize,
    pub(super) effect: Effect,
    /// The number of the change.
    pub(super) change: usize,
    /// That of the change's target, before the edit.
    pub(super) link: Link,
}

pub(super) struct Plan {
    /// By holder, index and effect.
    steps: Vec<Step>,
    /// The tops of the subtrees that go, but for those of `set` and `update`.
    pub(super) dropped: Vec<NodeKey>,
}

impl Plan {
    pub(super) fn new(store: &Store, changes: &[Change]) -> Result<Self, Error> {
        changes
            .iter()
            .try_for_each(|change| check_names(store, change))?;
        let mut overlaps = Overlaps::check(store, changes)?;
        let (mut steps, mut dropped) = (Vec::new(), Vec::new());
        for (number, change) in changes.iter().enumerate() {
            let target = change.target.key();
            let step = |(holder, index), effect| Step {
                holder,
                index,
                effect,
                change: number,
                link: store.link(target),
            };
            let place = || Holder::of(store, target);
            let spot = match change.action {
                Action::Put(spot, _) | Action::Move(spot, _) => Some(spot),
                Action::Update(_) => Some(Spot::Over),
                Action::Remove => None,
                Action::Set(..) => continue,
            };
            steps.push(match spot {
                None => step(place(), Effect::Vacate),
                Some(Spot::Over) => step(place(), Effect::Overwrite),
                Some(Spot::Before) => step(place(), Effect::InsertBefore),
                Some(Spot::After) => {
                    let (holder, index) = place();
                    step((holder, index + 1), Effect::InsertAfterPrevious)
                }
                Some(Spot::In { index, .. }) => {
                    step((Holder::whole(site(store, change)), index), Effect::Insert)
                }
            });
            let is_displaced = matches!(spot, None | Some(Spot::Over));
            let is_updated = matches!(change.action, Action::Update(_));
            if is_displaced && !is_updated && !overlaps.is_moved(target) {
                dropped.push(target);
            }
            if let Some(source) = change.moved().map(|node| Holder::of(store, node.key()))
                && overlaps.fate_within(source.0.field) == Fate::Stays
            {
                steps.push(step(source, Effect::Vacate));
            }
        }
        steps.sort_by(|left, right| left.order().cmp(&right.order()));
        // A place that one node leaves and another takes is just overwritten.
        steps.dedup_by(|later, earlier| {
            earlier.effect == Effect::Overwrite
                && (&earlier.holder, earlier.index) == (&later.holder, later.index)
        });
        let plan = Self { steps, dropped };
        plan.splices()
            .try_for_each(|steps| check_arity(store, changes, steps))?;
        Ok(plan)
    }

    /// For one change, which brings a node for the place of the root.
    pub(super) fn for_new_root() -> Self {
        let step = Step {
            holder: Holder::whole(None),
            index: 0,
            effect: Effect::Overwrite,
            change: 0,
            link: Link::ROOT,
        };
        Self {
            steps: vec![step],
            dropped: Vec::new(),
        }
    }

    /// The steps of each holder.
    pub(super) fn splices(&self) -> impl Iterator<Item = &[Step]> {
        self.steps
            .chunk_by(|left, right| left.holder == right.holder)
    }
}

impl Step {
    fn order(&self) -> (&Holder, usize, Effect) {
        (&self.holder, self.index, self.effect)
    }
}

/// Whether the nodes and the field that a change names are there, and can be edited.
fn check_names(store: &Store, change: &Change) -> Result<(), Error> {
    for id in change.ids() {
        let Some(node) = store.find(id) else {
            let node = store.describe_absent(id.key());
            let reason = format!("{node} was removed, or belongs to another tree");
            return Err(change.refusal(store, ErrorKind::StaleId, &reason));
        };
        if node.is_grafted() {
            let reason = format!(
                "{} was made by a higher-order attribute or a rewrite\n\
                 help: edit what it was made from; `original()` gives a node as it was loaded",
                store.describe(node)
            );
            return Err(change.refusal(store, ErrorKind::Edit, &reason));
        }
    }
    if let Some(field) = site(store, change)
        && store.row(field.node).field(field.number).is_none()
    {
        let schema = &store.node_type(field.node).schema;
        let mut variants = schema.variants.iter();
        let variant = variants.find(|variant| variant.fields.contains(&field.number));
        let reason = format!(
            "the field `{}` belongs to the variant `{}`\n\
             help: `replace` the node to change its variant",
            schema.fields[usize::from(field.number)].name,
            variant.expect("a field has a variant").name
        );
        return Err(change.refusal(store, ErrorKind::Edit, &reason));
    }
    Ok(())
}

/// Whether one holder can take its steps.
fn check_arity(store: &Store, changes: &[Change], steps: &[Step]) -> Result<(), Error> {
    let holder = &steps[0].holder;
    let (arity, len) = holder.measure(store);
    let vacated = steps.iter().filter(|step| step.effect == Effect::Vacate);
    let mut is_full = arity == Arity::Optional && len > vacated.count();
    let name = || (holder.field).map_or("the root".into(), |field| field.describe(store));
    for step in steps {
        let reason = match step.effect {
            Effect::Overwrite => continue,
            _ if matches!(arity, Arity::Array | Arity::Tuple) => format!(
                "the node is in {} in {}, whose length is fixed\n\
                 help: put another node in its place, `set` the field, or `update` its parent",
                if arity == Arity::Array {
                    "an array"
                } else {
                    "a tuple"
                },
                name()
            ),
            Effect::InsertAfterPrevious | Effect::InsertBefore if arity != Arity::Many => {
                format!("{} is not a list", name())
            }
            Effect::Vacate if arity == Arity::One => {
                format!(
                    "{} is required\nhelp: put another node in its place",
                    name()
                )
            }
            Effect::Insert if step.index > len => {
                let index = step.index;
                format!(
                    "the index is {index}, but the length of {} is {len}",
                    name()
                )
            }
            Effect::Insert if arity == Arity::Optional && std::mem::replace(&mut is_full, true) => {
                format!("{} has room for only one node", name())
            }
            _ => continue,
        };
        return Err(changes[step.change].refusal(store, ErrorKind::Edit, &reason));
    }
    Ok(())
}
