//! Recursion that follows the user's data, on a stack that grows.

mod depth;
mod segment;

pub use depth::Depth;
pub(crate) use segment::{Floor, floor, grown, on_new_segment, pointer, with_room};
