//! The behaviour tests of stacks, limits and threads, in a binary of their own.
//!
//! `.ci/run` also runs these optimized and under valgrind, for which the whole suite would take
//! too long to build.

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
