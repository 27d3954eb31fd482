//! Finds the nodes that the slots of a case could take.

use crate::bridge::cursor::Role;
use crate::bridge::outline::{At, Entry, Outline};
use crate::bridge::plan::{Case, Plan, Slot, Slots, Symbol};

pub(super) struct Candidate {
    pub(super) at: At,
    /// Those that could take it.
    pub(super) slots: Slots,
    pub(super) rank: Rank,
    /// The one that does.
    pub(super) taker: Option<usize>,
}

/// Who comes first, for a slot that holds one node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rank {
    /// A child of a kind that the slot asks for.
    Direct,
    /// A deeper node, or one that only `other` stands for.
    Indirect,
    /// An extra, an error, or a node in one of these. No slot need have room for it.
    Stray,
}

pub(super) struct Search<'a> {
    pub(super) plan: &'a Plan,
    pub(super) outline: &'a Outline<'a>,
    pub(super) case: &'a Case,
    /// The kind of the child that is being searched.
    pub(super) child: Symbol,
    /// In document order.
    pub(super) found: &'a mut Vec<Candidate>,
}

impl Search<'_> {
    /// Finds the candidates for `slots` below `parent`.
    pub(super) fn below(&mut self, parent: At, slots: Slots) {
        let (case, outline) = (self.case, self.outline);
        let in_error = outline.entry(parent).is_error();
        let mut due = Slots::NONE;
        for (at, child) in outline.children(parent) {
            let placed = case
                .placed
                .filter(|it| is_placed_at(&case.slots[it], child));
            let mut open = slots & (placed | self.unplaced_for(child, placed));
            open = open - (case.waiting - due);
            if !open.is_empty() {
                self.child = child.symbol;
                self.in_child(at, open, in_error);
            }
            let follow = |it: usize| case.slots[it].after.contains(&child.symbol);
            due = case.waiting.filter(follow).or(due);
        }
    }

    /// The slots without `field` and `in`, unless another slot has claimed the child.
    fn unplaced_for(&self, child: &Entry, placed: Slots) -> Slots {
        let case = self.case;
        let names_field = |it: usize| child.field.is_some() && case.slots[it].field == child.field;
        let claimants = (placed | case.opening.filter(names_field)) - case.marks;
        let unplaced = (case.takers | case.observers) - case.placed;
        if claimants.is_empty() {
            unplaced
        } else {
            unplaced & case.marks
        }
    }

    /// Offers a child to the `open` slots; if none takes it, then what lies below it.
    fn in_child(&mut self, at: At, open: Slots, in_error: bool) {
        let (case, outline) = (self.case, self.outline);
        let opening = open & case.opening;
        if !opening.is_empty() {
            let is_stray = in_error || is_stray(outline.entry(at));
            for (inner, _) in outline.children(at) {
                if !self.offer(inner, opening, true, is_stray) {
                    self.deeper(inner, opening, is_stray);
                }
            }
        } else if !self.offer(at, open, true, in_error) {
            let has_field = outline.entry(at).field.is_some();
            self.deeper(
                at,
                if has_field {
                    open - case.shallow()
                } else {
                    open
                },
                in_error,
            );
        }
    }

    /// Offers the nodes below `top`, but none below one that is taken.
    fn deeper(&mut self, top: At, slots: Slots, in_error: bool) {
        let (slots, entry) = (slots & self.case.searching, self.outline.entry(top));
        if slots.is_empty() {
            return;
        }
        let mut stray_until = if in_error || is_stray(entry) {
            entry.end
        } else {
            0
        };
        let mut at = top + 1;
        while at < entry.end {
            let node = self.outline.entry(at);
            if is_stray(node) {
                stray_until = stray_until.max(node.end);
            }
            let is_taken = self.offer(at, slots, false, at < stray_until);
            at = if is_taken { node.end } else { at + 1 };
        }
    }

    /// Whether one of `slots` can take the node.
    fn offer(&mut self, at: At, slots: Slots, is_child: bool, in_error: bool) -> bool {
        let (plan, case, node) = (self.plan, self.case, self.outline.entry(at));
        let mut rank = if is_child {
            Rank::Direct
        } else {
            Rank::Indirect
        };
        let is_plain = node.role == Role::Node && !is_stray(node);
        let mut able =
            slots.filter(|it| case.slots[it].asks_for(plan, node.symbol, is_child, is_plain));
        if able.is_empty() {
            if node.is_extra && !node.is_error() {
                return false;
            }
            able = slots.filter(|it| case.slots[it].has_other_for(plan, node.symbol, self.child));
            rank = Rank::Indirect;
            if node.role != Role::Node {
                // A field may hold a token alone, like the empty statement, or around its node.
                let is_named = |it: usize| is_child && case.slots[it].field.is_some();
                able = (able - case.lists - case.opening).filter(is_named);
                rank = Rank::Stray;
            }
            if able.is_empty() {
                return false;
            }
        }
        if in_error || is_stray(node) || !(able & case.marks).is_empty() {
            rank = Rank::Stray;
        }
        self.found.push(Candidate {
            at,
            slots: (able & case.waiting).or(able),
            rank,
            taker: None,
        });
        true
    }
}

fn is_placed_at(slot: &Slot, child: &Entry) -> bool {
    (slot.field.is_none() || slot.field == child.field)
        && (slot.inside.is_empty() || slot.inside.contains(&child.symbol))
}

fn is_stray(node: &Entry) -> bool {
    node.is_extra || node.is_error()
}
