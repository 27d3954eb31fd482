//! The search for mistakes that give a wrong answer without failing.

mod findings;
mod nodes;
mod order;
mod purity;
mod shadows;
mod tokens;

use crate::attributed::Tree;
use crate::error::{Error, ErrorKind};
use crate::eval::{Cell, Role, catch};
use crate::grammar::{Grammar, Kind};
use crate::node::Node;
use findings::Findings;
use std::sync::PoisonError;

/// Runs `queries` on `tree`, and looks for mistakes that give a wrong answer without failing.
///
/// It is the twin of [`check_grammar`](crate::check_grammar), for what only a tree can show. It
/// examines every value that `queries` needs, so ask for what your program does. It computes each
/// of those again, up to 34 times: call it in a test.
///
/// ```
/// use ag_runtime::{check_tree, prelude::*};
/// use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
///
/// #[derive(Node)]
/// struct Loop;
///
/// static NEXT: AtomicU32 = AtomicU32::new(0);
///
/// #[aspect]
/// impl LoopRef<'_> {
///     #[syn_attr]
///     fn label(self) -> u32 {
///         NEXT.fetch_add(1, Relaxed)
///     }
/// }
///
/// let error = check_tree(Tree::new(Loop), |tree| _ = tree.root().label()).unwrap_err();
/// assert!(error.to_string().starts_with("Loop::label at Loop#0"));
/// ```
///
/// # Errors
/// One error lists all findings, each with its attribute or field, a node, and the cure. Its kind
/// is [`ErrorKind::Mistake`], or that of a failure of `queries`, which is listed first.
///
/// - a `#[token]` that holds nodes;
/// - a method that hides an inherited attribute, on a type that has no equation for it;
/// - an item that does not reach its receiver, since that is under another `root`, or in a
///   higher-order tree that no survey enters;
/// - a `root` that is not above the receiver;
/// - an equation that catches a cycle that it is on, or a limit;
/// - an equation that gives another value when it runs again;
/// - a value that depends on what was asked first.
///
/// # What it cannot see
/// - Impurity that gives the same value each time, such as reading a file that does not change.
/// - A difference between values that are neither `PartialEq` nor `Debug`.
/// - Every order of queries: it tries 32 where there are circular attributes. Higher-order nodes
///   and recovered values stay as they first came out.
/// - Nodes in a token of a type of your own, unless its `Debug` text shows them.
/// - Methods outside an `#[aspect]`, and those whose types are written differently.
pub fn check_tree<R: Node>(mut tree: Tree<R>, queries: impl FnOnce(&Tree<R>)) -> Result<(), Error> {
    tree.host.start_afresh();
    tree.host.world_mut().doubtful_catches = Some(Vec::new()).into();
    let failure = catch(|| queries(&tree)).err();
    let catches = tree.host.world_mut().doubtful_catches.get_mut();
    let catches = catches.unwrap_or_else(PoisonError::into_inner).take();

    let (mut findings, cells) = (Findings::default(), tree.host.filled_cells());
    let root = tree.loaded_root();
    let nodes = nodes::nodes(root.store(), &cells);
    findings.extend(tokens::hidden_nodes(root.store(), &nodes));
    findings.extend(shadows::lacking_equations(root.store(), &nodes, &cells));
    for attribute in &Grammar::get().attributes {
        if let Kind::Collection(reach) = &attribute.kind {
            let is_own = |it: &&Cell| {
                it.info().role == Role::Declared && attribute.site.is_that_of(it.info())
            };
            let receivers = cells.iter().filter(is_own).map(|it| root.with(it.node));
            findings.extend(reach.lost_items(attribute.site, &Vec::from_iter(receivers)));
        }
    }
    let has_catches = findings.add_catches(catches.unwrap_or_default());
    purity::examine(&mut tree.host, &cells, has_catches, &mut findings);
    // Such a `catch` makes all that reads it depend on the order.
    if !has_catches {
        order::examine(&mut tree.host, &cells, &mut findings);
    }

    let kind = failure.as_ref().map_or(ErrorKind::Mistake, Error::kind);
    let all = failure
        .map(|it| it.to_string())
        .into_iter()
        .chain(findings.into_messages());
    match Vec::from_iter(all).as_slice() {
        [] => Ok(()),
        [only] => Err(Error::new(kind, only)),
        all => {
            let message = format!(
                "the tree shows {} mistakes\n\n{}",
                all.len(),
                all.join("\n\n")
            );
            Err(Error::new(kind, message))
        }
    }
}
