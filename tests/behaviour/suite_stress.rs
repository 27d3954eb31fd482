//! Stacks, limits, failures and threads. `.ci/run` also runs these optimized, and under valgrind.

mod depth;
mod drops;
mod endless;
mod failures;
mod keyed_cycles;
mod large_frames;
mod limits;
mod parallel_jobs;
mod random_equations;
mod random_trees;
mod rewrites;
mod support;
mod threads;
mod uncaught;
