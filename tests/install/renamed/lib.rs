//! Equations, from a crate that has the library under another name and exports nothing.

use grammars::prelude::*;
use language::{Context, ExprRef, ExprView};

#[aspect(extends = ExprRef)]
trait Values<'t> {
    #[eq(on = ExprView::Num(number))]
    fn value(self) -> i64 {
        number * self.weight()
    }

    #[eq(on = ExprView::Add(left, right))]
    fn value(self) -> i64 {
        left.value() + right.value()
    }
}

#[derive(Node)]
struct Comment(String);
