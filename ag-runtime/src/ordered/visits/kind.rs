//! The values that pass between visits, without their types. So one attribute type serves the visits
//! of all grammars, and an expansion stays thin.

use crate::abilities::{Abilities, typed};
use rustc_hash::FxHasher;
use std::any::Any;
use std::hash::Hasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

type AnyValue = dyn Any + Send + Sync;

/// A synthesized value.
pub type Erased = Arc<AnyValue>;

pub fn erase<T: Any + Send + Sync>(value: T) -> Erased {
    Arc::new(value)
}

/// What can be done with the values of one type.
pub struct Kind {
    pub(super) abilities: Abilities,
    /// A `fn(&T) -> T`.
    clone: Box<AnyValue>,
    copy: fn(&dyn Any, Identity) -> Input,
}

/// A copy of an inherited value. All the visits that it is passed down to share it.
#[derive(Clone)]
pub(super) struct Input(Arc<Copied<AnyValue>>);

struct Copied<T: ?Sized> {
    identity: Identity,
    value: T,
}

struct Identity {
    hash: u64,
    /// No other copy has it. It is even.
    number: u64,
    /// The number of the last copy that this was compared with, plus one if they were the same.
    /// Otherwise a large environment would be compared again at every node. It guards no data.
    verdict: AtomicU64,
}

impl Kind {
    pub fn new<T: Any + Clone + Send + Sync>(abilities: Abilities) -> Self {
        Self {
            abilities,
            clone: Box::new(T::clone as fn(&T) -> T),
            copy: |value, identity| {
                let value = typed::<T>(value).clone();
                Input(Arc::new(Copied { identity, value }))
            },
        }
    }

    pub(super) fn clone_of<T: Any>(&self, value: &dyn Any) -> T {
        typed::<fn(&T) -> T>(&*self.clone)(typed(value))
    }

    pub(super) fn copy(&self, value: &dyn Any) -> Input {
        static NEXT: AtomicU64 = AtomicU64::new(2);
        let number = NEXT.fetch_add(2, Relaxed);
        let mut hasher = FxHasher::default();
        match (self.abilities.same, self.abilities.hash) {
            (None, _) => hasher.write_u64(number),
            (Some(_), Some(hash)) => hash(value, &mut hasher),
            (Some(_), None) => {}
        }
        let identity = Identity {
            hash: hasher.finish(),
            number,
            verdict: AtomicU64::new(0),
        };
        (self.copy)(value, identity)
    }

    pub(super) fn same(&self, stored: &Input, new: &Input) -> bool {
        let (own, other) = (&stored.0.identity, &new.0.identity);
        if own.number == other.number || own.hash != other.hash {
            return own.number == other.number;
        }
        let verdict = own.verdict.load(Relaxed);
        if verdict & !1 == other.number {
            return verdict & 1 == 1;
        }
        let is_same = self.abilities.same(stored.value(), new.value());
        own.verdict
            .store(other.number | u64::from(is_same), Relaxed);
        is_same
    }

    pub(super) fn show(&self, name: &str, value: &dyn Any) -> String {
        match self.abilities.show {
            Some(show) => format!("{name}: {:?}", show(value)),
            None => format!("{name}: _"),
        }
    }
}

impl Input {
    pub(super) fn value(&self) -> &dyn Any {
        &self.0.value
    }

    pub(super) fn hash(&self) -> u64 {
        self.0.identity.hash
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The attributes that a visit takes, or those that it gives: each with its kind's number.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub(super) attributes: &'static [(&'static str, usize)],
    pub(super) kinds: &'static [Kind],
}

impl Passed {
    pub(super) fn kind(&self, place: usize) -> &'static Kind {
        &self.kinds[self.attributes[place].1]
    }

    pub(super) fn show<'v>(&self, values: impl Iterator<Item = &'v dyn Any>) -> Vec<String> {
        let show = |(&(name, kind), value): (&(_, usize), _)| self.kinds[kind].show(name, value);
        self.attributes.iter().zip(values).map(show).collect()
    }
}
