//! What the tracer knows about an expression: which nodes it can hold, and where they are.

use std::rc::Rc;

use super::element::{Element, Offsets};
use crate::ordered::catalog::{Catalog, Content, FieldId, Layer, ProductionId, TypeId};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Anything that holds none of the nodes that come from `self`.
    Data,
    /// No value at all: the expression diverges, or is what a `None` holds.
    Never,
    /// A condition that the node's variant decides.
    Known(bool),
    /// A number counted from an equation's `index`.
    Index(Offsets),
    /// Such a number, or else one past the end of every list.
    Wrapped(Offsets),
    Node(Nodes),
    View(Nodes),
    /// What may hold nodes of a type from outside the module.
    Foreign,
    /// An `Option`, or a `Result` whose error is data.
    Option(Box<Self>),
    /// A list of children, or an iterator or a `Vec` that has its elements at their places.
    List(Box<Self>),
    /// Any other iterator or collection.
    Items(Box<Self>),
    Tuple(Vec<Self>),
    Closure(Box<Closure>),
    Vague(Vague),
}

/// A handle, which is at one of these places.
#[derive(Clone, Debug, PartialEq)]
pub struct Nodes {
    pub ty: TypeId,
    pub places: Vec<Place>,
    /// What picked it from a list.
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    This,
    Child(FieldId, Element),
    /// Under a child.
    Below,
}

/// A closure whose calls are elsewhere than its body.
#[derive(Clone, Debug, PartialEq)]
pub struct Closure {
    /// The same in every pass over the equation.
    pub key: Rc<str>,
    pub arity: usize,
    pub result: Value,
    /// What it may put into its arguments.
    pub stores: Value,
    /// Whether it reads an attribute.
    pub reads: bool,
}

/// A value of an unknown type, which may be or hold any of its parts. It may also be none of them,
/// so it never turns into an exact value again.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vague {
    /// Nodes, views and closures.
    pub parts: Vec<Value>,
    /// False if it is only computed from them, and may well be data.
    pub is_sure: bool,
    /// What made it vague.
    pub origin: Origin,
}

/// The text of an expression, for messages. It makes no value differ from another.
#[derive(Clone, Debug, Default)]
pub struct Origin(pub Option<Rc<str>>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Nodes {
    pub fn at(ty: TypeId, place: Place) -> Self {
        Self {
            ty,
            places: vec![place],
            origin: Origin::default(),
        }
    }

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
        let node = Value::Node(Self::at(child.ty, place));
        (child.layers.iter().rev()).fold(node, |inner, layer| match layer {
            Layer::Option => inner.in_option(),
            Layer::List => Value::List(Box::new(inner)),
        })
    }
}

impl Vague {
    pub fn nodes(&self) -> impl Iterator<Item = &Nodes> {
        self.parts.iter().filter_map(|part| match part {
            Value::Node(nodes) => Some(nodes),
            _ => None,
        })
    }
}

impl Value {
    pub fn in_option(self) -> Self {
        Self::Option(Box::new(self))
    }

    pub fn in_items(self) -> Self {
        Self::Items(Box::new(self))
    }

    /// The values directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Option(inner) | Self::List(inner) | Self::Items(inner) => {
                std::slice::from_ref(inner)
            }
            Self::Closure(closure) => std::slice::from_ref(&closure.result),
            Self::Tuple(parts) | Self::Vague(Vague { parts, .. }) => parts,
            _ => &[],
        }
    }

    /// Whether it may hold a node, or a closure that could be given one.
    pub fn is_followed(&self) -> bool {
        match self {
            Self::Node(_) | Self::View(_) | Self::Foreign | Self::Closure(_) => true,
            _ => self.parts().iter().any(Self::is_followed),
        }
    }

    pub fn surely_holds_nodes(&self) -> bool {
        match self {
            Self::Node(_) | Self::View(_) | Self::Foreign => true,
            Self::Vague(vague) if !vague.is_sure => false,
            _ => self.parts().iter().any(Self::surely_holds_nodes),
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

    /// What unwrapping or iterating gives.
    pub fn item(self) -> Self {
        match self {
            Self::Option(inner) | Self::List(inner) | Self::Items(inner) => *inner,
            Self::Never => self,
            _ => self.vague(),
        }
    }

    /// What stays true of a value that may be changed in place, until something is stored in it.
    pub fn mutable(self) -> Self {
        match self {
            Self::Never => self,
            _ if !self.is_followed() => Self::Data,
            Self::Option(inner) => inner.mutable().in_option(),
            Self::List(inner) | Self::Items(inner) => inner.mutable().in_items(),
            Self::Tuple(parts) => Self::Tuple(parts.into_iter().map(Self::mutable).collect()),
            _ => self,
        }
    }

    /// An element of a list, of which `pick` says which it is.
    pub fn picked(mut self, pick: &impl Fn(FieldId) -> Element) -> Self {
        if let Some(nodes) = self.handle_mut() {
            for place in &mut nodes.places {
                if let Place::Child(field, element) = place {
                    *element = pick(*field);
                }
            }
        }
        self
    }

    /// The handle that this is, or has as its items.
    pub fn handle_mut(&mut self) -> Option<&mut Nodes> {
        match self {
            Self::Option(inner) | Self::List(inner) | Self::Items(inner) => inner.handle_mut(),
            Self::Node(nodes) => Some(nodes),
            _ => None,
        }
    }
}
