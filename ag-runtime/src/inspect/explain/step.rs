//! One value of an explanation, and the words for it.

use crate::eval::observe::Rule;
use crate::inspect::value::Value;
use crate::tree::{AnyId, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::inspect) enum Sort {
    Attribute,
    /// The value that one equation hands down.
    Inherited,
    Survey,
    Rewrite,
    Contribution,
    Field,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::inspect) enum Progress {
    /// The explanation was full, so its equation was not watched.
    Unexplained,
    /// Its equation is running or, in the end, has failed.
    Started,
    Done,
}

#[derive(Clone)]
pub(in crate::inspect) struct Step {
    pub(in crate::inspect) sort: Sort,
    /// With the arguments.
    pub(super) name: String,
    pub(in crate::inspect) node: AnyId,
    pub(in crate::inspect) node_text: String,
    /// Of the declaration or, if it is inherited, of the equation.
    pub(super) place: Option<Place>,
    /// What was chosen, the outermost first.
    pub(super) rules: Vec<Rule>,
    pub(in crate::inspect) progress: Progress,
    pub(in crate::inspect) value: Option<Value>,
    /// Whether anyone read the value as final, and whether anyone read it within a fixed point.
    pub(super) is_final: bool,
    pub(super) is_approximate: bool,
    pub(super) runs: u32,
    pub(super) rounds: Rounds,
    /// In the order of their first reading.
    pub(in crate::inspect) inputs: Vec<u32>,
    /// Whether it read more, when the explanation was full.
    pub(in crate::inspect) is_cut: bool,
}

/// The approximations of a circular attribute.
#[derive(Clone, Default)]
pub(super) struct Rounds {
    /// Present if anyone read it.
    pub(super) bottom: Option<Value>,
    /// The first ones, and the last.
    results: Vec<Value>,
    pub(super) count: usize,
}

impl Rounds {
    const KEPT: usize = 12;

    pub(super) fn push(&mut self, result: Value) {
        self.results.truncate(Self::KEPT - 1);
        self.results.push(result);
        self.count += 1;
    }
}

impl Step {
    /// What comes before the node in the title.
    pub(in crate::inspect) fn lead(&self) -> String {
        let name = &self.name;
        match self.sort {
            Sort::Attribute => format!("{name} of"),
            Sort::Inherited => format!("{name} inherited from"),
            Sort::Survey => format!("survey for {name} under"),
            Sort::Rewrite => "rewrite of".into(),
            Sort::Contribution => format!("contribution {name} from"),
            Sort::Field => format!("field {name} of"),
        }
    }

    /// Which of the user's code gave the value.
    pub(in crate::inspect) fn sources(&self) -> Vec<String> {
        let describe = |rule: &Rule| match rule {
            Rule::Equation(place) => format!("equation at {place}"),
            Rule::Refinement(place) => format!("refinement at {place}"),
            Rule::Rewrite(name, place) | Rule::Contribution(name, place) => {
                format!("{name} at {place}")
            }
            Rule::Decorator(text) => format!("decorator {text}"),
        };
        match (self.place, self.sort) {
            (Some(place), Sort::Inherited) if self.rules.is_empty() => {
                vec![format!("equation at {place}")]
            }
            (Some(place), _) if self.rules.is_empty() => vec![format!("declared at {place}")],
            _ => self.rules.iter().map(describe).collect(),
        }
    }

    /// Each approximation with its label; none unless it took part in a fixed point.
    pub(in crate::inspect) fn approximations(&self) -> Vec<(String, &Value)> {
        let Rounds {
            bottom,
            results,
            count,
        } = &self.rounds;
        if bottom.is_none() && *count < 2 {
            return Vec::new();
        }
        let numbers = (1..results.len()).chain([*count]);
        let rounds = numbers.map(|number| format!("round {number}")).zip(results);
        (bottom.iter().map(|bottom| ("bottom".into(), bottom)))
            .chain(rounds)
            .collect()
    }
}
