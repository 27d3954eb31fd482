//! What the tracer knows about an expression: which nodes it can hold, and where they are.

use std::cmp::Ordering;

use crate::ordered::catalog::{Catalog, Content, FieldId, Layer, ProductionId, TypeId};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Anything that holds no node of this tree.
    Data,
    /// No value at all: the expression diverges, or is what a `None` holds.
    Never,
    /// A condition that the node's variant decides.
    Known(bool),
    /// A number counted from an equation's `index`.
    Index(Offsets),
    Node(Nodes),
    View(Nodes),
    /// Nodes of a type from outside the module.
    Foreign,
    Option(Box<Self>),
    /// A list of children, or an iterator that has its elements at their places.
    List(Box<Self>),
    /// Any other iterator, an array or a `Vec`.
    Items(Box<Self>),
    Tuple(Vec<Self>),
}

/// A handle, which is at one of these places.
#[derive(Clone, Debug, PartialEq)]
pub struct Nodes {
    pub ty: TypeId,
    pub places: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    This,
    Child(FieldId, Element),
    /// Under a child.
    Below,
}

/// Which of a field's nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Element {
    Any,
    First,
    Last,
    /// Counted from the element that the equation is for.
    Near(Offsets),
}

/// An inclusive range. The extremes of `i64` stand for no bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offsets {
    pub least: i64,
    pub most: i64,
}

impl Element {
    /// Where it can be, counted from the element that the equation is for.
    pub fn offsets(self) -> Offsets {
        match self {
            Self::Near(offsets) => offsets,
            Self::Any | Self::First | Self::Last => Offsets::ALL,
        }
    }
}

impl Offsets {
    pub const ZERO: Self = Self { least: 0, most: 0 };
    pub const ALL: Self = Self {
        least: i64::MIN,
        most: i64::MAX,
    };

    pub fn shifted(self, by: i64) -> Self {
        let shift = |bound: i64| match bound {
            i64::MIN | i64::MAX => bound,
            _ => bound.saturating_add(by),
        };
        Self {
            least: shift(self.least),
            most: shift(self.most),
        }
    }

    /// Whether some element in the range comes before (`Less`), is, or comes after the present one.
    pub fn reach(self, side: Ordering) -> bool {
        match side {
            Ordering::Less => self.least < 0,
            Ordering::Equal => self.least <= 0 && 0 <= self.most,
            Ordering::Greater => 0 < self.most,
        }
    }

    /// From the least of `self` to the most of `end`.
    pub fn to(self, end: Self) -> Self {
        Self {
            most: end.most,
            ..self
        }
    }
}

impl Nodes {
    pub fn is_this(&self) -> bool {
        self.places == [Place::This]
    }

    /// What a field of these nodes reads as, where they are of `production`.
    pub fn field(&self, catalog: &Catalog<'_>, production: ProductionId, field: FieldId) -> Value {
        let child = match &catalog.productions[production].fields[field] {
            Content::Data => return Value::Data,
            Content::Foreign => return Value::Foreign,
            Content::Child(child) => child,
        };
        let place = match self.is_this() {
            true => Place::Child(field, Element::Any),
            false => Place::Below,
        };
        let node = Value::Node(Self {
            ty: child.ty,
            places: vec![place],
        });
        (child.layers.iter().rev()).fold(node, |inner, layer| match layer {
            Layer::Option => inner.in_option(),
            Layer::List => Value::List(Box::new(inner)),
        })
    }

    fn union(mut self, other: Self) -> Self {
        for place in other.places {
            if !self.places.contains(&place) {
                self.places.push(place);
            }
        }
        self
    }
}

impl Value {
    pub fn in_option(self) -> Self {
        Self::Option(Box::new(self))
    }

    pub fn in_items(self) -> Self {
        Self::Items(Box::new(self))
    }

    pub fn holds_nodes(&self) -> bool {
        match self {
            Self::Data | Self::Never | Self::Known(_) | Self::Index(_) => false,
            Self::Node(_) | Self::View(_) | Self::Foreign => true,
            Self::Option(inner) | Self::List(inner) | Self::Items(inner) => inner.holds_nodes(),
            Self::Tuple(parts) => parts.iter().any(Self::holds_nodes),
        }
    }

    /// The fields of `self` that this can be, if it is a field.
    pub fn children(&self) -> Vec<FieldId> {
        let field = |place: &Place| match *place {
            Place::Child(field, _) => Some(field),
            _ => None,
        };
        match self {
            Self::Option(inner) | Self::List(inner) => inner.children(),
            Self::Node(nodes) => nodes.places.iter().filter_map(field).collect(),
            _ => Vec::new(),
        }
    }

    /// What unwrapping or iterating gives. `None` if that cannot be known.
    pub fn item(self) -> Option<Self> {
        match self {
            Self::Option(inner) | Self::List(inner) | Self::Items(inner) => Some(*inner),
            Self::Never => Some(Self::Never),
            _ => (!self.holds_nodes()).then_some(Self::Data),
        }
    }

    /// A value that is one or the other. `None` if a node could be confused with something else.
    pub fn join(self, other: Self) -> Option<Self> {
        use Value::{Data, Index, Items, List, Never, Node, Tuple, View};
        Some(match (self, other) {
            (Never, value) | (value, Never) => value,
            (a, b) if a == b => a,
            (Index(a), Index(b)) => Index(Offsets {
                least: a.least.min(b.least),
                most: a.most.max(b.most),
            }),
            (Node(a), Node(b)) if a.ty == b.ty => Node(a.union(b)),
            (View(a), View(b)) if a.ty == b.ty => View(a.union(b)),
            (Self::Option(a), Self::Option(b)) => a.join(*b)?.in_option(),
            (List(a), List(b)) => List(Box::new(a.join(*b)?)),
            (List(a) | Items(a), List(b) | Items(b)) => a.join(*b)?.in_items(),
            (Tuple(a), Tuple(b)) if a.len() == b.len() => {
                let parts = a.into_iter().zip(b).map(|(a, b)| a.join(b));
                Tuple(parts.collect::<Option<_>>()?)
            }
            (a, b) if a.holds_nodes() || b.holds_nodes() => return None,
            _ => Data,
        })
    }

    /// What stays true of a value that may be changed in place. No node can be assigned.
    pub fn mutable(self) -> Self {
        match self {
            Self::Never => self,
            _ if !self.holds_nodes() => Self::Data,
            Self::Option(inner) => inner.mutable().in_option(),
            Self::List(inner) | Self::Items(inner) => inner.mutable().in_items(),
            Self::Tuple(parts) => Self::Tuple(parts.into_iter().map(Self::mutable).collect()),
            _ => self,
        }
    }

    /// An element of a list, of which `pick` says which it is.
    pub fn picked(mut self, pick: &impl Fn(FieldId) -> Element) -> Self {
        match self {
            Self::Option(inner) => return inner.picked(pick).in_option(),
            Self::Node(ref mut nodes) => {
                for place in &mut nodes.places {
                    if let Place::Child(field, element) = place {
                        *element = pick(*field);
                    }
                }
            }
            _ => {}
        }
        self
    }
}
