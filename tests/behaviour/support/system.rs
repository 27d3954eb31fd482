//! Systems of equations over numbers, with a closure for each equation.

use ag_runtime::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Node)]
pub struct System {
    pub variables: Vec<Variable>,
}

#[derive(Node)]
pub struct Variable {
    name: String,
    #[token]
    sort: Sort,
    #[token]
    equation: Equation,
    #[token]
    run_count: AtomicUsize,
}

/// The sort of attribute that holds a variable's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Circular,
    CircularByRef,
    CircularWithParameter,
    Ordinary,
    OrdinaryByRef,
    OrdinaryWithParameter,
    Uncached,
    HigherOrder,
}

#[derive(Node)]
pub struct Boxed(u32);

type Equation = Arc<dyn Fn(SystemRef<'_>) -> u32 + Send + Sync>;

pub fn variable(
    sort: Sort,
    name: impl ToString,
    equation: impl Fn(SystemRef<'_>) -> u32 + Send + Sync + 'static,
) -> Variable {
    Variable {
        name: name.to_string(),
        sort,
        equation: Arc::new(equation),
        run_count: AtomicUsize::new(0),
    }
}

/// Starts from zero.
pub fn circular(
    name: impl ToString,
    equation: impl Fn(SystemRef<'_>) -> u32 + Send + Sync + 'static,
) -> Variable {
    variable(Sort::Circular, name, equation)
}

pub fn ordinary(
    name: impl ToString,
    equation: impl Fn(SystemRef<'_>) -> u32 + Send + Sync + 'static,
) -> Variable {
    variable(Sort::Ordinary, name, equation)
}

pub fn system(variables: impl IntoIterator<Item = Variable>) -> System {
    let variables = variables.into_iter().collect();
    System { variables }
}

#[aspect]
impl<'t> SystemRef<'t> {
    #[syn_attr(by_ref)]
    fn places(self) -> HashMap<String, usize> {
        let names = self.variables().iter().map(|it| it.name().to_owned());
        names.zip(0..).collect()
    }

    pub fn get(self, name: &str) -> u32 {
        self.nth(self.places()[name])
    }

    pub fn nth(self, place: usize) -> u32 {
        self.variables().get(place).unwrap().value()
    }

    /// How often this variable's equation ran.
    pub fn runs(self, name: &str) -> usize {
        let variable = self.variables().get(self.places()[name]).unwrap();
        variable.run_count().load(Relaxed)
    }

    pub fn all_runs(self) -> usize {
        let counts = self.variables().iter().map(|it| it.run_count());
        counts.map(|count| count.load(Relaxed)).sum()
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn circular_at(self, place: usize) -> u32 {
        self.variables().get(place).unwrap().run()
    }

    #[syn_attr]
    fn ordinary_at(self, place: usize) -> u32 {
        self.variables().get(place).unwrap().run()
    }
}

#[aspect]
impl<'t> VariableRef<'t> {
    pub fn value(self) -> u32 {
        let place = || self.list_index().unwrap();
        match self.sort() {
            Sort::Circular => self.circular(),
            Sort::CircularByRef => *self.circular_by_ref(),
            Sort::CircularWithParameter => self.system().circular_at(place()),
            Sort::Ordinary => self.ordinary(),
            Sort::OrdinaryByRef => *self.ordinary_by_ref(),
            Sort::OrdinaryWithParameter => self.system().ordinary_at(place()),
            Sort::Uncached => self.uncached(),
            Sort::HigherOrder => self.boxed()._0(),
        }
    }

    fn system(self) -> SystemRef<'t> {
        self.enclosing::<System>().unwrap()
    }

    fn run(self) -> u32 {
        self.run_count().fetch_add(1, Relaxed);
        self.equation()(self.system())
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn circular(self) -> u32 {
        self.run()
    }

    #[syn_attr(by_ref)]
    #[circular(bottom = 0)]
    fn circular_by_ref(self) -> u32 {
        self.run()
    }

    #[syn_attr]
    fn ordinary(self) -> u32 {
        self.run()
    }

    #[syn_attr(by_ref)]
    fn ordinary_by_ref(self) -> u32 {
        self.run()
    }

    #[syn_attr(uncached)]
    fn uncached(self) -> u32 {
        self.run()
    }

    #[syn_attr]
    #[higher_order]
    pub fn boxed(self) -> Boxed {
        Boxed(self.run())
    }
}
