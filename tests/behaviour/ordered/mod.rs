//! `#[ordered]`: `evaluate` against the same equations on demand, and against plain Rust.

mod guards;
mod helpers;
mod idioms;
mod imodule;
mod incremental;
#[cfg(feature = "inspect")]
mod inspection;
mod lists;
mod neighbours;
mod numerals;
mod outsiders;
mod selection;
mod shapes;
mod subtrees;
mod tracing;
mod values;
mod variants;

use fastrand::Rng;

fn several<T>(rng: &mut Rng, most: usize, mut make: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}
