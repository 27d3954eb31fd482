//! The front end as Graphviz. It knows neither language.

use crate::front_end::StateMachine;
use ag_runtime::inspect::Graph;
use ag_runtime::{AnyRef, Error};

pub fn diagram(root: AnyRef<'_>) -> Result<String, Error> {
    Graph::new(root)
        .only(|node| node.state_label().is_some())
        .without_tree()
        .title("state_label")
        .arrows("source", "target", "transition_label")
        .to_dot()
}
