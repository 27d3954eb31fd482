//! What a memoized visit is a function of, beside its node.

use super::kind::{Input, Passed};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(super) type Inputs = SmallVec<[Input; 2]>;

/// `None` if there are none.
#[derive(Clone, Default)]
pub(super) struct Arguments(Option<Arc<Parts>>);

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

    pub(super) fn show(&self) -> Vec<String> {
        let values = self.inputs().iter().map(Input::value);
        (self.0.as_ref()).map_or(Vec::new(), |it| it.takes.show(values))
    }

    fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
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
