//! Functions that say how an attribute travels through the tree, for `#[decorate(…)]`.

mod copy;
pub(crate) mod decorated;

pub use copy::up;
pub use decorated::Decorated;
