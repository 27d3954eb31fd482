//! The observer that reports to `tracing`.

use super::{OUTSIDE, Observer, Origin, Run, Seen, Subject};
use crate::eval::info::Role;
use crate::tree::Graft;
use tracing::{Level, debug, debug_span, enabled, trace};

const TARGET: &str = "ag_runtime";

pub(in crate::eval) static TRACER: &dyn Observer = &Tracer;

/// With no subscriber at this level, this is one relaxed load.
#[inline]
pub(in crate::eval) fn is_wanted() -> bool {
    enabled!(target: TARGET, Level::DEBUG)
}

struct Tracer;

impl Observer for Tracer {
    fn run(&self, _: Run, subject: &Subject<'_>, round: u32, equation: &mut dyn FnMut(Run)) {
        if subject.info.role == Role::Internal {
            return equation(OUTSIDE);
        }
        debug_span!(
            target: TARGET,
            "equation",
            attribute = subject.info.name,
            node = %subject.store.describe(subject.node),
            arguments = arguments(subject),
            survey = matches!(subject.info.role, Role::Survey(_)).then_some(true),
            rewrite = (subject.info.role == Role::Rewrite).then_some(true),
            round = (subject.circular || round > 1).then_some(round),
        )
        .in_scope(|| equation(OUTSIDE));
    }

    fn result(&self, _: Run, subject: &Subject<'_>, value: Seen<'_>) {
        if subject.info.role != Role::Internal {
            // A graft's number means nothing to the reader.
            let shown = value.debug.filter(|_| !value.value.is::<Graft>());
            debug!(target: TARGET, value = shown.map(tracing::field::debug), "computed");
        }
    }

    fn read(&self, _: Run, subject: &Subject<'_>, _: Seen<'_>, origin: Origin) {
        if origin == Origin::Cache && subject.info.role != Role::Internal {
            trace!(
                target: TARGET,
                attribute = subject.info.name,
                node = %subject.store.describe(subject.node),
                arguments = arguments(subject),
                "cache hit",
            );
        }
    }
}

fn arguments(subject: &Subject<'_>) -> Option<impl tracing::Value> {
    let arguments = (subject.arguments)();
    (!arguments.is_empty()).then(|| tracing::field::display(arguments.join(", ")))
}
