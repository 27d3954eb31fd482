//! One memoized visit while it runs.

use super::arguments::{Arguments, Inputs, NO_ARGUMENTS};
use super::given::Given;
use super::kind::{Erased, Input};
use super::memo::{Memo, Visit};
use super::outcome::{Outcome, Results, Saving, State};
use crate::eval::AnyRef;
use crate::ordered::holders::StateId;
use std::any::Any;

pub struct Run {
    memo: &'static Memo,
    arguments: Arguments,
    /// Whether its own function has begun. Any later one is a child's.
    has_entered: bool,
    /// The inherited values that it has copied for children, with the addresses of the originals.
    copies: Vec<(usize, Input)>,
    /// Those that it made for the last child, which the next often shares.
    latest: Arguments,
    /// By [`StateId`], those of each child's visit that keeps a state.
    children: Vec<Arguments>,
}

impl Run {
    pub(in crate::ordered) fn new(memo: &'static Memo, given: &Given<'_>) -> Self {
        Self {
            memo,
            arguments: given.arguments.clone(),
            has_entered: memo.is_whole_evaluation(),
            copies: Vec::new(),
            latest: Arguments::default(),
            children: given.state.map_or(Vec::new(), |it| it.children.clone()),
        }
    }

    pub(crate) fn enter(&mut self) -> bool {
        !std::mem::replace(&mut self.has_entered, true)
    }

    pub(crate) fn recall<'t>(
        &mut self,
        visit: &Visit,
        node: AnyRef<'t>,
        values: &[&dyn Any],
        state: StateId,
    ) -> Results<'t> {
        let memo = visit
            .memo()
            .expect("a module's visits are memoized together");
        let earlier = self.children.get(state.index()).unwrap_or(&NO_ARGUMENTS);
        let is_passed_on = self.arguments.hold(&memo.takes, values, earlier);
        if !is_passed_on {
            self.make_latest(memo, values, earlier.clone());
        }
        let arguments = if is_passed_on {
            &self.arguments
        } else {
            &self.latest
        };
        let state = StateId::at(self.children.len());
        if memo.signature.keeps {
            self.children.push(arguments.clone());
        }
        memo.results(node, arguments).results(state)
    }

    fn make_latest(&mut self, memo: &'static Memo, values: &[&dyn Any], earlier: Arguments) {
        let kinds = memo.takes.attributes.iter().map(|it| it.1);
        let inputs: Inputs = (values.iter().zip(kinds))
            .map(|(&value, kind)| self.input(value, kind))
            .collect();
        if !self.latest.are(&memo.takes, &inputs, &earlier) {
            self.latest = Arguments::new(&memo.takes, inputs, earlier);
        }
    }

    /// A value is copied once, where it is computed, however many nodes it is passed to.
    fn input(&mut self, value: &dyn Any, kind: usize) -> Input {
        let address = |value: &dyn Any| std::ptr::from_ref(value).addr();
        let own = (self.arguments.inputs().iter()).map(|it| (address(it.value()), it));
        let mut known = own.chain(self.copies.iter().map(|(address, it)| (*address, it)));
        // A value without bytes can have the address of another.
        let is_it = |it: &(usize, &Input)| {
            it.0 == address(value) && it.1.value().type_id() == value.type_id()
        };
        if let Some((_, input)) = known.find(is_it) {
            return input.clone();
        }
        let input = self.memo.takes.kinds[kind].copy(value);
        if !self.memo.signature.overwrites.contains(&kind) {
            self.copies.push((address(value), input.clone()));
        }
        input
    }

    pub(crate) fn finish(self, results: Box<[Erased]>, states: &mut [&mut dyn Saving]) -> Outcome {
        let (values, children) = (states.iter_mut().find_map(|it| it.save()), self.children);
        Outcome {
            gives: &self.memo.gives,
            results,
            state: values.map(|values| Box::new(State { values, children })),
        }
    }
}
