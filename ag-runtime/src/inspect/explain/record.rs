//! The observer that writes down an explanation.

use super::step::{Progress, Rounds, Sort, Step};
use crate::eval::observe::{Identity, OUTSIDE, Observer, Origin, Rule, Run, Seen, Subject};
use crate::eval::{Facet, Role};
use crate::inspect::value::{Printer, Value};
use crate::tree::{FieldKind, Graft, NodeKey, Place, Store};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// With this many steps and reads, an explanation is full.
const CAPACITY: usize = 250_000;
/// Even then, a step that is running may have this many inputs.
const LAST_INPUTS: usize = 256;
const LONGEST_VALUE: usize = 200;

/// A run that is not written down. Any other is the number of its step.
const UNRECORDED: Run = OUTSIDE - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Attribute(Identity),
    Field(NodeKey, u16),
    Contribution(NodeKey, Rule),
}

#[derive(Default)]
pub(super) struct Recorder(Mutex<Record>);

#[derive(Default)]
struct Record {
    steps: Vec<Step>,
    roots: Vec<u32>,
    numbers: FxHashMap<Key, u32>,
    /// By reader and input: in which of the reader's runs it was last read.
    reads: FxHashMap<(Run, u32), u32>,
    settled: FxHashSet<Identity>,
    /// The rewrites that left their nodes as they were.
    idle: FxHashSet<u32>,
}

impl Recorder {
    fn record(&self) -> MutexGuard<'_, Record> {
        // Only the user's `Debug` can panic under the lock, and leaves the record whole.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The steps, and those that the query read itself.
    pub(super) fn finish(self, has_failed: bool) -> (Vec<Step>, Vec<u32>) {
        let mut record = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let stands = |step: &Step| step.is_final || step.progress == Progress::Started;
        let stands: Vec<bool> = record.steps.iter().map(stands).collect();
        for (number, step) in (0..).zip(&mut record.steps) {
            step.inputs.retain(|&input| {
                // A rewrite reads itself only because of how it is built.
                let is_noise =
                    record.idle.contains(&input) || (step.sort == Sort::Rewrite && input == number);
                // What only an earlier round read may never have been brought up to date.
                !is_noise && (stands[input as usize] || record.reads[&(number, input)] == step.runs)
            });
            if let Some(value) = &mut step.value
                && has_failed
                && step.is_approximate
                && !step.is_final
            {
                value.text += " so far";
            }
        }
        record.roots.retain(|root| !record.idle.contains(root));
        (record.steps, record.roots)
    }
}

impl Record {
    fn is_full(&self) -> bool {
        self.steps.len() + self.reads.len() >= CAPACITY
    }

    /// Makes a step an input of `reader`, and gives its number. `None` if there is no room.
    fn link(&mut self, reader: Run, key: Key, make: impl FnOnce() -> Step) -> Option<u32> {
        let known = self.numbers.get(&key).copied();
        let run = self.steps.get(reader as usize).map_or(0, |step| step.runs);
        if let Some(last_run) = known.and_then(|known| self.reads.get_mut(&(reader, known))) {
            *last_run = run;
            return known;
        }
        if reader == UNRECORDED {
            return None;
        }
        if self.is_full()
            && let Some(step) = self.steps.get_mut(reader as usize)
            && step.inputs.len() >= LAST_INPUTS
        {
            step.is_cut = true;
            return None;
        }
        let number = known.unwrap_or_else(|| {
            self.steps.push(make());
            self.steps.len() as u32 - 1
        });
        self.numbers.insert(key, number);
        self.reads.insert((reader, number), run);
        let step = self.steps.get_mut(reader as usize);
        (step.map_or(&mut self.roots, |step| &mut step.inputs)).push(number);
        Some(number)
    }

    fn link_attribute(&mut self, reader: Run, subject: &Subject<'_>) -> Option<u32> {
        self.link(reader, Key::Attribute(subject.identity), || {
            let sort = match subject.info.role {
                Role::Declared | Role::Internal => Sort::Attribute,
                Role::Equation => Sort::Inherited,
                Role::Survey(_) => Sort::Survey,
                Role::Rewrite => Sort::Rewrite,
            };
            let list =
                |out: &mut fmt::Formatter<'_>| out.write_str(&(subject.arguments)().join(", "));
            let name = match printer(subject.store).print(&fmt::from_fn(list), &()).text {
                list if list.is_empty() => subject.info.name.to_owned(),
                list => format!("{}({list})", subject.info.name),
            };
            let (store, node) = (subject.store, subject.node);
            Step {
                progress: Progress::Unexplained,
                ..step(sort, name, store, node, Some(subject.info.place))
            }
        })
    }
}

fn step(sort: Sort, name: String, store: &Store, node: NodeKey, place: Option<Place>) -> Step {
    Step {
        sort,
        name,
        node: store.id(node),
        node_text: store.describe(node),
        place,
        rules: Vec::new(),
        progress: Progress::Done,
        value: None,
        is_final: sort == Sort::Field,
        is_approximate: false,
        runs: 0,
        rounds: Rounds::default(),
        inputs: Vec::new(),
        is_cut: false,
    }
}

fn printer(store: &Store) -> Printer<'_> {
    Printer {
        store,
        limit: LONGEST_VALUE,
        child: &|child| child,
    }
}

/// A survey's value is the library's own business.
fn print(subject: &Subject<'_>, seen: Seen<'_>) -> Option<Value> {
    (!matches!(subject.info.role, Role::Survey(_))).then(|| printer(subject.store).value(seen))
}

/// What the library's own attributes read counts for whoever asked them.
impl Observer for Recorder {
    fn run(&self, caller: Run, subject: &Subject<'_>, round: u32, equation: &mut dyn FnMut(Run)) {
        if subject.info.role == Role::Internal {
            return equation(caller);
        }
        let mut record = self.record();
        // A later round may be the solver's wish, and not the caller's.
        if round == 1 {
            record.link_attribute(caller, subject);
        }
        let number = record.numbers.get(&Key::Attribute(subject.identity));
        let is_watched = |&number: &u32| {
            !record.is_full() || record.steps[number as usize].progress != Progress::Unexplained
        };
        let run = number.copied().filter(is_watched).unwrap_or(UNRECORDED);
        if let Some(step) = record.steps.get_mut(run as usize) {
            step.progress = Progress::Started;
            step.runs += 1;
        }
        drop(record);
        equation(run);
    }

    fn result(&self, run: Run, subject: &Subject<'_>, seen: Seen<'_>) {
        if subject.info.role == Role::Internal {
            return;
        }
        let mut record = self.record();
        let Some(step) = record.steps.get_mut(run as usize) else {
            return;
        };
        step.progress = Progress::Done;
        if !step.is_final {
            step.value = print(subject, seen);
            if let Some(value) = step.value.as_ref().filter(|_| subject.circular) {
                step.rounds.push(value.clone());
            }
        }
    }

    fn read(&self, reader: Run, subject: &Subject<'_>, seen: Seen<'_>, origin: Origin) {
        if subject.info.role == Role::Internal {
            return;
        }
        let mut record = self.record();
        let Some(number) = record.link_attribute(reader, subject) else {
            return;
        };
        if origin != Origin::Approximation && seen.value.downcast_ref() == Some(&Graft::NONE) {
            record.idle.insert(number);
        }
        let step = &mut record.steps[number as usize];
        step.is_approximate |= origin == Origin::Approximation;
        if origin != Origin::Approximation {
            if !std::mem::replace(&mut step.is_final, true) {
                step.value = print(subject, seen);
            }
        } else if step.progress == Progress::Started
            && step.rounds.count == 0
            && step.rounds.bottom.is_none()
            && subject.circular
        {
            step.rounds.bottom = print(subject, seen);
        }
    }

    fn read_facet(&self, reader: Run, store: &Store, node: NodeKey, facet: Facet) {
        let numbers = match facet {
            Facet::Field(number) => number..number + 1,
            Facet::View => store.variant(node).fields.clone(),
            _ => return,
        };
        for number in numbers {
            let info = &store.node_type(node).schema.fields[usize::from(number)];
            match (info.kind, facet) {
                (FieldKind::Nodes(..), _) | (FieldKind::Position(_), Facet::View) => continue,
                _ => self
                    .record()
                    .link(reader, Key::Field(node, number), || Step {
                        value: Some(printer(store).field(node, number)),
                        ..step(Sort::Field, info.name.into(), store, node, None)
                    }),
            };
        }
    }

    fn apply(&self, run: Run, store: &Store, node: NodeKey, rule: Rule) {
        let mut record = self.record();
        if let Rule::Contribution(name, place) = rule {
            record.link(run, Key::Contribution(node, rule), || {
                step(Sort::Contribution, name.into(), store, node, Some(place))
            });
        } else if let Some(step) = record.steps.get_mut(run as usize)
            && !step.rules.contains(&rule)
        {
            // An equation that runs for each child is stored at the child.
            if step.sort == Sort::Inherited && step.rules.is_empty() && step.node.key() != node {
                step.name += &format!(" of {}", step.node_text);
                (step.node, step.node_text) = (store.id(node), store.describe(node));
            }
            step.rules.push(rule);
        }
    }

    fn replays(&self) -> bool {
        true
    }

    fn wants_replay(&self, identity: Identity) -> bool {
        let record = self.record();
        !record.is_full() && !record.settled.contains(&identity)
    }

    fn settled(&self, identity: Identity) {
        let mut record = self.record();
        if !record.is_full() {
            record.settled.insert(identity);
        }
    }
}
