//! The evaluator's error messages.

use super::attribute::{Info, Role};
use super::context::Context;
use super::frame::{Call, Sort};
use super::world::World;
use crate::error::{Error, ErrorKind};
use crate::tree::{Graft, NodeKey};
use std::fmt::Write;

/// A long list shows this many lines at each end.
const ENDS: usize = 6;
const LONGEST_ARGUMENT: usize = 60;

fn info(world: &World, call: Call) -> &'static Info {
    let attribute = world.catalog.attribute(call.instance);
    attribute.expect("a call is of an attribute").info()
}

/// Shortens the `Debug` text of a value.
pub(in crate::eval) fn brief(text: String) -> String {
    match text.char_indices().nth(LONGEST_ARGUMENT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// `Constant::value at Constant#1 "b" (declared at src/main.rs:12:5)`
fn describe(world: &World, call: Call) -> String {
    let Info {
        name, place, role, ..
    } = *info(world, call);
    let mut attribute = format!("{}::{name}", world.store.node_type(call.node).schema.name);
    if let Some(keyed) = world.catalog.attribute(call.instance)
        && keyed.is_keyed()
        && !matches!(role, Role::Survey(_))
    {
        let arguments = match call.sort {
            Sort::UncachedWithArguments => vec!["…".into()],
            _ => keyed.arguments(world, call.instance),
        };
        let arguments: Vec<String> = arguments.into_iter().map(brief).collect();
        attribute += &format!("({})", arguments.join(", "));
    }
    let node = world.store.describe(call.node);
    match role {
        Role::Declared | Role::Internal => format!("{attribute} at {node} (declared at {place})"),
        Role::Equation => format!("{attribute}, inherited, from {node} (equation at {place})"),
        Role::Survey(_) => format!("the survey for {name} under {node} (declared at {place})"),
        Role::Rewrite => format!("the rewrite of {node} by {name} (first rule at {place})"),
    }
}

fn list(world: &World, calls: &[Call]) -> String {
    let shown = |call: &&Call| info(world, **call).role != Role::Internal;
    let calls: Vec<&Call> = calls.iter().filter(shown).collect();
    let hidden = ENDS..calls.len().saturating_sub(ENDS);
    let mut text = String::new();
    for (position, &&call) in calls.iter().enumerate() {
        let lead = if position == 0 { "      " } else { "needs " };
        if !hidden.contains(&position) {
            let _ = write!(text, "\n  {lead}{}", describe(world, call));
        } else if position == hidden.start {
            let _ = write!(text, "\n  … {} more …", hidden.len());
        }
    }
    text
}

/// `again` is being entered while it is still running.
pub(in crate::eval) fn cycle(context: &Context<'_>, again: Call) -> Error {
    let world = context.world();
    let inner = context.frames().map(|frame| frame.call);
    let mut calls: Vec<Call> = inner
        .take_while(|call| call.instance != again.instance)
        .collect();
    calls.push(again);
    calls.reverse();
    // The same cycle reads the same, wherever it was noticed.
    let first = (0..calls.len()).min_by_key(|&at| (info(world, calls[at]).place, calls[at].node));
    calls.rotate_left(first.unwrap_or(0));
    let survey_cure = calls.iter().find_map(|&call| match info(world, call).role {
        Role::Survey(cure) => Some(cure),
        _ => None,
    });
    let cure = survey_cure.unwrap_or(
        "break the cycle, or add `#[circular(bottom = …)]` to one of these attributes to get \
         its least fixed point",
    );
    let list = list(world, &calls);
    let message =
        format!("attributes depend on themselves:{list}\n  needs the first again\nhelp: {cure}");
    Error::new(ErrorKind::Cycle, message)
}

pub(in crate::eval) fn endless_recursion(
    context: &Context<'_>,
    call: Call,
    depth: u32,
    too_deep: bool,
) -> Error {
    let world = context.world();
    let outward = std::iter::once(call).chain(context.frames().map(|frame| frame.call));
    let shown = outward.filter(|&call| info(world, call).role != Role::Internal);
    let mut calls: Vec<Call> = shown.take(ENDS).collect();
    calls.reverse();
    let (passed, limit) = if too_deep {
        (String::new(), "depth")
    } else {
        (
            format!(" and hold over {} MiB", world.limits.memory >> 20),
            "memory",
        )
    };
    let message = format!(
        "attribute calls are nested {depth} deep{passed}; the innermost are:{}\n\
         help: look for an argument or a higher-order tree that grows without end; if the \
         recursion does end, raise `Limits::{limit}`",
        list(world, &calls)
    );
    Error::new(ErrorKind::Limit, message)
}

pub(in crate::eval) fn endless_grafting(world: &World, from: NodeKey, graft: Graft) -> Error {
    let message = format!(
        "new trees keep leading to new trees, the last from {}; they are made by: {}\n\
         help: give these a case in which they make nothing new; if they do come to rest, raise \
         `Limits::nesting` from {}",
        world.store.describe(from),
        world.store.grafts.get(graft).trail.join(", "),
        world.limits.nesting
    );
    Error::new(ErrorKind::Limit, message)
}

pub(in crate::eval) fn parallel_cycle(world: &World, call: Call) -> Error {
    let message = format!(
        "{} is on a cycle, and reads that cycle from a parallel job\n\
         help: a fixed point is solved by one thread; iterate sequentially in this equation",
        describe(world, call)
    );
    Error::new(ErrorKind::Unsupported, message)
}

pub(in crate::eval) fn caught_in_cycle(world: &World, call: Call) -> Error {
    let message = format!(
        "an equation caught a failure in the middle of a fixed point, which cannot go on at {}\n\
         help: catch it outside the cycle",
        describe(world, call)
    );
    Error::new(ErrorKind::Unsupported, message)
}

/// `value` is the `Debug` text of the latest approximation, where there is one.
pub(in crate::eval) fn no_fixed_point(
    world: &World,
    call: Call,
    oscillates: bool,
    value: Option<String>,
) -> Error {
    let value = value
        .map(|value| format!(" ({})", brief(value)))
        .unwrap_or_default();
    let problem = if oscillates {
        format!(
            "it came back to an earlier value{value}\nhelp: equations on a cycle must be \
             monotone: a larger input may never give a smaller result"
        )
    } else {
        format!(
            "it still changes after {} rounds{value}\nhelp: values on a cycle must not grow \
             without end; if they do stop, raise `Limits::rounds`",
            world.limits.rounds
        )
    };
    let message = format!(
        "{} reaches no fixed point: {problem}",
        describe(world, call)
    );
    Error::new(ErrorKind::NoFixedPoint, message)
}
