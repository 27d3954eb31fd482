//! Reflection, explanations, profiles, `tracing`, graphs, and the explorer's server.

mod explain;
mod graph;
mod profile;
mod reflect;
mod replay;
mod server;
mod sheet;
mod trace;
