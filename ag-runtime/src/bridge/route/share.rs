//! Gives each candidate to one slot.

use super::search::{Candidate, Rank};
use crate::bridge::outline::At;
use crate::bridge::plan::{Case, Slots};

/// Two nodes for a slot that holds one.
pub(super) struct Surplus {
    pub(super) slot: usize,
    pub(super) nodes: [At; 2],
}

/// Slots are filled in order, and a list takes the rest. Rank counts only where no list could take
/// a node.
pub(super) fn share(case: &Case, candidates: &mut [Candidate]) -> Result<(), Surplus> {
    let has_list = |it: &Candidate| !(it.slots & case.lists).is_empty();
    let goes_first = |it: &Candidate| match it.rank {
        Rank::Direct => true,
        Rank::Indirect => has_list(it),
        Rank::Stray => false,
    };
    let mut full = Slots::NONE;
    let mut is_done = true;
    for index in 0..candidates.len() {
        let candidate = &mut candidates[index];
        if !goes_first(candidate) {
            is_done = false;
        } else if !place(case, candidate, &mut full) {
            return Err(surplus(candidates, index, full));
        }
    }
    if is_done {
        return Ok(());
    }

    let settled = full;
    for index in 0..candidates.len() {
        let candidate = &mut candidates[index];
        let is_due = candidate.rank == Rank::Indirect && candidate.taker.is_none();
        let unsettled = candidate.slots - settled;
        if is_due && !unsettled.is_empty() && !place(case, candidate, &mut full) {
            return Err(surplus(candidates, index, unsettled));
        }
    }
    for candidate in candidates.iter_mut().filter(|it| it.rank == Rank::Stray) {
        if has_list(candidate) {
            candidate.slots = candidate.slots & (case.lists | case.required);
        }
        place(case, candidate, &mut full);
    }
    if full != settled {
        restore_order(case, candidates);
    }
    Ok(())
}

/// Whether there was room.
fn place(case: &Case, candidate: &mut Candidate, full: &mut Slots) -> bool {
    let single = (candidate.slots - case.lists - *full).first();
    if let Some(single) = single {
        *full = *full | Slots::only(single);
    }
    candidate.taker = single.or((candidate.slots & case.lists).first());
    candidate.taker.is_some()
}

/// The candidate at `index` found each of `slots` full.
fn surplus(candidates: &[Candidate], index: usize, slots: Slots) -> Surplus {
    let late = &candidates[index];
    let rival = |it: &Candidate| {
        let slot = it
            .taker
            .filter(|&slot| (late.slots & slots).contains(slot))?;
        let nodes = [it.at, late.at];
        Some(Surplus { slot, nodes })
    };
    let last = candidates.iter().rev().find_map(rival);
    last.expect("a full slot holds a candidate")
}

/// In `(a) + b`, the direct child `b` has taken the first operand's slot. This swaps them back.
fn restore_order(case: &Case, candidates: &mut [Candidate]) {
    let is_single = |it: &&mut Candidate| it.taker.is_some_and(|slot| !case.lists.contains(slot));
    let mut singles: Vec<_> = candidates.iter_mut().filter(is_single).collect();
    let mut rest = singles.as_mut_slice();
    while let [early, later @ ..] = rest {
        for late in later.iter_mut() {
            let could_take = |it: &Candidate, slot| it.slots.contains(slot);
            if let (Some(ours), Some(theirs)) = (early.taker, late.taker)
                && theirs < ours
                && could_take(early, theirs)
                && could_take(late, ours)
            {
                (early.taker, late.taker) = (late.taker, early.taker);
            }
        }
        rest = later;
    }
}
