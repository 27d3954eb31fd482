//! What a state machine is, in any language. A language's glue gives the first four attributes.

use ag_runtime::prelude::*;

#[aspect]
pub trait StateMachine<'t> {
    /// Present if this node is a state.
    #[syn_attr]
    fn state_label(self) -> Option<String> {
        None
    }

    /// Present if this node is a transition.
    #[syn_attr]
    fn source(self) -> Option<AnyRef<'t>> {
        None
    }

    #[syn_attr]
    fn target(self) -> Option<AnyRef<'t>> {
        None
    }

    #[syn_attr]
    fn transition_label(self) -> String;

    /// The transitions below this node.
    #[syn_attr]
    fn transitions(self) -> Vec<AnyRef<'t>> {
        self.descendants()
            .filter(|it| it.source().is_some())
            .collect()
    }

    /// The transitions that leave this state.
    #[syn_attr]
    fn outgoing(self) -> Vec<AnyRef<'t>> {
        let mut transitions = self.ancestors().last().unwrap_or(self).transitions();
        transitions.retain(|it| it.source() == Some(self));
        transitions
    }

    #[syn_attr]
    fn is_dead_end(self) -> bool {
        self.state_label().is_some() && self.outgoing().is_empty()
    }
}
