//! Makes the user's values along the routes. It cannot fail.
#![allow(missing_docs, reason = "plumbing")]

use super::declaration::Content;
use super::outline::Outline;
use super::piece::Piece;
use super::plan::Plan;
use super::route::{Route, Routes};
use crate::stack::Depth;
use std::ops::Range;
use std::sync::Arc;

/// What is made of one node of the parser's tree.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be loaded from a parser's tree",
    label = "stands for no kind",
    note = "add `#[derive(FromSyntax)]` to the type, or `#[syntax(with = function)]` to the field"
)]
pub trait Item: Sized + 'static {
    const CONTENT: Content;

    fn build(pick: Pick<'_>) -> Self;
}

pub(super) struct Building<'a> {
    pub(super) plan: &'a Plan,
    pub(super) outline: &'a Outline<'a>,
    pub(super) routes: &'a Routes,
}

/// The node that a value is being made of.
#[derive(Clone, Copy)]
pub struct Pick<'a> {
    building: &'a Building<'a>,
    route: Route,
    depth: Depth,
}

impl Building<'_> {
    pub(super) fn root<T: Item>(&self) -> T {
        T::build(Pick {
            building: self,
            route: self.routes.get(0),
            depth: Depth::default(),
        })
    }
}

impl<'a> Pick<'a> {
    /// Calls the function of its variant. With one for each, the frames of a deep tree stay small.
    #[inline]
    pub fn variant<T>(self, variants: &[fn(Pick<'_>) -> T]) -> T {
        let case = self.route.case.expect("the type is a declared one");
        let build = variants[self.building.plan.cases[case as usize].variant];
        self.depth.deeper(|depth| build(Self { depth, ..self }))
    }

    #[inline]
    pub(super) fn in_slot(self, slot: usize) -> impl ExactSizeIterator<Item = Self> {
        let routes = self.building.routes;
        let pick = move |index| Self {
            route: routes.get(index),
            ..self
        };
        routes.in_slot(self.route, slot).map(pick)
    }

    /// The node of a slot that must have one.
    pub(super) fn only_in(self, slot: usize) -> Self {
        self.in_slot(slot).next().expect("the slot was filled")
    }

    #[inline]
    pub(super) fn piece(self) -> Piece<'a> {
        Piece {
            outline: self.building.outline,
            at: self.route.at,
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Item> Item for Box<T> {
    const CONTENT: Content = T::CONTENT;

    fn build(pick: Pick<'_>) -> Self {
        Self::new(T::build(pick))
    }
}

#[diagnostic::do_not_recommend]
impl Item for Range<usize> {
    const CONTENT: Content = Content::Mark;

    fn build(pick: Pick<'_>) -> Self {
        pick.piece().range()
    }
}

macro_rules! texts {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Item for $type {
            const CONTENT: Content = Content::Text;

            fn build(pick: Pick<'_>) -> Self {
                pick.piece().text().into()
            }
        }
    )*};
}
texts!(String, Box<str>, Arc<str>);
