//! One entry of an edit.

use super::payload::Payload;
use crate::error::{Error, ErrorKind};
use crate::tree::{AnyId, Store};

/// Where a node goes, seen from a change's target.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Spot {
    Over,
    Before,
    After,
    In { field: u16, index: usize },
}

pub(super) enum Action {
    Put(Spot, Payload),
    Move(Spot, AnyId),
    Update(Payload),
    Set(u16, Payload),
    Remove,
}

pub(super) struct Change {
    pub(super) target: AnyId,
    pub(super) action: Action,
}

impl Change {
    /// The method of `Edit` that made it.
    pub(super) fn method(&self) -> &'static str {
        match self.action {
            Action::Put(Spot::Over, _) => "replace",
            Action::Put(Spot::Before, _) => "insert_before",
            Action::Put(Spot::After, _) => "insert_after",
            Action::Put(Spot::In { .. }, _) => "insert",
            Action::Move(Spot::Over, _) => "move_over",
            Action::Move(Spot::Before, _) => "move_before",
            Action::Move(Spot::After, _) => "move_after",
            Action::Move(Spot::In { .. }, _) => "move_into",
            Action::Update(_) => "update",
            Action::Set(..) => "set",
            Action::Remove => "remove",
        }
    }

    pub(super) fn moved(&self) -> Option<AnyId> {
        match self.action {
            Action::Move(_, node) => Some(node),
            _ => None,
        }
    }

    /// The nodes that it names, in the order of its method's parameters.
    pub(super) fn ids(&self) -> impl Iterator<Item = AnyId> {
        self.moved().into_iter().chain([self.target])
    }

    pub(super) fn into_payload(self) -> Option<Payload> {
        match self.action {
            Action::Put(_, payload) | Action::Update(payload) | Action::Set(_, payload) => {
                Some(payload)
            }
            Action::Move(..) | Action::Remove => None,
        }
    }

    /// `` `move_after(Stmt#1, Stmt#4)` ``
    pub(super) fn describe(&self, store: &Store) -> String {
        let node = |id: AnyId| match store.find(id) {
            Some(key) => store.describe(key),
            None => store.describe_absent(id.key()),
        };
        let nodes: Vec<String> = self.ids().map(node).collect();
        format!("`{}({})`", self.method(), nodes.join(", "))
    }

    pub(super) fn refusal(&self, store: &Store, kind: ErrorKind, reason: &str) -> Error {
        let change = self.describe(store);
        Error::new(kind, format!("cannot apply {change}: {reason}"))
    }
}
