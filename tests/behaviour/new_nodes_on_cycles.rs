//! Dead stores, removed by a rewrite, by forwarding and by a higher-order attribute, each of which
//! lies on the cycle of the liveness that it reads. Random programs, from random entry points.

use crate::support::{both, cases, race};
use ag_runtime::prelude::*;
use fastrand::Rng;

#[derive(Node, Clone, Debug, PartialEq)]
struct Program {
    lines: Vec<Line>,
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Line {
    successors: Vec<usize>,
    action: Action,
}

/// Variables are bits.
#[derive(Node, Clone, Copy, Debug, PartialEq)]
enum Action {
    Skip,
    Print(u8),
    /// With the variable and those that it reads. It is rewritten to `Skip` if it is dead.
    Store(u8, u8),
    /// It forwards to a `Move`, or to `Skip` if it is dead.
    Forwarding(u8, u8),
    /// The same, by a higher-order attribute.
    Expanding(u8, u8),
    Move(u8, u8),
}

#[aspect]
impl LineRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn live_in(self) -> u8 {
        self.action().before(self.live_out())
    }

    #[syn_attr]
    fn live_out(self) -> u8 {
        let lines = self.enclosing::<Program>().unwrap().lines();
        let successors = self.successors().iter().map(|it| lines.get(it).unwrap());
        successors.fold(0, |live, next| live | next.live_in())
    }
}

#[aspect]
impl ActionRef<'_> {
    fn is_dead(self, variable: u8) -> bool {
        if variable == 1 {
            std::thread::yield_now();
        }
        self.enclosing::<Line>().unwrap().live_out() & variable == 0
    }

    fn lowered(self, variable: u8, reads: u8) -> Action {
        match self.is_dead(variable) {
            true => Action::Skip,
            false => Action::Move(variable, reads),
        }
    }

    #[rewrite(on = ActionView::Store(variable, _))]
    fn remove(self) -> Option<Action> {
        self.is_dead(variable).then_some(Action::Skip)
    }

    #[forward(on = ActionView::Forwarding(variable, reads))]
    fn translation(self) -> Action {
        self.lowered(variable, reads)
    }

    #[syn_attr]
    #[higher_order]
    fn expansion(self) -> Option<Action> {
        match self.view() {
            ActionView::Expanding(variable, reads) => Some(self.lowered(variable, reads)),
            _ => None,
        }
    }

    #[syn_attr(open)]
    fn before(self, live: u8) -> u8 {
        self.expansion().map_or(live, |it| it.before(live))
    }

    #[eq(on = ActionView::Print(reads))]
    fn before(self, live: u8) -> u8 {
        live | reads
    }

    #[eq(on = ActionView::Store(variable, reads) | ActionView::Move(variable, reads))]
    fn before(self, live: u8) -> u8 {
        live & !variable | reads
    }
}

impl Line {
    fn random(rng: &mut Rng, place: usize, count: usize) -> Self {
        let (variable, reads) = (1 << rng.u8(..4), rng.u8(..16) & rng.u8(..16));
        let next = (place + 1 < count).then_some(place + 1);
        let jump = (rng.u8(..3) == 0).then(|| rng.usize(..count));
        Self {
            successors: next.into_iter().chain(jump).collect(),
            action: match rng.u8(..8) {
                0 => Action::Print(variable),
                1 => Action::Forwarding(variable, reads),
                2 => Action::Expanding(variable, reads),
                _ => Action::Store(variable, reads),
            },
        }
    }
}

impl Program {
    fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(1..12);
        let lines = (0..count).map(|place| Line::random(rng, place, count));
        Self {
            lines: lines.collect(),
        }
    }

    /// What is live after each line.
    fn liveness(&self) -> Vec<u8> {
        let mut out = vec![0; self.lines.len()];
        loop {
            let before = |&place: &usize| match (self.lines[place].action, out[place]) {
                (Action::Print(reads), live) => live | reads,
                (Action::Store(variable, reads), live) => live & !variable | reads,
                (
                    Action::Forwarding(variable, reads) | Action::Expanding(variable, reads),
                    live,
                ) if live & variable != 0 => live & !variable | reads,
                (_, live) => live,
            };
            let after = |line: &Line| line.successors.iter().map(before).fold(0, |a, b| a | b);
            let next = Vec::from_iter(self.lines.iter().map(after));
            if std::mem::replace(&mut out, next) == out {
                return out;
            }
        }
    }

    /// Removes one dead store at a time, each by the finished liveness of the program so far.
    fn optimized(mut self) -> Self {
        loop {
            let live = self.liveness();
            let is_dead = |(line, live): &(&mut Line, u8)| matches!(line.action, Action::Store(variable, _) if live & variable == 0);
            match self.lines.iter_mut().zip(live).find(is_dead) {
                Some((line, _)) => line.action = Action::Skip,
                None => return self,
            }
        }
    }

    fn check(&self, tree: &Tree<Program>, rng: &mut Rng) {
        let expected = self.clone().optimized();
        let live = expected.liveness();
        let (threads, seed) = ([1, 1, 3][rng.usize(..3)], rng.u64(..u64::MAX / 2));
        race(threads, |thread| {
            let mut rng = Rng::with_seed(seed + thread as u64);
            for _ in 0..4 {
                let place = rng.usize(..live.len());
                let line = tree.root().lines().get(place).unwrap();
                match rng.u8(..3) {
                    0 => assert_eq!(line.to_node(), expected.lines[place], "{self:?}"),
                    1 => assert_eq!(line.live_out(), live[place], "{place} of {self:?}"),
                    _ => _ = line.live_in(),
                }
            }
        });
        assert_eq!(tree.root().to_node(), expected, "{self:?}");
        let lines = tree.root().lines().iter();
        assert_eq!(
            Vec::from_iter(lines.map(LineRef::live_out)),
            live,
            "{self:?}"
        );
    }
}

#[test]
fn a_rule_fires_only_on_finished_values() {
    cases(400, |rng| {
        let program = Program::random(rng);
        for tree in both(|| program.clone()) {
            program.check(&tree, rng);
        }
    });
}

#[test]
fn an_edit_takes_back_the_rewrites_that_no_longer_apply() {
    cases(60, |rng| {
        let mut program = Program::random(rng);
        let mut tree = Tree::incremental(program.clone());
        for _ in 0..6 {
            program.check(&tree, rng);
            let (count, place) = (program.lines.len(), rng.usize(..program.lines.len()));
            program.lines[place] = Line::random(rng, place, count);
            tree.update(program.clone());
        }
    });
}
