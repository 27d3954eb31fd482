//! The evaluator's error messages.

use super::frame::{Call, Frame, Overrun};
use crate::error::{CycleMember, Error, ErrorKind};
use crate::eval::fixed_point::Fault;
use crate::eval::info::{Info, Role};
use crate::eval::instance::Instance;
use crate::eval::world::{Signature, World};
use crate::tree::{NodeKey, Origin};
use std::fmt::{self, Debug, Write};

/// A long list shows this many lines at each end.
const ENDS: usize = 6;
const LONGEST_ARGUMENT: usize = 60;

fn signature(world: &World, slot: u32) -> &'static Signature {
    (world.catalog.slots[slot as usize].attribute).expect("a call is of an attribute")
}

fn info(call: &Call<'_>) -> &'static Info {
    &signature(call.world, call.slot).info
}

/// Shortens the `Debug` text of a value.
fn brief(text: String) -> String {
    match text.char_indices().nth(LONGEST_ARGUMENT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The start of a value's `Debug` text, which may be very long.
pub(super) fn brief_debug(value: &dyn Debug) -> String {
    struct Start(String);

    impl Write for Start {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text;
            // Four bytes are the most that a character takes.
            (self.0.len() <= 4 * LONGEST_ARGUMENT)
                .then_some(())
                .ok_or(fmt::Error)
        }
    }

    let mut start = Start(String::new());
    let _ = write!(start, "{value:?}");
    brief(start.0)
}

/// `Constant::value at Constant#1 "b" (declared at src/main.rs:12:5)`
fn describe(world: &World, slot: u32, node: NodeKey, arguments: Vec<String>) -> String {
    let signature = signature(world, slot);
    let Info {
        name, place, role, ..
    } = signature.info;
    let mut attribute = format!("{}::{name}", world.store.node_type(node).schema.name);
    if signature.is_keyed() {
        let arguments: Vec<String> = arguments.into_iter().map(brief).collect();
        attribute += &format!("({})", arguments.join(", "));
    }
    let node = world.store.describe(node);
    match role {
        Role::Declared | Role::Internal => format!("{attribute} at {node} (declared at {place})"),
        Role::Equation => format!("{attribute}, inherited, from {node} (equation at {place})"),
        Role::Survey(_) => format!("the survey for {name} under {node} (declared at {place})"),
        Role::Rewrite => format!("the rewrite of {node} by {name} (first rule at {place})"),
    }
}

fn describe_call(call: &Call<'_>) -> String {
    describe(call.world, call.slot, call.node, call.arguments.show())
}

pub(super) fn describe_instance(world: &World, instance: Instance) -> String {
    let arguments = world.table(instance).arguments(instance.index());
    describe(world, instance.slot(), world.node_of(instance), arguments)
}

fn list(calls: &[&Call<'_>]) -> String {
    let hidden = ENDS..calls.len().saturating_sub(ENDS);
    let mut text = String::new();
    for (position, call) in calls.iter().enumerate() {
        let lead = if position == 0 { "      " } else { "needs " };
        if !hidden.contains(&position) {
            let _ = write!(text, "\n  {lead}{}", describe_call(call));
        } else if position == hidden.start {
            let _ = write!(text, "\n  … {} more …", hidden.len());
        }
    }
    text
}

/// The call of `frame` may not run, at this depth.
#[cold]
pub(super) fn overrun(frame: &Frame<'_>, overrun: Overrun, depth: u32) -> Error {
    match overrun {
        Overrun::Cycle => cycle(frame),
        Overrun::Depth => endless_recursion(frame, depth, String::new(), "depth"),
        Overrun::Memory => {
            let held = format!(
                " and hold over {} MiB",
                frame.call.world.limits.memory >> 20
            );
            endless_recursion(frame, depth, held, "memory")
        }
    }
}

/// The call of `again` is being entered while it is still running.
fn cycle(again: &Frame<'_>) -> Error {
    let arguments = again.call.arguments.copy();
    let is_first = |frame: &Frame<'_>| frame.call.repeats(again.call, &*arguments);
    let length = again
        .outward()
        .skip(1)
        .take_while(|it| !is_first(it))
        .count()
        + 1;
    let crosses = (again.outward().take(length + 1)).any(|it| it.crossings != again.crossings);
    let lap = again.outward().take(length).map(|frame| frame.call);
    let mut calls = Vec::from_iter(lap.filter(|call| info(call).role != Role::Internal));
    calls.reverse();
    // The same cycle reads the same, wherever it was noticed.
    let first = (0..calls.len()).min_by_key(|&at| (info(calls[at]).place, calls[at].node));
    calls.rotate_left(first.unwrap_or(0));
    let survey_cure = calls.iter().find_map(|call| match info(call).role {
        Role::Survey(cure) => Some(cure),
        _ => None,
    });
    let cure = match survey_cure {
        _ if crosses => {
            "this cycle goes on through a handle that an equation took from a `Tree`, where \
             `#[circular]` cannot follow it; break it, or load all its nodes into one tree"
        }
        Some(cure) => cure,
        None => {
            "break the cycle, or add `#[circular(bottom = …)]` to one of these attributes to get \
             its least fixed point"
        }
    };
    let list = list(&calls);
    let message =
        format!("attributes depend on themselves:{list}\n  needs the first again\nhelp: {cure}");
    let member = |call: &&Call<'_>| CycleMember {
        attribute: info(call).name,
        node: call.world.store.id(call.node),
        arguments: call.arguments.show(),
    };
    Error::with_cycle(
        ErrorKind::Cycle,
        message,
        calls.iter().map(member).collect(),
    )
}

fn endless_recursion(frame: &Frame<'_>, depth: u32, held: String, limit: &str) -> Error {
    let outward = frame.outward().map(|frame| frame.call);
    let shown = outward.filter(|call| info(call).role != Role::Internal);
    let mut calls = Vec::from_iter(shown.take(ENDS));
    calls.reverse();
    let message = format!(
        "attribute calls are nested {depth} deep{held}; the innermost are:{}\n\
         help: look for an argument or a higher-order tree that grows without end; if the \
         recursion does end, raise `Limits::{limit}`",
        list(&calls)
    );
    Error::new(ErrorKind::Limit, message)
}

pub(super) fn endless_grafting(world: &World, origin: Origin) -> Error {
    let message = format!(
        "new trees keep leading to new trees, the last from {}; they are made by: {}\n\
         help: give these a case in which they make nothing new; if they do come to rest, raise \
         `Limits::nesting` from {}",
        world.store.describe(origin.from),
        world.store.trail(origin).join(", "),
        world.limits.nesting
    );
    Error::new(ErrorKind::Limit, message)
}

pub(super) fn parallel_cycle(world: &World, instance: Instance) -> Error {
    let message = format!(
        "{} is on a cycle, and reads that cycle from a parallel job\n\
         help: a fixed point is solved by one thread; iterate sequentially in this equation",
        describe_instance(world, instance)
    );
    Error::new(ErrorKind::Unsupported, message)
}

pub(super) fn caught_in_cycle(world: &World, instance: Instance) -> Error {
    let message = format!(
        "an equation caught a failure in the middle of a fixed point, which cannot go on at {}\n\
         help: catch it outside the cycle",
        describe_instance(world, instance)
    );
    Error::new(ErrorKind::Unsupported, message)
}

/// The equation of `call` has caught `failure`, which it had a part in.
pub(super) fn doubtful_catch(call: &Call<'_>, failure: &Error) -> Error {
    let (what, cure) = match failure.kind() {
        ErrorKind::Cycle => (
            "a cycle that it is on",
            "declare it with `#[circular(recover = …)]`, which gives one result from any entry",
        ),
        _ => ("a limit", "catch it outside all equations"),
    };
    let message = format!(
        "{} catches {what}, so its value depends on what was asked first\nhelp: {cure}",
        describe_call(call)
    );
    Error::new(ErrorKind::Mistake, message)
}

pub(super) fn mixed_cycle(world: &World, recovering: Instance, other: Instance) -> Error {
    let message = format!(
        "one cycle has an attribute that recovers, and a member that is iterated:\n        {}\n  \
         and   {}\n\
         help: `recover` cannot share a cycle with `bottom` or with a rewrite; use one of them for \
         all of it, or keep the two cycles apart",
        describe_instance(world, recovering),
        describe_instance(world, other)
    );
    Error::new(ErrorKind::Unsupported, message)
}

/// `value` is the `Debug` text of the latest approximation, where there is one.
pub(super) fn no_fixed_point(
    world: &World,
    instance: Instance,
    fault: Fault,
    value: Option<String>,
) -> Error {
    let value = value.map_or_else(String::new, |value| format!(" ({value})"));
    let unbounded = |verb: &str, rounds: u32| {
        format!(
            "it still {verb} after {rounds} rounds{value}\nhelp: values on a cycle must not grow \
             without end; if they do stop, raise `Limits::rounds`"
        )
    };
    let problem = match fault {
        Fault::Oscillates => format!(
            "it came back to an earlier value{value}\nhelp: equations on a cycle must be \
             monotone: a larger input may never give a smaller result"
        ),
        Fault::Irreflexive => format!(
            "its value{value} is not equal to itself\nhelp: iteration ends when a value stays \
             `==`, which a NaN never does; implement `PartialEq` by `to_bits`"
        ),
        Fault::TooManyRounds => unbounded("changes", world.limits.rounds),
        Fault::KeepsGrowing(rounds) => unbounded("grows", rounds),
    };
    let subject = describe_instance(world, instance);
    let message = format!("{subject} reaches no fixed point: {problem}");
    Error::new(ErrorKind::NoFixedPoint, message)
}
