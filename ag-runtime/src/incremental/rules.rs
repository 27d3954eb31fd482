//! Conditional transformations.

use super::change::Action;
use super::edit::Edit;
use super::payload::scratch_store;
use crate::error::{Error, ErrorKind};
use crate::eval::AnyRef;
use crate::node::Node;
use crate::tree::matching::fingerprint;
use crate::tree::{NodeKey, NodeType, Store};
use rustc_hash::FxHasher;
use std::fmt;
use std::hash::{Hash, Hasher};

type Body<'r> = Box<dyn Fn(AnyRef<'_>, &mut Edit) + Sync + 'r>;

pub(super) struct Rule<'r> {
    pub(super) name: &'r str,
    node_type: &'static NodeType,
    body: Body<'r>,
}

/// The rules for [`Tree::transform`](crate::Tree::transform), and how to run them.
#[must_use = "rules do nothing until `Tree::transform` gets them"]
pub struct Rules<'r> {
    rules: Vec<Rule<'r>>,
    pub(super) checked: bool,
    pub(super) rounds: usize,
}

impl<'r> Rules<'r> {
    /// No rules yet.
    pub fn new() -> Self {
        Self {
            rules: Vec::new(),
            checked: false,
            rounds: 1000,
        }
    }

    /// Adds a rule for the nodes of type `X`. At each node, the first rule that applies wins.
    ///
    /// `body` tests its condition and, if that holds, adds changes to the edit. They may name
    /// the node and all below it. Like an equation, it must be pure.
    pub fn rule<X: Node>(
        mut self,
        name: &'r str,
        body: impl for<'t> Fn(X::Ref<'t>, &mut Edit) + Sync + 'r,
    ) -> Self {
        let body = move |node: AnyRef<'_>, edit: &mut Edit| {
            body(
                node.cast::<X>().expect("a rule is tried on its own type"),
                edit,
            );
        };
        self.rules.push(Rule {
            name,
            node_type: X::node_type(),
            body: Box::new(body),
        });
        self
    }

    /// Turns the checking mode on or off. It makes the changes of a round one at a time, and
    /// before each it runs the rule again, on consistent values. If the rule no longer applies,
    /// or asks for another change, the transformation fails. This is slow: use it in tests.
    pub fn checked(self, checked: bool) -> Self {
        Self { checked, ..self }
    }

    /// How many rounds may change the tree before the transformation fails. The default is 1,000.
    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// The first rule that applies at `node`, with its changes.
    pub(super) fn first_at(&self, node: AnyRef<'_>) -> Option<(&Rule<'r>, Edit)> {
        let is_for_node = |rule: &&Rule<'r>| rule.node_type.kind() == node.key.kind();
        (self.rules.iter().filter(is_for_node)).find_map(|rule| Some((rule, rule.try_at(node)?)))
    }
}

impl Default for Rules<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Rules<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Rules ")?;
        let names = self.rules.iter().map(|rule| rule.name);
        formatter.debug_list().entries(names).finish()
    }
}

impl Rule<'_> {
    pub(super) fn try_at(&self, node: AnyRef<'_>) -> Option<Edit> {
        let mut edit = Edit::new();
        (self.body)(node, &mut edit);
        (!edit.is_empty()).then_some(edit)
    }

    pub(super) fn failure(
        &self,
        store: &Store,
        node: NodeKey,
        kind: ErrorKind,
        problem: &str,
    ) -> Error {
        let (name, node) = (self.name, store.describe(node));
        Error::new(kind, format!("the rule `{name}` at {node} {problem}"))
    }
}

impl Edit {
    /// Equal edits to the nodes of `store` have equal fingerprints.
    pub(super) fn into_fingerprint(mut self, store: &Store) -> u64 {
        let (mut hasher, mut scratch) = (FxHasher::default(), scratch_store());
        for change in self.changes.drain(..) {
            (change.method(), change.target, change.moved()).hash(&mut hasher);
            let mut kind = None;
            match change.action {
                Action::Put(spot, _) | Action::Move(spot, _) => spot.hash(&mut hasher),
                Action::Set(number, _) => {
                    number.hash(&mut hasher);
                    let fields = store.node_type(change.target.key()).schema.fields;
                    kind = Some(&fields[usize::from(number)].kind);
                }
                Action::Update(_) | Action::Remove => {}
            }
            if let Some(payload) = change.into_payload() {
                let value = payload.load(&mut scratch);
                hasher.write_u64(fingerprint(&scratch, kind, &*value));
            }
        }
        hasher.finish()
    }
}
