//! Slots that do not fit the children that the grammar gives their kind.

use super::node_types::{Children, Grammar, Kind};
use crate::bridge::cursor::Role;
use crate::bridge::plan::{Case, Plan, Slot, Slots, Symbol};
use std::collections::BTreeSet;

pub(super) fn faults(plan: &Plan, grammar: &Grammar) -> Vec<String> {
    let all_children = grammar.nodes.values().flatten();
    let listed: BTreeSet<_> = all_children.flat_map(|it| &it.kinds).collect();
    let anywhere = (grammar.nodes.keys()).filter(|it| !it.is_named || !listed.contains(it));
    let anywhere = &Vec::from_iter(anywhere);
    let mut faults = Vec::new();
    for case in &plan.cases {
        let parents: Vec<_> = case
            .declared
            .kinds
            .iter()
            .map(|it| Kind::named(&it.name))
            .collect();
        // Anything may lie in these.
        if case.declared.is_other || parents.is_empty() || parents.contains(&Kind::named("ERROR")) {
            continue;
        }
        for number in (case.takers | case.observers).iter() {
            let slot = &case.slots[number];
            let fit = Fit {
                plan,
                grammar,
                anywhere,
                case,
                parents: &parents,
                number,
                slot,
            };
            let fault = fit.never_filled().or_else(|| fit.miscounted());
            faults.extend(fault.map(|fault| format!("{} {fault}", case.describe(number))));
        }
    }
    faults
}

/// One slot, beside the grammar.
struct Fit<'a> {
    plan: &'a Plan,
    grammar: &'a Grammar,
    /// The kinds of which the grammar does not tell where they stand: tokens, extras and errors.
    anywhere: &'a [&'a Kind],
    case: &'a Case,
    parents: &'a [Kind],
    number: usize,
    slot: &'a Slot,
}

impl<'a> Fit<'a> {
    fn symbol(&self, kind: &Kind) -> Symbol {
        let role = if kind.is_named {
            Role::Node
        } else {
            Role::Anonymous
        };
        Symbol::new(self.plan.kinds.number(&kind.name), role)
    }

    fn takes(&self, slot: &Slot, kind: &Kind, is_child: bool) -> bool {
        let symbol = self.symbol(kind);
        slot.asks_for(self.plan, symbol, is_child, kind.is_named)
            || (kind.is_named && slot.has_other_for(self.plan, symbol, Symbol::UNDECLARED))
    }

    fn below(&self, kind: &Kind) -> impl Iterator<Item = &'a Kind> + use<'a> {
        self.grammar.children(kind).iter().flat_map(|it| &it.kinds)
    }

    /// The slots that are not marks, and have `field = name`.
    fn claimants(&self, name: &str) -> Slots {
        let names_it = |it: usize| self.case.slots[it].declared.field == Some(name);
        (self.case.placed - self.case.marks).filter(names_it)
    }

    fn is_offered(&self, children: &Children) -> bool {
        match (self.slot.declared.field, children.field.as_deref()) {
            (Some(wanted), field) => field == Some(wanted),
            (None, Some(field)) if !self.slot.declared.is_placed() => {
                self.case.marks.contains(self.number) || self.claimants(field).is_empty()
            }
            (None, _) => true,
        }
    }

    /// A slot whose `in` keeps such a child from this one.
    fn opener(&self, children: &Children, kind: &Kind) -> Option<&'a Slot> {
        let case = self.case;
        if self.slot.declared.is_placed() || case.marks.contains(self.number) {
            return None;
        }
        let opens = |it: usize| {
            let (slot, field) = (&case.slots[it], case.slots[it].declared.field);
            slot.inside.contains(&self.symbol(kind))
                && (field.is_none() || field == children.field.as_deref())
        };
        let first = (case.opening - case.marks).filter(opens).first()?;
        Some(&case.slots[first])
    }

    fn never_filled(&self) -> Option<String> {
        let (case, slot) = (self.case, self.slot);
        let is_in_field = slot.field.is_some() && slot.inside.is_empty();
        let is_taken_anywhere = |kind: &&Kind| {
            let is_declared = slot.ty.is_some() || !slot.kinds.is_empty();
            is_declared && slot.asks_for(self.plan, self.symbol(kind), true, false)
        };
        if !is_in_field && self.anywhere.iter().any(is_taken_anywhere) {
            return None;
        }
        // Each with whether the search goes on below it.
        let (mut children, mut claim) = (Vec::new(), None);
        let all = self.parents.iter().flat_map(|it| self.grammar.children(it));
        for offered in all.filter(|it| self.is_offered(it)) {
            let is_shallow = offered.field.is_some() && case.shallow().contains(self.number);
            let goes_on = case.searching.contains(self.number) && !is_shallow;
            for kind in &offered.kinds {
                if let Some(opener) = self.opener(offered, kind) {
                    claim = Some((opener.declared.name, &kind.name));
                } else if slot.inside.is_empty() {
                    children.push((kind, goes_on));
                } else if slot.inside.contains(&self.symbol(kind)) {
                    children.extend(self.below(kind).map(|kind| (kind, goes_on)));
                }
            }
        }
        if children
            .iter()
            .any(|(kind, _)| self.takes(slot, kind, true))
        {
            return None;
        }
        let is_rival = |it: usize| {
            let other = &case.slots[it];
            other.field == slot.field && other.inside == slot.inside && other.after.is_empty()
        };
        let rivals = case.takers.filter(is_rival);
        let mut takers = Slots::NONE;
        let mut pending = Vec::from_iter(children.iter().filter(|it| it.1).map(|it| (it.0, true)));
        let mut seen = BTreeSet::new();
        while let Some((kind, is_child)) = pending.pop() {
            let able = (if is_child {
                rivals
            } else {
                rivals & case.searching
            })
            .filter(|it| self.takes(&case.slots[it], kind, is_child));
            if able.contains(self.number) {
                return None;
            }
            takers = takers | able;
            if able.is_empty() && seen.insert(kind) {
                pending.extend(self.below(kind).map(|kind| (kind, false)));
            }
        }
        let mut fault = format!(
            "is never filled: nothing in {} is for it",
            list(self.parents)
        );
        if let Some(taker) = takers.first() {
            let taker = case.slots[taker].declared.name;
            fault += &format!(
                ", unless below what `{taker}` takes; say where each is, with `field` or `in`"
            );
        } else if !children.is_empty() {
            let kinds = BTreeSet::from_iter(children.iter().map(|it| it.0));
            fault += &format!("; it is offered {}", list(kinds));
        }
        if let Some((opener, kind)) = claim {
            fault += &format!(
                "; `{opener}` keeps the `{kind}` to itself, so to look there, give this field \
                 `in = \"{kind}\"` too"
            );
        }
        Some(fault)
    }

    /// Only a field that has one slot to itself can be counted.
    fn miscounted(&self) -> Option<String> {
        let (case, slot, declared) = (self.case, self.slot, self.slot.declared);
        let field = declared.field?;
        let is_narrowed =
            !(slot.inside.is_empty() && slot.after.is_empty() && slot.kinds.is_empty());
        let is_shared = case.takers.contains(self.number)
            && self.claimants(field) & case.takers != Slots::only(self.number);
        if case.lists.contains(self.number) || is_narrowed || is_shared {
            return None;
        }
        let needs_one = case.required.contains(self.number) && !slot.has_missing(self.plan);
        self.parents.iter().find_map(|parent| {
            let children = self.grammar.children(parent).iter().find(|it| self.is_offered(it));
            let name = &parent.name;
            if needs_one && children.is_none_or(|it| !it.is_required) {
                return Some(format!(
                    "needs a node, but a `{name}` may have no `{field}`; make it an `Option`"
                ));
            }
            let children = children?;
            let has_other = |kind| slot.has_other_for(self.plan, self.symbol(kind), Symbol::UNDECLARED);
            let is_untaken = |kind: &&'a Kind| !self.takes(slot, kind, true) && !has_other(kind);
            let untaken: BTreeSet<_> = children.kinds.iter().filter(is_untaken).collect();
            if children.is_multiple && untaken.is_empty() && !case.marks.contains(self.number) {
                return Some(format!(
                    "holds one node, but a `{name}` may have several as its `{field}`; make it a list"
                ));
            }
            let mut unfit = &untaken & &self.with_several();
            if needs_one && !children.is_multiple {
                unfit.extend(&untaken & &self.with_none());
            }
            let ty = self.plan.types[slot.ty?].name;
            (!unfit.is_empty()).then(|| {
                format!(
                    "holds one node, but the `{field}` of a `{name}` may be {}, where there need \
                     not be exactly one `{ty}`; give `{ty}` variants for these, or one with \
                     `#[syntax(other)]`",
                    list(unfit)
                )
            })
        })
    }

    /// The least set of the kinds that the slot looks through for which `rule` holds.
    fn least(&self, rule: impl Fn(&[Children], &BTreeSet<&Kind>) -> bool) -> BTreeSet<&'a Kind> {
        let all = self.grammar.nodes.iter();
        let mut open = Vec::from_iter(all.filter(|(kind, _)| !self.takes(self.slot, kind, false)));
        let mut set = BTreeSet::new();
        loop {
            let found = Vec::from_iter(open.extract_if(.., |(_, children)| rule(children, &set)));
            if found.is_empty() {
                return set;
            }
            set.extend(found.into_iter().map(|(kind, _)| kind));
        }
    }

    /// The kinds below which the slot may find nothing.
    fn with_none(&self) -> BTreeSet<&'a Kind> {
        self.least(|all, set| all.iter().all(|it| !it.is_required || has_any(it, set)))
    }

    /// The kinds below which the slot may find more than one node.
    fn with_several(&self) -> BTreeSet<&'a Kind> {
        let has_taken = |it: &Children| it.kinds.iter().any(|it| self.takes(self.slot, it, false));
        let with_some =
            self.least(|all, set| all.iter().any(|it| has_taken(it) || has_any(it, set)));
        self.least(|all, set| {
            let fruitful = all
                .iter()
                .filter(|it| has_taken(it) || has_any(it, &with_some));
            let count = |it: &Children| {
                if it.is_multiple || has_any(it, set) {
                    2
                } else {
                    1
                }
            };
            fruitful.map(count).sum::<usize>() > 1
        })
    }
}

fn has_any(children: &Children, set: &BTreeSet<&Kind>) -> bool {
    children.kinds.iter().any(|kind| set.contains(kind))
}

/// "`a`, `b` or one of 3 more"
fn list<'a>(kinds: impl IntoIterator<Item = &'a Kind>) -> String {
    const SHOWN: usize = 4;
    let mut names: Vec<_> = kinds
        .into_iter()
        .map(|it| format!("`{}`", it.name))
        .collect();
    if names.len() > SHOWN + 1 {
        let more = names.drain(SHOWN..).count();
        names.push(format!("one of {more} more"));
    }
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
