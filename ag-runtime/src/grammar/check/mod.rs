//! The check of the whole grammar, from the node types alone.

mod clashes;
mod inherited;
mod open;
mod reach;
mod shapes;

use super::registry::Grammar;
use crate::error::Error;
use crate::node::Node;
use reach::Reach;

/// Looks for the equations that some tree with the root `Root` would lack, or have too many of.
///
/// It needs no tree and runs no equation, and its time is polynomial in the size of the grammar.
/// It covers all types that can stand below `Root`, in fields or in higher-order attributes, and
/// the aspects of all linked crates. Call it in a test.
///
/// ```
/// use ag_runtime::{check_grammar, prelude::*};
///
/// #[derive(Node)]
/// struct Function {
///     defaults: Vec<Use>,
///     body: Vec<Use>,
/// }
///
/// #[derive(Node)]
/// struct Use;
///
/// #[aspect]
/// trait Context<'t> {
///     #[inh]
///     fn level(self) -> u32;
/// }
///
/// #[aspect]
/// impl FunctionRef<'_> {
///     #[inh(child = body)]
///     fn level(self) -> u32 {
///         1
///     }
/// }
///
/// #[aspect]
/// impl UseRef<'_> {
///     #[syn_attr]
///     fn is_local(self) -> bool {
///         self.level() > 0
///     }
/// }
///
/// let error = check_grammar::<Function>().unwrap_err();
/// assert!(error.to_string().contains("Function.defaults → Use"));
/// ```
///
/// # Errors
/// One error lists all faults, and has the kind of the first:
///
/// - an inherited attribute that some path from the root leaves undefined for a type that needs it;
/// - an open attribute with no equation, translation or body for a variant of a type that needs it;
/// - two equations, refinements or translations of which neither wins;
/// - an inherited equation whose `child` cannot be found, as when its pattern renames a variant.
///
/// A type *needs* the attributes that are declared for it, the open ones that it has an equation
/// for, and those that any of these, or its other marked methods, call on `self`.
///
/// # What it cannot see
/// - Calls on other nodes than `self`, in unmarked methods, in the body of an inherited
///   declaration, or in contributions and inherited equations that a trait gives for every node.
/// - Whether several partial patterns, such as `Num(0)` and `Num(1..)`, leave a gap or overlap;
///   the same of guards; and where a pattern applies if it does not spell out its variants' names.
/// - Where a decorator asks for the equations. A decorated attribute is checked only for clashes.
/// - Cycles, and what [`check_tree`](crate::check_tree) looks for.
///
/// # Where it is too strict
/// - It takes every tree that the types allow as possible, and every call as made, `refined` too.
///   If your parser or an `if` rules a case out, say so: write its equation with `unreachable!()`.
/// - It takes one partial pattern or guard alone to leave a gap, even `Flag(true | false)`.
/// - It knows calls by name, so it takes an unmarked method for a trait's attribute of that name.
pub fn check_grammar<Root: Node>() -> Result<(), Error> {
    let reach = Reach::new(Grammar::get(), Root::node_type());
    let faults = [inherited::faults, open::faults, clashes::faults].map(|faults| faults(&reach));
    match faults.concat().as_slice() {
        [] => Ok(()),
        [only] => Err(only.anew()),
        all @ [first, ..] => {
            let mut message = format!("the grammar has {} faults", all.len());
            message.extend(all.iter().map(|fault| format!("\n\n{fault}")));
            Err(Error::new(first.kind(), message))
        }
    }
}
