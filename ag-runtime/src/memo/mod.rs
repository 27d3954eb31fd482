//! Lock-free containers that are written once through `&self` and changed through `&mut self`.
//!
//! This layer knows nothing of trees or attributes. No operation in it waits for another
//! thread, apart from the shard locks of the overflow map in `keys`.
#![allow(unsafe_code)]

mod arguments;
mod arrays;
mod atomic_stack;
mod boxes;
mod cells;
mod chunked;
mod erased;
mod indices;
mod keys;
#[cfg(all(test, ag_loom))]
mod models;
mod once_box;
mod pages;
mod pointers;
mod pool;
mod tails;

pub(crate) use arguments::Arguments;
pub(crate) use arrays::{Array, Bookmark};
pub(crate) use atomic_stack::AtomicStack;
pub(crate) use boxes::Boxes;
pub(crate) use cells::Published;
pub(crate) use chunked::{Column, Words};
pub(crate) use erased::ErasedSlots;
#[cfg(feature = "inspect")]
pub(crate) use indices::added_index;
pub(crate) use indices::{ADDED, added_number};
pub(crate) use keys::Vacancy;
pub(crate) use once_box::OnceBox;
pub(crate) use pages::reserve_more;
pub(crate) use pool::Pool;
