//! Numbers for the names that declarations use, so that no node is matched by a string.

use crate::bridge::cursor::Role;
use crate::bridge::declaration::Kind;
use rustc_hash::FxHashMap;

/// Numbers from 1. The number 0 is for every name that no declaration uses.
#[derive(Default)]
pub(in crate::bridge) struct Names(FxHashMap<String, u32>);

impl Names {
    pub(super) fn add(&mut self, name: impl ToString) -> u32 {
        let next = self.0.len() as u32 + 1;
        *self.0.entry(name.to_string()).or_insert(next)
    }

    pub(in crate::bridge) fn number(&self, name: &str) -> u32 {
        self.0.get(name).copied().unwrap_or(0)
    }

    /// The length of a table with a place for each symbol.
    pub(super) fn symbols(&self) -> usize {
        (self.0.len() + 1) * Symbol::ROLES.len()
    }
}

/// The number of a kind's name, and a role.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::bridge) struct Symbol(u32);

impl Symbol {
    pub(in crate::bridge) const UNDECLARED: Self = Self(0);

    const ROLES: [Role; 3] = [Role::Node, Role::Token, Role::Anonymous];

    pub(in crate::bridge) fn new(name: u32, role: Role) -> Self {
        Self(name * Self::ROLES.len() as u32 + role as u32)
    }

    /// Those that a declaration of `kind` stands for, where `name` is the number of its name.
    pub(super) fn of_kind(name: u32, kind: &Kind) -> [Self; 2] {
        let own = if kind.is_token {
            Role::Anonymous
        } else {
            Role::Node
        };
        [own, Role::Token].map(|role| Self::new(name, role))
    }

    pub(super) fn of_name(name: u32) -> [Self; 3] {
        Self::ROLES.map(|role| Self::new(name, role))
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}
