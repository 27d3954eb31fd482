//! What can be told about a program beside its errors.

mod calls;
mod hierarchy;
mod metrics;
mod names;

pub(crate) use calls::devirtualized;
pub(crate) use metrics::metrics;
pub(crate) use names::meanings;
