//! What an attribute is to the user.

use crate::tree::{NodeType, Place};

/// What messages and inspection say of an attribute.
#[derive(Clone, Copy)]
pub(crate) struct Info {
    pub(crate) name: &'static str,
    pub(crate) place: Place,
    /// `None` for an attribute of every node.
    pub(crate) owner: Option<&'static NodeType>,
    pub(crate) role: Role,
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
    pub(crate) cached: bool,
}

impl Info {
    /// For the library's own bookkeeping, on every node.
    pub(crate) fn internal(name: &'static str) -> Self {
        Self {
            name,
            place: Place {
                file: file!(),
                line: line!(),
                column: column!(),
            },
            owner: None,
            role: Role::Internal,
            cached: true,
        }
    }
}

/// What an [`Attribute`] is to the user's attribute of the same name.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    /// It is that attribute.
    Declared,
    /// It is one equation of that inherited attribute.
    Equation,
    /// It finds that collection's contributors. The text is the cure for a cycle through it.
    Survey(&'static str),
    /// It applies the rewrite rules that the name lists.
    Rewrite,
    /// It is bookkeeping, which messages leave out.
    Internal,
}
