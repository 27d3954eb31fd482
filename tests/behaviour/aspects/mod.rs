//! What an aspect can say beyond one equation for one node type.

mod asker;
mod contributions;
mod guards;
mod leaving;
mod shared;
mod specificity;
