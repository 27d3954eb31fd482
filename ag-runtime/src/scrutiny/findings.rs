//! What has been found so far. A mistake shows at many nodes, and is reported for the first.

use crate::error::Error;
use crate::eval::Cell;
use crate::tree::Place;
use rustc_hash::FxHashSet;

/// The evaluator reports a `catch` for each node, without saying which are of one equation.
const MOST_CATCHES: usize = 5;

#[derive(Default)]
pub(super) struct Findings {
    messages: Vec<String>,
    /// The attributes and equations that have been reported for their values.
    blamed: FxHashSet<(Place, &'static str)>,
}

impl Findings {
    pub(super) fn extend(&mut self, messages: impl IntoIterator<Item = String>) {
        self.messages.extend(messages);
    }

    /// Whether there are any.
    pub(super) fn add_catches(&mut self, catches: Vec<Error>) -> bool {
        let mut seen = FxHashSet::default();
        let texts = catches.iter().map(Error::to_string);
        self.extend(
            texts
                .filter(|it| seen.insert(it.clone()))
                .take(MOST_CATCHES),
        );
        !catches.is_empty()
    }

    pub(super) fn is_blamed(&self, cell: Cell) -> bool {
        self.blamed.contains(&(cell.info().place, cell.info().name))
    }

    /// [`is_blamed`](Self::is_blamed), as it is now.
    pub(super) fn blamed_so_far(&self) -> impl Fn(Cell) -> bool + use<> {
        let blamed = self.blamed.clone();
        move |cell| blamed.contains(&(cell.info().place, cell.info().name))
    }

    pub(super) fn blame(&mut self, cell: Cell, message: String) {
        if self.blamed.insert((cell.info().place, cell.info().name)) {
            self.messages.push(message);
        }
    }

    pub(super) fn into_messages(self) -> Vec<String> {
        self.messages
    }
}
