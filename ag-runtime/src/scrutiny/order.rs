//! Values that depend on what was asked first.
//!
//! Each round forgets the values and asks for them in another order. New nodes are kept, so that
//! the ids in two rounds can be compared. So are inputs, and what has recovered from a cycle, which
//! those nodes may have been a part of; and the values of equations that are known to be at fault.

use super::findings::Findings;
use crate::eval::{Cell, Host, OnCycle, Role};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const ROUNDS_WITH_CYCLES: usize = 32;
const ROUNDS_WITHOUT: usize = 2;

pub(super) fn examine(host: &mut Host, cells: &[Cell], findings: &mut Findings) {
    let blamed = findings.blamed_so_far();
    let is_kept = |it: &Cell| is_fixed(it) || blamed(*it);
    let is_the_users = |it: &Cell| matches!(it.info().role, Role::Declared | Role::Equation);
    let asked = Vec::from_iter(
        cells
            .iter()
            .copied()
            .filter(|it| is_the_users(it) && !is_kept(it)),
    );
    let circular = Vec::from_iter(asked.iter().copied().filter(is_iterated));
    let expected = Vec::from_iter(asked.iter().map(|&cell| host.take(cell)));
    let rounds = if circular.is_empty() {
        ROUNDS_WITHOUT
    } else {
        ROUNDS_WITH_CYCLES
    };
    for round in 0..rounds {
        for cell in host.filled_cells().into_iter().filter(|it| !is_kept(it)) {
            host.take(cell);
        }
        // Every other round enters the cycles at their circular members, each of a few in turn.
        if round.is_multiple_of(2) && !circular.is_empty() {
            host.fill(circular[round / 2 % circular.len()]);
            shuffled(&circular, round).for_each(|cell| host.fill(cell));
        }
        shuffled(&asked, round).for_each(|cell| host.fill(cell));

        let mut changed = Vec::new();
        for (&cell, expected) in asked.iter().zip(&expected) {
            let value = host.take(cell);
            if host.differ(cell, expected, &value) {
                changed.push((cell, cell.show_both([expected, &value])));
            }
        }
        // The others only pass the difference on.
        let begins_in_a_cycle = changed.iter().any(|(cell, _)| is_iterated(cell));
        changed.retain(|(cell, _)| is_iterated(cell) || !begins_in_a_cycle);
        for (cell, values) in &changed {
            findings.blame(
                *cell,
                message(host.describe(*cell), values, begins_in_a_cycle),
            );
        }
        if !changed.is_empty() && !begins_in_a_cycle {
            return;
        }
    }
}

fn is_iterated(cell: &Cell) -> bool {
    cell.on_cycle() == OnCycle::Iterates
}

fn is_fixed(cell: &Cell) -> bool {
    cell.has_nodes || cell.is_input() || cell.has_recovered
}

fn shuffled(cells: &[Cell], round: usize) -> impl Iterator<Item = Cell> {
    let mut places = Vec::from_iter(0..cells.len());
    // Twice, since one step of this hash keeps much of the order.
    places
        .sort_by_cached_key(|place| FxBuildHasher.hash_one(FxBuildHasher.hash_one((round, place))));
    places.into_iter().map(|place| cells[place])
}

fn message(instance: String, values: &str, is_circular: bool) -> String {
    let cure = if is_circular {
        "make each equation on its cycle monotone, so that a larger input never gives a smaller \
         result; if the cycle is a mistake of the program, use `#[circular(recover = …)]`"
    } else {
        "let it, and what it reads, keep nothing from one call to the next"
    };
    format!("{instance} depends on what is asked first: two orders gave {values}\nhelp: {cure}")
}
