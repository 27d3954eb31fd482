//! Functions that say how an attribute travels through the tree, for `#[decorate(…)]`.

pub(crate) mod decorated;

pub use decorated::Decorated;
