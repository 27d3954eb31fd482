//! Surveys: who contributes to which receiver of a collection.

mod contribution;
mod inclusion;
mod index;
mod reach;
mod sections;
mod sources;
mod surveyor;

pub use contribution::{Contribution, Gives, Items, Sink, Targets, list_trees};
pub use inclusion::Included;
pub(crate) use reach::Reach;
pub(super) use sections::{Piece, Sections, pieces};
pub(super) use sources::{Source, Survey};
pub(super) use surveyor::Surveyor;
