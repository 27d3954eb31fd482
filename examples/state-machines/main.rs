//! State diagrams for two languages, from one front end and one back end (Magnusson's thesis,
//! paper I). Shows open attributes as an interface, and `inspect::Graph`.
//!
//! `cargo run -p ag-examples --example state-machines -- nested | dot -Tsvg` draws one.

mod back_end;
mod flat;
mod front_end;
mod nested;

use ag_runtime::prelude::*;
use back_end::diagram;
use front_end::StateMachine;

/// The labels of the states that have no way out.
fn dead_ends(root: AnyRef<'_>) -> Vec<String> {
    let states = root.descendants().filter(|node| node.is_dead_end());
    states.filter_map(|state| state.state_label()).collect()
}

fn main() -> Result<(), ag_runtime::Error> {
    let (door, phone) = (Tree::new(flat::door()), Tree::new(nested::phone()));
    let (door, phone) = (door.root().any(), phone.root().any());

    assert_eq!(dead_ends(door), ["broken"]);
    assert_eq!(dead_ends(phone), ["Phone.Off"]);
    assert!(diagram(door)?.contains(r#"n1 -> n2 [label="lock""#));
    assert_eq!(diagram(phone)?.matches(" -> ").count(), 7);

    match std::env::args().nth(1).as_deref() {
        Some("flat") => print!("{}", diagram(door)?),
        Some("nested") => print!("{}", diagram(phone)?),
        _ => println!("give `flat` or `nested` to get a diagram in Graphviz's language"),
    }
    Ok(())
}
