//! Syntax trees as parsers' authors write them.

mod borrowed;
mod generics;
mod large;
mod lists;
mod random;
mod tokens;

use ag_runtime::prelude::*;

/// Its `==` leaves it out of the nodes that hold it, as is common.
#[derive(Clone, Copy, Debug, Token)]
#[token(position)]
struct Span(u32);

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Spanned<T> {
    node: T,
    span: Span,
}

fn at<T>(start: u32, node: T) -> Spanned<T> {
    let span = Span(start);
    Spanned { node, span }
}
