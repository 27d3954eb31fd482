//! What `#[derive(FromSyntax)]` tells of a type, as constants.
#![allow(missing_docs, reason = "plumbing")]

use crate::tree::Place;
use std::any::TypeId;
use std::fmt::{self, Debug, Display};

pub struct Declaration {
    pub name: &'static str,
    pub cases: &'static [Case],
}

/// A variant, or the one form of a struct.
pub struct Case {
    /// `Expr::Call`, or `Call`.
    pub name: &'static str,
    pub place: Place,
    pub kinds: &'static [Kind],
    pub is_other: bool,
    pub is_missing: bool,
    /// At most 64.
    pub slots: &'static [Slot],
}

/// A field of the user's. The word *field* is left to the parser's.
pub struct Slot {
    pub name: &'static str,
    pub place: Place,
    pub field: Option<&'static str>,
    pub kinds: &'static [Kind],
    pub inside: &'static [Name],
    pub after: &'static [Name],
    pub shape: Shape,
}

/// A value of `kind = ...`, or of `token = ...`.
pub struct Kind {
    pub name: Name,
    pub is_token: bool,
}

pub enum Name {
    Written(&'static str),
    /// A value of the parser's own type of kinds, which is named as it prints.
    Value(&'static (dyn Debug + Sync)),
}

/// What the type of a slot says about it.
#[derive(Clone, Copy)]
pub struct Shape {
    pub(super) arity: Arity,
    pub(super) content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arity {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy)]
pub enum Content {
    /// A type with the derive.
    Declared(fn() -> (TypeId, &'static Declaration)),
    /// The text of a node, or what a function makes of it.
    Text,
    /// The range of a node, or that it is there. The node is still free for other slots.
    Mark,
    /// The syntax errors below the slot's own node.
    Errors,
}

impl Case {
    /// Whether it stands for whatever its one declared slot stands for, as a supertype does.
    pub(super) fn delegates(&self) -> bool {
        self.kinds.is_empty() && !self.is_other && !self.is_missing
    }

    /// Names a slot in a message.
    pub(super) fn describe(&self, slot: &Slot) -> String {
        format!("`{}.{}` ({})", self.name, slot.name, slot.place)
    }
}

impl Slot {
    /// Whether it says which children it is for.
    pub(super) fn selects(&self) -> bool {
        self.is_placed() || !self.kinds.is_empty() || !self.after.is_empty()
    }

    /// Whether it has `field` or `in`.
    pub(super) fn is_placed(&self) -> bool {
        self.field.is_some() || !self.inside.is_empty()
    }
}

impl Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}` ({})", self.name, self.place)
    }
}

impl Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written(name) => formatter.write_str(name),
            Self::Value(value) => write!(formatter, "{value:?}"),
        }
    }
}
