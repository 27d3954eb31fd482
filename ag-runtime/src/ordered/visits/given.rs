//! What a memoized visit starts from.

use super::arguments::Arguments;
use super::outcome::{Saving, State};
use crate::abilities::typed;
use crate::ordered::holders::StateId;
use std::any::Any;

pub struct Given<'a> {
    pub(super) arguments: &'a Arguments,
    pub(super) state: Option<&'a State>,
}

impl<'a> Given<'a> {
    pub fn input<T: Any>(&self, place: usize) -> &'a T {
        typed(self.arguments.inputs()[place].value())
    }

    /// Puts a copy of what the visit before has kept into one of `states`.
    pub fn resume(&self, states: &mut [&mut dyn Saving]) -> StateId {
        let restore = |it: &mut &mut dyn Saving| it.restore(&*self.state?.values);
        (states.iter_mut().find_map(restore)).unwrap_or(StateId::EMPTY)
    }
}
