//! The behaviour tests of stacks, limits and threads, in a binary of their own.
//!
//! `.ci/run` also runs these with no features, optimized and under valgrind. The whole suite
//! would take too long to build again for each.

mod depth;
mod drops;
mod endless;
mod large_frames;
mod limits;
mod parallel_jobs;
mod random_equations;
mod random_trees;
mod rewrites;
#[allow(
    dead_code,
    unused_imports,
    unused_macros,
    reason = "other tests use the rest"
)]
mod support;
mod threads;
