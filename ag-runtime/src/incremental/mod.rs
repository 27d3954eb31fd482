//! Changing a tree. This layer alters the store and reports each change to the evaluator, which
//! works out lazily what must be computed again.
//!
//! An [`Edit`] is checked against the tree as it stands (`plan`, `overlap`), and only then carried
//! out (`apply`, through `splice` and `surgery`). An update first finds out which nodes stay (`update`).
//! [`Rules`] and [`SharedTree`] are built on edits.

mod apply;
mod change;
mod edit;
mod outdate;
mod overlap;
mod payload;
mod place;
mod plan;
mod refresh;
mod regions;
mod rules;
mod shared;
mod splice;
mod surgery;
mod update;

pub use edit::Edit;
pub use regions::Transformed;
pub use rules::Rules;
pub use shared::SharedTree;
