//! Reflection, explanations, profiles, `tracing`, graphs, and the explorer's server.
#![allow(
    dead_code,
    reason = "some attributes are reached only through reflection"
)]

mod explain;
mod graph;
mod profile;
mod reflect;
mod replay;
mod server;
mod sheet;
mod trace;
