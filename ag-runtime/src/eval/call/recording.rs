//! Telling the log what the running equation reads, in a tree that tracks reads.

use super::context::{AnyRef, Context, Extras};
use crate::eval::instance::{Facet, Instance};
use crate::eval::params::Params;
use crate::eval::tracking::{Log, Reads};
use crate::sync::per_thread;
use std::cell::Cell;

per_thread! {
    /// The last session's buffer, for the next.
    static SPARE: Cell<Option<Log>> = Cell::new(None);
}

impl AnyRef<'_> {
    /// Records that the running equation depends on this part of the node.
    #[inline]
    pub(crate) fn depend_on(self, facet: Facet) {
        if self.context.mode.attentive {
            #[cfg(feature = "inspect")]
            self.depend_in_view(facet);
            #[cfg(not(feature = "inspect"))]
            self.note_facet(facet.offset());
        }
    }

    /// Out of line and with no stack frame, since every accessor calls it.
    #[inline(never)]
    pub(super) fn note_facet(self, offset: u32) {
        if self.key.is_grafted() {
            self.note_facet_in_graft(offset);
        } else if let Some(facet) = self.world().catalog.facet_at(self.key, offset) {
            self.context.note(facet);
        }
    }

    /// Enters a value of this node in the graph. Its caller has then read it, in place of `reads`.
    #[inline]
    pub(super) fn record<P: Params>(self, instance: Instance, reads: Reads) {
        let world = self.world();
        let owner = P::KEYED.then(|| world.catalog.facet(self.key, Facet::Arguments));
        Log::with(|log| log.computed(&world.graph, instance, owner, reads));
    }

    #[inline(never)]
    fn note_facet_in_graft(self, offset: u32) {
        if let Some(graft) = self.store().graft_around(self.key) {
            self.context.depend_on_maker(graft);
        }
        (self.world().catalog.facet_at(self.key, offset)).inspect(|&it| self.context.note(it));
    }
}

impl Context<'_> {
    /// Records that the running equation, if any, read `instance`.
    #[inline]
    pub(super) fn note(&self, instance: Instance) {
        if !(self.is_innermost() && self.extras.get().is_none() && Log::read_at_once(instance)) {
            self.note_among_jobs(instance);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_among_jobs(&self, instance: Instance) {
        if self.is_innermost() {
            // Reads are verified in order, and this one may follow from what the jobs found.
            self.gather_reads_of_jobs();
            Log::with(|log| log.read(instance));
        } else if self.session.is_some() {
            let extras = self.extras.get_or_make(Extras::default);
            let mut reads = extras.reads_of_jobs.lock().expect("a push does not panic");
            reads.push(instance);
        }
    }

    /// Only the innermost context may do this.
    #[inline]
    pub(super) fn gather_reads_of_jobs(&self) {
        #[cold]
        fn gather(extras: &Extras) {
            let reads = std::mem::take(&mut *extras.reads_of_jobs.lock().expect("as above"));
            if !reads.is_empty() {
                Log::with(|log| reads.into_iter().for_each(|read| log.read(read)));
            }
        }
        if let Some(extras) = self.extras.get() {
            gather(extras);
        }
    }

    /// Where the reads of the equation that this context is about to call will begin.
    #[inline]
    pub(super) fn start_reading(&self) -> Reads {
        if !self.mode.tracked {
            return Reads::UNTRACKED;
        }
        self.gather_reads_of_jobs();
        Log::with(|log| log.start())
    }

    #[inline]
    pub(super) fn stop_reading(&self, reads: Reads) {
        if self.mode.tracked {
            Log::with(|log| log.stop(reads));
        }
    }
}

/// Gives a session a log of its own, until it is dropped.
pub(super) struct SessionLog<'c> {
    /// The context of the handle that started the session.
    origin: &'c Context<'c>,
    /// That of the session around it.
    outer: Log,
}

impl<'c> SessionLog<'c> {
    pub(super) fn open(origin: &'c Context<'c>) -> Self {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let outer = Log::with(|log| std::mem::replace(log, spare.unwrap_or_default()));
        Self { origin, outer }
    }
}

impl Drop for SessionLog<'_> {
    fn drop(&mut self) {
        let mut log = Log::with(|log| std::mem::replace(log, std::mem::take(&mut self.outer)));
        // What uncached and failed equations read counts for their caller.
        if self.origin.session.is_some() {
            (log.outermost_reads()).for_each(|read| self.origin.note(read));
        }
        log.flush(&self.origin.world().graph);
        // This fails only while the thread ends.
        let _ = SPARE.try_with(|spare| spare.set(Some(log)));
    }
}
