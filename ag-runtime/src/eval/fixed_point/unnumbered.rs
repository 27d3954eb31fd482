//! Entries whose arguments have no number yet.
//!
//! Such an entry goes by a hash of its call, and holds a copy of it until its first run returns.

use super::entry::{History, NO_ENTRY};
use super::solver::{Solver, hash_of};
use super::value::AnyValue;
use crate::eval::instance::Instance;

impl Solver {
    /// Gives a new entry the copy of its call.
    pub(crate) fn hold_call<C: 'static>(&mut self, entry: u32, call: C) {
        self.has_unnumbered = true;
        self.at(entry).history = Some(Box::new(History {
            call: Some(AnyValue::new(call)),
            ..History::default()
        }));
    }

    /// The call of the entry that goes by `alias`.
    pub(crate) fn held_call<C: 'static>(&self, alias: Instance) -> Option<&C> {
        let (entry, _) = self.find(alias)?;
        let history = self.entries[entry as usize].history.as_ref()?;
        history.call.as_ref().map(AnyValue::get)
    }

    /// From now on the entry goes by its real instance.
    pub(crate) fn number(&mut self, entry: u32, instance: Instance) {
        let (alias, older) = (self.at(entry).instance, self.at(entry).chain);
        *self.link_to(alias, entry) = older;
        self.at(entry).chain = std::mem::replace(self.link_to(instance, entry), entry);
        self.at(entry).instance = instance;
        self.at(entry).hash = hash_of(instance);
        // Last, since the `Drop` of an argument may panic.
        drop(self.at(entry).history.take());
    }

    /// The place of `entry` in the chain of `instance`, which runs from newer to older.
    fn link_to(&mut self, instance: Instance, entry: u32) -> &mut u32 {
        let bucket = self.bucket(hash_of(instance));
        let (mut newer, mut next) = (None, self.buckets[bucket]);
        while next != NO_ENTRY && next > entry {
            (newer, next) = (Some(next), self.at(next).chain);
        }
        match newer {
            Some(newer) => &mut self.at(newer).chain,
            None => &mut self.buckets[bucket],
        }
    }
}
