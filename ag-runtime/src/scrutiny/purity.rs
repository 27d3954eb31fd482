//! Equations that give another value when they run again.
//!
//! All that such a run reads is still stored, so a difference is that equation's own doing.

use super::findings::Findings;
use crate::eval::{Cell, Host, OnCycle, Role, Taken};

/// With `has_catches`, the stored values need not agree with each other.
pub(super) fn examine(host: &mut Host, cells: &[Cell], has_catches: bool, findings: &mut Findings) {
    for &cell in cells {
        let is_the_users = matches!(cell.info().role, Role::Declared | Role::Equation);
        if !is_the_users || cell.is_input() || cell.has_recovered || findings.is_blamed(cell) {
            continue;
        }
        let stored = host.take(cell);
        let (first, second) = (compute(host, cell), compute(host, cell));
        // Iterated alone, a value that is not monotone may come to rest elsewhere.
        let must_return = cell.on_cycle() != OnCycle::Iterates && !has_catches;
        let pairs = [
            must_return.then_some([&stored, &first]),
            Some([&first, &second]),
        ];
        let differ = |[old, new]: &[&Taken; 2]| host.differ(cell, old, new);
        if let Some(values) = pairs.into_iter().flatten().find(differ) {
            let message = format!(
                "{} is not pure: two runs gave {}\n\
                 help: let it, and what it calls, read only its node, its arguments and attributes; \
                 a counter, a clock or the order of a hash map differs from run to run, and the \
                 outside world is read by `#[syn_attr(input)]`",
                host.describe(cell),
                cell.show_both(values),
            );
            findings.blame(cell, message);
        }
        host.put_back(cell, stored);
    }
}

fn compute(host: &mut Host, cell: Cell) -> Taken {
    host.fill(cell);
    host.take(cell)
}
