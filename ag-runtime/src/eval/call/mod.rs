//! Calling an attribute.

pub(super) mod attribute;
pub(super) mod catalog;
pub(super) mod catching;
pub(super) mod commit;
pub(super) mod context;
pub(super) mod fetch;
pub(super) mod frame;
pub(super) mod grafting;
pub(super) mod query;
pub(super) mod report;
pub(super) mod session;
pub(super) mod solver;
pub(super) mod tracked;
pub(super) mod uncached;
pub(super) mod verify;
pub(super) mod world;
