//! What a memoized visit is a function of, beside its node.

use super::kind::{Input, Passed};
use smallvec::SmallVec;
use std::any::Any;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(super) type Inputs = SmallVec<[Input; 2]>;

/// `None` if there are none.
#[derive(Clone, Default)]
pub(super) struct Arguments(Option<Arc<Parts>>);

pub(super) static NO_ARGUMENTS: Arguments = Arguments(None);

struct Parts {
    takes: &'static Passed,
    inputs: Inputs,
    /// Those of the visit before, if that keeps a state for this one. They stand for the state, so
    /// a change in it does not concern the parent.
    earlier: Arguments,
}

impl Arguments {
    pub(super) fn new(takes: &'static Passed, inputs: Inputs, earlier: Self) -> Self {
        let has_any = !inputs.is_empty() || earlier.0.is_some();
        let parts = || Parts {
            takes,
            inputs,
            earlier,
        };
        Self(has_any.then(|| Arc::new(parts())))
    }

    pub(super) fn inputs(&self) -> &[Input] {
        self.0.as_ref().map_or(&[], |it| &it.inputs)
    }

    pub(super) fn earlier(&self) -> &Self {
        self.0.as_ref().map_or(self, |it| &it.earlier)
    }

    /// Whether `new` would only make them again.
    pub(super) fn are(&self, takes: &Passed, inputs: &[Input], earlier: &Self) -> bool {
        self.0.as_ref().is_some_and(|it| {
            std::ptr::eq(it.takes, takes)
                && it.earlier.is(earlier)
                && it.inputs.iter().zip(inputs).all(|(a, b)| a.is(b))
        })
    }

    /// Whether `values` are its own copies, which a visit is passing on.
    pub(super) fn hold(&self, takes: &Passed, values: &[&dyn Any], earlier: &Self) -> bool {
        let Some(parts) = &self.0 else {
            return values.is_empty() && earlier.0.is_none();
        };
        std::ptr::eq(parts.takes, takes)
            && parts.earlier.is(earlier)
            && (0..values.len())
                .all(|place| std::ptr::addr_eq(parts.inputs[place].value(), values[place]))
    }

    pub(super) fn show(&self) -> Vec<String> {
        let values = self.inputs().iter().map(Input::value);
        (self.0.as_ref()).map_or(Vec::new(), |it| it.takes.show(values))
    }

    fn is(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(own), Some(others)) => Arc::ptr_eq(own, others),
            (own, others) => own.is_none() && others.is_none(),
        }
    }
}

impl PartialEq for Arguments {
    fn eq(&self, other: &Self) -> bool {
        let (Some(own), Some(others), false) = (&self.0, &other.0, self.is(other)) else {
            return self.is(other);
        };
        let mut pairs = own.inputs.iter().zip(&others.inputs).enumerate();
        pairs.all(|(place, (a, b))| own.takes.kind(place).same(a, b))
            && own.earlier == others.earlier
    }
}

impl Eq for Arguments {}

impl Hash for Arguments {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        if let Some(parts) = &self.0 {
            (parts.inputs.iter()).for_each(|it| hasher.write_u64(it.hash()));
            parts.earlier.hash(hasher);
        }
    }
}
