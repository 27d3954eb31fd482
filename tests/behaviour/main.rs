//! The library's behaviour, through its public API. One module a topic, in one binary.

mod aspects;
#[cfg(feature = "bridge")]
mod bridge;
mod collections;
mod conveniences;
mod decorators;
mod depth;
mod drops;
mod edits;
mod endless;
mod extension;
mod failures;
mod fixed_points;
mod foreign;
mod grammar_check;
mod higher_order;
mod inherited;
#[cfg(feature = "inspect")]
mod inspect;
mod large_frames;
mod limits;
mod loading;
mod navigation;
mod new_nodes_on_cycles;
mod ordered;
mod parallel_jobs;
mod random_equations;
mod random_trees;
mod recovery;
mod rewrites;
mod scrutiny;
mod shapes;
#[path = "../strict/cases/mod.rs"]
mod strict;
mod support;
mod synthesized;
mod threads;
mod uncaught;
mod values;
