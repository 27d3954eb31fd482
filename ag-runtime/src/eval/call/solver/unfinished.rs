//! Cleaning up after an entry whose equation unwinds.

use crate::eval::call::frame::Here;

pub(super) struct Unfinished<'t> {
    here: Here<'t>,
    entry: u32,
    run: Run,
}

#[derive(Clone, Copy)]
pub(super) enum Run {
    /// With how many stale entries there were before it.
    First { stale: usize },
    /// With the entry for which it runs.
    Later { reader: u32 },
}

impl<'t> Unfinished<'t> {
    #[inline(always)]
    pub(super) fn new(here: Here<'t>, entry: u32, run: Run) -> Self {
        Self { here, entry, run }
    }

    #[inline(always)]
    pub(super) fn finish(self) {
        std::mem::forget(self);
    }
}

impl Drop for Unfinished<'_> {
    /// Inlined, so that the guard needs no place in memory.
    #[inline(always)]
    fn drop(&mut self) {
        abandon(self.here, self.entry, self.run);
    }
}

#[cold]
#[inline(never)]
fn abandon(here: Here<'_>, entry: u32, run: Run) {
    let mut solver = here.solver();
    let reader = match run {
        // Nothing older knows of these entries, so the caller may catch the failure.
        Run::First { stale } if solver.at(entry).low >= entry => {
            solver.truncate(entry);
            solver.stale.truncate(stale);
            (solver.suspicion).take_if(|suspicion| suspicion.entry >= entry);
            solver.broken = false;
            return;
        }
        Run::First { .. } => here.entry(),
        Run::Later { reader } => reader,
    };
    solver.depend(reader, entry);
    here.context.taint();
    solver.broken = true;
}
