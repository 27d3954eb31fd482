//! Which of several equations applies. Order of registration never decides.

use super::declaration::{Applies, Equation, Site};
use crate::error::{Error, ErrorKind};
use crate::eval::{AnyRef, Params};
use crate::tree::NodeType;

/// How specific an equation is. The fields are in order of weight. Within one rank, a pattern wins
/// over those that it is narrower than.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// Present for a refinement.
    pub(crate) layer: Option<i32>,
    /// Or a guard.
    has_pattern: bool,
    names_children: bool,
    names_type: bool,
}

/// An equation that may apply to the nodes of some variant.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub(crate) site: &'static Site,
    pub(crate) rank: Rank,
    pub(crate) applies: Applies,
    /// Its index among its attribute's equations.
    pub(super) number: u16,
}

impl Candidate {
    /// Whether it wins where both apply.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        self.rank > other.rank || self.rank == other.rank && self.site.is_narrower_than(other.site)
    }
}

/// The most specific first.
pub(crate) type Candidates = Box<[Candidate]>;

/// Those equations that can apply to this variant, and whose number passes `admit`.
pub(super) fn candidates<P: Params, B>(
    equations: &[Equation<P, B>],
    node_type: &NodeType,
    variant: usize,
    admit: impl Fn(usize) -> bool,
) -> Candidates {
    let admitted = equations
        .iter()
        .enumerate()
        .filter(|&(number, _)| admit(number));
    let all = admitted.map(|(number, equation)| Candidate {
        site: equation.site,
        rank: Rank {
            layer: equation.layer,
            has_pattern: equation.site.on.is_some(),
            names_children: equation.children.is_some(),
            names_type: (equation.site.owner)().is_some(),
        },
        applies: equation.site.applies(node_type, variant),
        number: number as u16,
    });
    most_specific_first(&mut { all })
}

fn most_specific_first(all: &mut dyn Iterator<Item = Candidate>) -> Candidates {
    let possible = Vec::from_iter(all.filter(|it| !matches!(it.applies, Applies::Never)));
    // One that beats another also beats all that the other does.
    let beaten = |it: &Candidate| possible.iter().filter(|other| it.beats(other)).count();
    let mut sorted = possible.clone();
    sorted.sort_by_cached_key(|it| std::cmp::Reverse((it.rank, beaten(it))));
    sorted.into()
}

/// The number of the equation that `choose` gives for every node, if there is one.
pub(super) fn certain(candidates: &[Candidate]) -> Option<u16> {
    let (first, rest) = candidates.split_first()?;
    let has_rival = rest.iter().any(|rival| !first.beats(rival));
    (matches!(first.applies, Applies::Always) && !has_rival).then_some(first.number)
}

/// The number of the most specific equation that applies at `node`, and those after it.
#[inline]
pub(super) fn choose<'c>(
    mut candidates: &'c [Candidate],
    node: AnyRef<'_>,
) -> Option<(u16, &'c [Candidate])> {
    let chosen = loop {
        let candidate = candidates.split_off_first()?;
        if candidate.applies.to(node) {
            break candidate;
        }
    };
    for rival in candidates.iter().take_while(|it| it.rank == chosen.rank) {
        if rival.applies.to(node) && !chosen.beats(rival) {
            node.fail(clash(chosen, rival, &format!("{node:?}")));
        }
    }
    Some((chosen.number, candidates))
}

/// `nodes` says where both apply.
#[cold]
pub(crate) fn clash(first: &Candidate, second: &Candidate, nodes: &str) -> Error {
    let (what, cure) = match first.rank.layer {
        Some(_) => ("refinements", "give the outer one a higher `layer = …`"),
        None => (
            "equations",
            "remove one, make their patterns disjoint, or turn one into a `#[refine]`",
        ),
    };
    let message = format!(
        "two {what} for {} apply to {nodes}, and neither is more specific:\n  at {}\n  at {}\nhelp: {cure}",
        first.site.path(),
        first.site.place,
        second.site.place
    );
    Error::new(ErrorKind::Clash, message)
}
