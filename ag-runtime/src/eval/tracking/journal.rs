//! The format in which a session writes down what it reads and computes.
//!
//! It is one stream of words, so that recording costs one store and nothing is ever copied. A
//! word is a read, or an event that follows the stretch of words that it is about. Going backward
//! and skipping the stretches of nested events gives the reads of any one equation.

use super::records::RecordId;
use crate::eval::instance::Instance;

/// An instance, with room above its slot to say what happened to it.
#[derive(Clone, Copy)]
pub(super) struct Word(u64);

const EVENT: u64 = 1 << 63;
const LENGTH_SHIFT: u32 = 56;
/// A stretch this long or longer has its length in a word of its own, in front of the event.
pub(super) const LONG: usize = 127;

/// Real slots are below this. The few from here on have the meanings that follow.
pub(crate) const SLOTS: u32 = (1 << 24) - 4;
/// A finished component. Its index tells it from the others of its revision.
const COMPONENT: u32 = SLOTS;
const LENGTH: u32 = SLOTS + 1;
const DROPPED: u32 = SLOTS + 2;
const DECIDED: u32 = SLOTS + 3;

impl Instance {
    pub(crate) fn component(index: u32) -> Self {
        Self::new(COMPONENT, index)
    }

    pub(crate) fn is_component(self) -> bool {
        self.slot() == COMPONENT
    }
}

impl Word {
    #[inline(always)]
    pub(super) fn read(instance: Instance) -> Self {
        Self(u64::from(instance.slot()) << 32 | u64::from(instance.index()))
    }

    /// The stretch holds what `instance` read. For the caller, it stands for a read of `instance`.
    #[inline(always)]
    pub(super) fn computed(instance: Instance, length: usize) -> Self {
        Self(EVENT | (length as u64) << LENGTH_SHIFT | Self::read(instance).0)
    }

    pub(super) fn length(length: usize) -> Self {
        Self::note(LENGTH, length)
    }

    /// The reads in the stretch do not count for the caller.
    pub(super) fn dropped(length: usize) -> Self {
        Self::note(DROPPED, length)
    }

    /// The record got an outcome.
    pub(super) fn decided(record: RecordId) -> Self {
        Self::note(DECIDED, record.0 as usize)
    }

    fn note(slot: u32, number: usize) -> Self {
        let index = u32::try_from(number).expect("one query makes at most 2^32 reads");
        Self::computed(Instance::new(slot, index), 0)
    }

    #[inline(always)]
    pub(super) fn is_event(self) -> bool {
        self.0 & EVENT != 0
    }

    #[inline(always)]
    pub(super) fn instance(self) -> Instance {
        Instance::new((self.0 >> 32) as u32 & 0xFF_FFFF, self.0 as u32)
    }

    /// Takes the stretch of this `computed` word off the end of `before`.
    #[inline]
    fn split_stretch<'w>(self, before: &mut &'w [Word]) -> &'w [Word] {
        let mut length = ((self.0 & !EVENT) >> LENGTH_SHIFT) as usize;
        if length == LONG {
            let word = before.split_off_last().expect("the length comes first");
            length = word.instance().index() as usize;
        }
        (before.split_off(before.len() - length..)).expect("the stretch comes first")
    }
}

/// The reads that count in a stretch, the last first.
#[inline]
pub(super) fn reads_backward(mut words: &[Word]) -> impl Iterator<Item = Instance> {
    std::iter::from_fn(move || {
        loop {
            let word = *words.split_off_last()?;
            let instance = word.instance();
            match instance.slot() {
                DECIDED => {}
                DROPPED => words = &words[..words.len() - instance.index() as usize],
                _ => {
                    if word.is_event() {
                        word.split_stretch(&mut words);
                    }
                    return Some(instance);
                }
            }
        }
    })
}

/// What one session computed and decided.
pub(crate) struct Journal(pub(super) Vec<Word>);

impl Journal {
    pub(crate) fn decided(&self) -> impl Iterator<Item = RecordId> {
        let all = self.0.iter().map(|word| word.instance());
        (all.filter(|it| it.slot() == DECIDED)).map(|it| RecordId(it.index()))
    }

    /// Each instance after those that it computed, with what it read, the last first.
    pub(crate) fn computed(
        &self,
    ) -> impl Iterator<Item = (Instance, impl Iterator<Item = Instance>)> {
        let is_computed = |word: &Word| word.is_event() && word.instance().slot() <= COMPONENT;
        let events = (self.0.iter().enumerate()).filter(move |(_, word)| is_computed(word));
        events.map(|(position, word)| {
            let stretch = word.split_stretch(&mut &self.0[..position]);
            (word.instance(), reads_backward(stretch))
        })
    }
}
