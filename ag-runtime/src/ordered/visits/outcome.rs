//! What a memoized visit gives to its parent, and what it keeps for the next visit.

use super::arguments::Arguments;
use super::kind::{Erased, Passed, erase};
use crate::ordered::holders::{StateId, States};
use std::any::Any;
use std::fmt;
use std::sync::Arc;

pub struct Outcome {
    pub(super) gives: &'static Passed,
    pub(super) results: Box<[Erased]>,
    pub(super) state: Option<Box<State>>,
}

pub(super) struct State {
    pub(super) values: Erased,
    /// What the children's states among those values stand for.
    pub(super) children: Vec<Arguments>,
}

/// [`States`] of any type.
pub trait Saving {
    fn save(&mut self) -> Option<Erased>;
    /// `None` if `state` has another type.
    fn restore(&mut self, state: &dyn Any) -> Option<StateId>;
}

impl<T: Any + Clone + Send + Sync> Saving for States<T> {
    fn save(&mut self) -> Option<Erased> {
        let latest = self.latest()?;
        Some(erase(self.take(latest)))
    }

    fn restore(&mut self, state: &dyn Any) -> Option<StateId> {
        Some(self.put(state.downcast_ref::<T>()?.clone()))
    }
}

impl Outcome {
    pub(super) fn without_state(&self) -> Self {
        Self {
            gives: self.gives,
            results: self.results.clone(),
            state: None,
        }
    }

    pub(super) fn results(&self, state: StateId) -> Results<'_> {
        Results {
            outcome: self,
            state,
        }
    }
}

/// States are not compared, so the next visit runs again whenever this one does.
impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.results.iter().zip(&other.results).enumerate();
        self.state.is_none()
            && other.state.is_none()
            && pairs.all(|(place, (a, b))| {
                Arc::ptr_eq(a, b) || self.gives.kind(place).abilities.same(&**a, &**b)
            })
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.results.iter().map(|it| &**it as &dyn Any);
        write!(formatter, "({})", self.gives.show(values).join(", "))
    }
}

/// The synthesized values of a visit, by their places.
pub struct Results<'t> {
    outcome: &'t Outcome,
    pub state: StateId,
}

impl Results<'_> {
    pub fn cloned<T: Any>(&self, place: usize) -> T {
        let Outcome { gives, results, .. } = self.outcome;
        gives.kind(place).clone_of(&*results[place])
    }

    pub fn shared<T: Any + Send + Sync>(&self, place: usize) -> Arc<T> {
        let value = self.outcome.results[place].clone();
        value.downcast().expect("a result has its attribute's type")
    }
}
