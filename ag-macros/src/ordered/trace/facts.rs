//! What flows against the order of the text: into variables, closures and helpers. An equation is
//! traced again until a pass adds nothing here, so the last pass has seen all of it.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::value::Value;
use crate::ordered::catalog::AttributeId;

#[derive(Default)]
pub struct Facts {
    values: HashMap<Slot, Value>,
    /// The attributes that helpers read.
    passed: BTreeSet<AttributeId>,
    /// The names of the helpers that read any, or call one that does.
    reading: BTreeSet<String>,
    has_grown: bool,
}

/// Each has the key of a helper or a closure. That of the equation is empty.
#[derive(PartialEq, Eq, Hash)]
pub enum Slot {
    /// What is stored in the variables of one name.
    Variable(Rc<str>, String),
    /// What its folds pass from one step to the next.
    Accumulator(Rc<str>),
    /// A tuple.
    Arguments(Rc<str>),
    Result(Rc<str>),
    /// What it may put into its arguments.
    Stores(Rc<str>),
}

impl Facts {
    pub fn get(&self, slot: impl FnOnce() -> Slot) -> Option<&Value> {
        (!self.values.is_empty()).then(|| self.values.get(&slot()))?
    }

    pub fn add(&mut self, slot: Slot, value: Value) {
        let old = self.values.entry(slot).or_insert(Value::Never);
        let new = old.widen(value);
        self.has_grown |= *old != new;
        *old = new;
    }

    /// Records what has been assumed so far, which calls for no other pass.
    pub fn assume(&mut self, slot: Slot, value: Value) {
        self.values.entry(slot).or_insert(value);
    }

    pub fn passed(&self) -> impl Iterator<Item = AttributeId> {
        self.passed.iter().copied()
    }

    pub fn pass(&mut self, attribute: AttributeId) {
        self.has_grown |= self.passed.insert(attribute);
    }

    pub fn reads(&self, helper: &str) -> bool {
        self.reading.contains(helper)
    }

    pub fn add_reading(&mut self, helper: String) {
        self.has_grown |= self.reading.insert(helper);
    }

    /// Whether there is anything new since the last call.
    pub fn have_grown(&mut self) -> bool {
        std::mem::take(&mut self.has_grown)
    }
}
