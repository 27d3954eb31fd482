//! A language in which states nest, and a transition has no name and stands in its source.

use crate::front_end::StateMachine;
use ag_runtime::prelude::*;

#[derive(Node)]
pub struct Process {
    name: String,
    states: Vec<Mode>,
}

#[derive(Node)]
struct Mode {
    name: String,
    handlers: Vec<Handler>,
    states: Vec<Mode>,
}

/// `when event transfer to goal`
#[derive(Node)]
struct Handler {
    event: String,
    goal: String,
}

// Name analysis.
#[aspect]
trait Scopes<'t> {
    #[inh]
    fn mode_named(self, name: &str) -> Option<ModeRef<'t>>;

    /// The names of the process and of the modes around this node.
    #[inh]
    fn prefix(self) -> String;
}

#[aspect]
impl<'t> ProcessRef<'t> {
    #[inh(child = _)]
    fn mode_named(self, name: &str) -> Option<ModeRef<'t>> {
        self.states().iter().find(|mode| mode.name() == name)
    }

    #[inh(child = _)]
    fn prefix(self) -> String {
        self.name().into()
    }
}

#[aspect]
impl<'t> ModeRef<'t> {
    #[inh(child = _)]
    fn mode_named(self, name: &str) -> Option<ModeRef<'t>> {
        let own = self.states().iter().find(|mode| mode.name() == name);
        own.or_else(|| self.mode_named(name))
    }

    #[inh(child = _)]
    fn prefix(self) -> String {
        format!("{}.{}", self.prefix(), self.name())
    }
}

// The glue.
#[aspect]
impl ModeRef<'_> {
    #[eq]
    fn state_label(self) -> Option<String> {
        Some(format!("{}.{}", self.prefix(), self.name()))
    }
}

#[aspect]
impl<'t> HandlerRef<'t> {
    #[eq]
    fn source(self) -> Option<AnyRef<'t>> {
        self.parent()
    }

    #[eq]
    fn target(self) -> Option<AnyRef<'t>> {
        self.mode_named(self.goal()).map(NodeRef::any)
    }

    #[eq]
    fn transition_label(self) -> String {
        self.event().into()
    }
}

fn mode(name: &str, handlers: &[(&str, &str)], states: Vec<Mode>) -> Mode {
    let handler = |&(event, goal): &(&str, &str)| Handler {
        event: event.into(),
        goal: goal.into(),
    };
    Mode {
        name: name.into(),
        handlers: handlers.iter().map(handler).collect(),
        states,
    }
}

pub fn phone() -> Process {
    let ringing = mode(
        "Ringing",
        &[("answer", "Talking"), ("busy", "Idle")],
        vec![],
    );
    let talking = mode("Talking", &[("hang up", "Idle")], vec![]);
    let states = vec![
        mode("Idle", &[("dial", "Call"), ("power", "Off")], vec![]),
        mode(
            "Call",
            &[("connect", "Ringing"), ("no signal", "Idle")],
            vec![ringing, talking],
        ),
        mode("Off", &[], vec![]),
    ];
    let name = "Phone".into();
    Process { name, states }
}
