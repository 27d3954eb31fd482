//! The recovering instances that some thread has found to be on a cycle.
//!
//! A thread that reads a member's final value no longer sees the cycle. So all members are listed
//! here before any is stored, and a thread looks here before it stores a body's result. The cell's
//! release and acquire order the two.

use crate::eval::instance::Instance;
use crate::memo::OnceBox;
use crate::sync::DashMap;
use rustc_hash::FxBuildHasher;

/// Those of one revision.
#[derive(Default)]
pub(crate) struct CycleMembers(OnceBox<DashMap<Instance, (), FxBuildHasher>>);

impl CycleMembers {
    pub(crate) fn insert(&self, instance: Instance) {
        self.0.get_or_make(DashMap::default).insert(instance, ());
    }

    pub(crate) fn contains(&self, instance: Instance) -> bool {
        (self.0.get()).is_some_and(|members| members.contains_key(&instance))
    }
}
