//! Values that hold handles, or borrow from the tree.

mod borrowed;
mod derived;
mod lent;
