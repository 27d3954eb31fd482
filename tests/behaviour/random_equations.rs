//! Random systems of equations over sets of bits, against Kleene iteration.
//!
//! Variables lie in strata. An equation reads its own stratum monotonically, and lower ones in any
//! way. What it reads may depend on what it has read.

use crate::support::system::{Sort, System, SystemRef, system, variable};
use crate::support::{both, cases, race};
use fastrand::Rng;
use std::sync::Arc;

#[derive(Debug)]
enum Term {
    Constant(u32),
    Variable(usize),
    /// The complement of a variable of a lower stratum.
    Not(usize),
    Union(Box<Term>, Box<Term>),
    Intersection(Box<Term>, Box<Term>),
    /// Moves each bit up and adds the lowest, so that a cycle through it takes many rounds.
    Step(Box<Term>),
    /// The second, which is read only if the first has this bit; else nothing.
    Guarded(Box<Term>, u32, Box<Term>),
    /// The first, with the second, which is read only while the first is not full.
    Unless(Box<Term>, Box<Term>),
}

impl Term {
    fn value(&self, read: &dyn Fn(usize) -> u32) -> u32 {
        match self {
            Self::Constant(bits) => *bits,
            Self::Variable(place) => read(*place),
            Self::Not(place) => !read(*place),
            Self::Union(left, right) => left.value(read) | right.value(read),
            Self::Intersection(left, right) => left.value(read) & right.value(read),
            Self::Step(term) => term.value(read) << 1 | 1,
            Self::Guarded(guard, bit, term) => match guard.value(read) >> bit & 1 {
                0 => 0,
                _ => term.value(read),
            },
            Self::Unless(first, second) => match first.value(read) {
                u32::MAX => u32::MAX,
                bits => bits | second.value(read),
            },
        }
    }

    fn random(rng: &mut Rng, depth: u32, monotone: &[usize], lower: usize) -> Self {
        let choice = rng.u32(..if depth == 0 { 6 } else { 16 });
        let bit = rng.u32(..32);
        let mut part = || Box::new(Self::random(rng, depth - 1, monotone, lower));
        match choice {
            0 if lower > 0 => Self::Not(rng.usize(..lower)),
            1 if lower > 0 => Self::Variable(rng.usize(..lower)),
            1..5 if !monotone.is_empty() => Self::Variable(monotone[rng.usize(..monotone.len())]),
            0..6 => Self::Constant(1 << bit),
            6..9 => Self::Union(part(), part()),
            9..10 => Self::Intersection(part(), part()),
            10..12 => Self::Step(part()),
            12..14 => Self::Guarded(part(), bit, part()),
            _ => Self::Unless(part(), part()),
        }
    }
}

#[derive(Debug)]
struct Problem {
    equations: Vec<(Sort, Arc<Term>)>,
    solution: Vec<u32>,
}

impl Problem {
    fn random(rng: &mut Rng) -> Self {
        use Sort::*;
        let cyclic = [Circular, CircularByRef, CircularWithParameter];
        let plain = [
            Ordinary,
            OrdinaryByRef,
            OrdinaryWithParameter,
            Uncached,
            HigherOrder,
        ];
        let (mut equations, mut solution) = (Vec::new(), Vec::new());
        for _ in 0..rng.usize(1..4) {
            let stratum = equations.len()..equations.len() + rng.usize(1..9);
            let is_circular: Vec<bool> = (0..stratum.end).map(|_| rng.bool()).collect();
            for place in stratum.clone() {
                // No cycle has only ordinary variables, since those read only earlier ones.
                let may_read = |&it: &usize| is_circular[place] || is_circular[it] || it < place;
                let readable: Vec<usize> = stratum.clone().filter(may_read).collect();
                let sorts: &[Sort] = if is_circular[place] { &cyclic } else { &plain };
                let depth = rng.u32(1..4);
                let term = Term::random(rng, depth, &readable, stratum.start);
                equations.push((sorts[rng.usize(..sorts.len())], Arc::new(term)));
            }
            solution.resize(stratum.end, 0);
            loop {
                let step = |place: usize| equations[place].1.value(&|it| solution[it]);
                let next: Vec<u32> = stratum.clone().map(step).collect();
                if next == solution[stratum.clone()] {
                    break;
                }
                solution.splice(stratum.clone(), next);
            }
        }
        Self {
            equations,
            solution,
        }
    }

    /// With `yields`, threads change places inside the equations.
    fn system(&self, yields: bool) -> System {
        let equations = self.equations.iter().cloned().enumerate();
        system(equations.map(|(place, (sort, term))| {
            variable(sort, place, move |it| {
                let value = term.value(&|place| it.nth(place));
                if yields && value.count_ones() % 4 == 1 {
                    std::thread::yield_now();
                }
                value
            })
        }))
    }

    fn check(&self, system: SystemRef<'_>, mut rng: Rng) {
        let mut order = Vec::from_iter(0..self.solution.len());
        rng.shuffle(&mut order);
        for &place in &order {
            let expected = self.solution[place];
            assert_eq!(
                system.nth(place),
                expected,
                "{place} in {order:?} of {self:?}"
            );
        }
    }
}

#[test]
fn one_thread_finds_the_least_fixed_point() {
    cases(1500, |rng| {
        let problem = Problem::random(rng);
        for tree in both(|| problem.system(false)) {
            problem.check(tree.root(), rng.fork());
        }
    });
}

#[test]
fn four_threads_find_it_and_agree_on_its_nodes() {
    cases(200, |rng| {
        let problem = Problem::random(rng);
        for tree in both(|| problem.system(true)) {
            let seed = rng.u64(..u64::MAX / 2);
            let nodes = race(4, |thread| {
                problem.check(tree.root(), Rng::with_seed(seed + thread as u64));
                let variables = tree.root().variables().iter().zip(&problem.equations);
                let holders = variables.filter(|(_, (sort, _))| *sort == Sort::HigherOrder);
                holders.map(|(it, _)| it.boxed()).collect::<Vec<_>>()
            });
            assert!(nodes.iter().all(|it| *it == nodes[0]), "{nodes:?}");
        }
    });
}
