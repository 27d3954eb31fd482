//! An attribute grammar reduced to its dependencies. Everything is named by its index.

/// Which way an attribute's value travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Inherited,
    Synthesized,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The attributes of each nonterminal. Each nonterminal occurs in some production.
    pub nonterminals: Vec<Vec<Direction>>,
    pub productions: Vec<Production>,
    /// Augmenting dependencies given by hand.
    pub given: Vec<Order>,
}

#[derive(Clone, Debug, Default)]
pub struct Production {
    /// The nonterminal of the node itself, then that of each child.
    pub occurrences: Vec<usize>,
    /// How many values the production computes.
    pub locals: usize,
    /// `(a, b)`: `b` needs `a`. Values flow from the node's inherited and the children's
    /// synthesized attributes, through any locals, to the other attributes.
    pub dependencies: Vec<(Vertex, Vertex)>,
    pub twins: Twins,
}

/// A list whose elements depend on each other is written out as several elements. These pair each
/// occurrence and each local of a later element with the same one of the first.
#[derive(Clone, Debug, Default)]
pub struct Twins {
    pub occurrences: Vec<(usize, usize)>,
    pub locals: Vec<(usize, usize)>,
}

/// A value that a production can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Vertex {
    Attribute { occurrence: usize, attribute: usize },
    Local(usize),
}

/// On every node of one nonterminal, one attribute comes before another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Order {
    pub nonterminal: usize,
    pub before: usize,
    pub after: usize,
}

impl Order {
    pub fn reversed(self) -> Self {
        Self {
            before: self.after,
            after: self.before,
            ..self
        }
    }
}

/// One link of a chain of dependencies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// One of a production's own dependencies.
    Direct {
        production: usize,
        dependency: usize,
    },
    /// An order that follows from other links. A [`Failure`](super::Failure) has those instead.
    Induced(Order),
    /// One of [`Grammar::given`].
    Given(usize),
    /// An order that nothing demands, but a choice of visits would impose.
    Assumed(Order),
}
