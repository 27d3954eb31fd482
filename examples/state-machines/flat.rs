//! A language with a list of states and a list of named transitions.

use crate::front_end::StateMachine;
use ag_runtime::prelude::*;

#[derive(Node)]
pub struct Machine {
    states: Vec<State>,
    transitions: Vec<Transition>,
}

#[derive(Node)]
struct State {
    name: String,
}

#[derive(Node)]
struct Transition {
    name: String,
    from: String,
    to: String,
}

// Name analysis.
#[aspect]
impl<'t> TransitionRef<'t> {
    #[syn_attr]
    fn lookup(self, name: &str) -> Option<StateRef<'t>> {
        let states = self.enclosing::<Machine>()?.states();
        states.iter().find(|state| state.name() == name)
    }
}

// The glue.
#[aspect]
impl StateRef<'_> {
    #[eq]
    fn state_label(self) -> Option<String> {
        Some(self.name().into())
    }
}

#[aspect]
impl<'t> TransitionRef<'t> {
    #[eq]
    fn source(self) -> Option<AnyRef<'t>> {
        self.lookup(self.from()).map(NodeRef::any)
    }

    #[eq]
    fn target(self) -> Option<AnyRef<'t>> {
        self.lookup(self.to()).map(NodeRef::any)
    }

    #[eq]
    fn transition_label(self) -> String {
        self.name().into()
    }
}

pub fn door() -> Machine {
    let states = ["open", "closed", "locked", "broken"];
    let transitions = [
        ["close", "open", "closed"],
        ["open", "closed", "open"],
        ["lock", "closed", "locked"],
        ["unlock", "locked", "closed"],
        ["force", "locked", "broken"],
    ];
    let transition = |words: [&str; 3]| {
        let [name, from, to] = words.map(String::from);
        Transition { name, from, to }
    };
    Machine {
        states: states.map(|name| State { name: name.into() }).into(),
        transitions: transitions.map(transition).into(),
    }
}
