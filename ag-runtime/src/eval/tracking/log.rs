//! What one session has read and computed so far.

use super::journal::{Journal, LONG, Word, reads_backward};
use super::records::{Graph, RecordId};
use crate::eval::instance::Instance;
use crate::memo::reserve_more;
use crate::sync::per_thread;
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::atomic::Ordering::Relaxed;

/// A session's buffer is kept for the next, unless it has more words than this.
const KEPT_CAPACITY: usize = 1 << 14;

/// The reads of one equation: those in the log from this position on.
#[derive(Clone, Copy)]
pub(crate) struct Reads {
    start: usize,
    /// For the members of a component, which read nothing else.
    component: Option<u32>,
}

impl Reads {
    pub(crate) const UNTRACKED: Self = Self::from(0);

    #[inline(always)]
    const fn from(start: usize) -> Self {
        let component = None;
        Self { start, component }
    }
}

#[derive(Default)]
pub(crate) struct Log {
    words: Vec<Word>,
}

per_thread! {
    /// The log of this thread's innermost session. With none it is empty, so needs no destructor.
    static PRESENT: RefCell<ManuallyDrop<Log>> = RefCell::new(ManuallyDrop::new(Log::EMPTY));
}

impl Log {
    const EMPTY: Self = Self { words: Vec::new() };

    /// Gives `write` the log of this thread's innermost session.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn with<R>(write: impl FnOnce(&mut Log) -> R) -> R {
        // With `write` in it, this call would not be inlined.
        let present = PRESENT.with(std::ptr::from_ref);
        // SAFETY: it has no destructor, so it lives as long as this thread.
        write(&mut unsafe { &*present }.borrow_mut())
    }

    /// Logs a read in the present log, unless that would take any call at all.
    #[inline(always)]
    pub(crate) fn read_at_once(instance: Instance) -> bool {
        PRESENT.with(|log| {
            let Ok(mut log) = log.try_borrow_mut() else {
                return false;
            };
            let has_room = log.words.len() != log.words.capacity();
            if has_room {
                log.words.push(Word::read(instance));
            }
            has_room
        })
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> Reads {
        Reads::from(self.words.len())
    }

    #[inline(always)]
    pub(crate) fn read(&mut self, instance: Instance) {
        self.push(Word::read(instance));
    }

    /// Forgets the reads of an equation whose value is final. Those of one that is not stay,
    /// and count for its caller.
    #[inline]
    pub(crate) fn stop(&mut self, reads: Reads) {
        self.words.truncate(self.end_of_events(reads));
        if self.words.len() > reads.start {
            self.push(Word::dropped(self.words.len() - reads.start));
        }
    }

    /// Records that `instance` made `reads`. Its caller has then read `instance` in their place.
    #[inline(always)]
    pub(crate) fn computed(&mut self, instance: Instance, reads: Reads) {
        let mut length = self.words.len() - reads.start;
        if let Some(component) = reads.component {
            self.read(Instance::component(component));
            length = 1;
        } else if length >= LONG {
            self.push_length(length);
            length = LONG;
        }
        self.push(Word::computed(instance, length));
    }

    #[cold]
    fn push_length(&mut self, length: usize) {
        self.push(Word::length(length));
    }

    pub(crate) fn decided(&mut self, record: RecordId) {
        self.push(Word::decided(record));
    }

    /// Records a component as having made `reads`, and gives the reads of its members: just it.
    pub(crate) fn component(&mut self, graph: &Graph, reads: Reads) -> Reads {
        let index = graph.components.fetch_add(1, Relaxed);
        self.computed(Instance::component(index), reads);
        let component = Some(index);
        Reads { component, ..reads }
    }

    /// Keeps the rounds of a fixed point from piling up the same reads.
    #[inline]
    pub(crate) fn drop_repeats_if_over(&mut self, reads: Reads, limit: &mut usize) {
        if self.words.len() - reads.start > *limit {
            let mut seen = FxHashSet::default();
            let latest = self.words.split_off(self.end_of_events(reads));
            (self.words).extend(
                latest
                    .into_iter()
                    .filter(|word| seen.insert(word.instance())),
            );
            *limit = (*limit).max(4 * (self.words.len() - reads.start));
        }
    }

    /// The position from which there are only plain reads, at the earliest that of `reads`.
    #[inline]
    fn end_of_events(&self, reads: Reads) -> usize {
        let last = self.words[reads.start..]
            .iter()
            .rposition(|word| word.is_event());
        reads.start + last.map_or(0, |last| last + 1)
    }

    /// What the session's outermost calls leave to their caller, in order.
    pub(crate) fn outermost_reads(&self) -> impl Iterator<Item = Instance> {
        Vec::from_iter(reads_backward(&self.words))
            .into_iter()
            .rev()
    }

    /// Hands the journal over for the next edit.
    pub(crate) fn flush(&mut self, graph: &Graph) {
        self.words.truncate(self.end_of_events(Reads::from(0)));
        if self.words.capacity() > KEPT_CAPACITY {
            self.words.shrink_to_fit();
        }
        let words = match self.words.len() {
            0 => return,
            1..=KEPT_CAPACITY => self.words.drain(..).collect(),
            _ => std::mem::take(&mut self.words),
        };
        graph.journals.push(Journal(words));
    }

    #[inline(always)]
    fn push(&mut self, word: Word) {
        reserve_more(&mut self.words, 1);
        self.words.push(word);
    }
}
