//! Values that stand for several others.

use super::element::Offsets;
use super::value::{Nodes, Vague, Value};
use crate::ordered::catalog::TypeId;

/// No value that is joined again and again grows deeper than this.
const DEEPEST: usize = 6;

impl Value {
    /// A value that is one or the other.
    pub fn join(self, other: Self) -> Self {
        use Value::{Closure, Index, Items, List, Never, Node, Tuple, View};
        match (self, other) {
            (Never, value) | (value, Never) => value,
            (a, b) if a == b => a,
            (Index(a), Index(b)) => Index(a.hull(b)),
            (Node(a), Node(b)) if a.ty == b.ty => Node(a.union(b)),
            (View(a), View(b)) if a.ty == b.ty => View(a.union(b)),
            (Self::Option(a), Self::Option(b)) => a.join(*b).in_option(),
            (List(a), List(b)) => List(Box::new(a.join(*b))),
            (List(a) | Items(a), List(b) | Items(b)) => a.join(*b).in_items(),
            (Tuple(a), Tuple(b)) if a.len() == b.len() => {
                Tuple(a.into_iter().zip(b).map(|(a, b)| a.join(b)).collect())
            }
            (Closure(mut a), Closure(b)) if a.key == b.key => {
                (a.result, a.stores) = (a.result.join(b.result), a.stores.join(b.stores));
                a.reads |= b.reads;
                Closure(a)
            }
            (a, b) => Tuple(vec![a, b]).vague(),
        }
    }

    /// A join that stops changing, however often it is repeated.
    pub fn widen(&self, other: Self) -> Self {
        self.clone().join(other).unbounded(self).cut(DEEPEST)
    }

    /// The same nodes and closures, in an unknown shape.
    pub fn vague(self) -> Self {
        let mut vague = Vague {
            is_sure: self.surely_holds_nodes(),
            ..Vague::default()
        };
        match vague.add(self) {
            None => Self::Foreign,
            Some(()) if vague.parts.is_empty() => Self::Data,
            Some(()) => Self::Vague(vague),
        }
    }

    /// Something that is computed from this value in an unknown way.
    pub fn derived(self) -> Self {
        match self.vague() {
            Self::Vague(vague) => Self::Vague(Vague {
                is_sure: false,
                ..vague
            }),
            other => other,
        }
    }

    /// What is left of it where it is known to be a handle of `ty`.
    pub fn of_type(self, ty: TypeId) -> Self {
        let Self::Vague(mut vague) = self else {
            return self;
        };
        (vague.parts).retain(|it| matches!(it, Self::Node(nodes) if nodes.ty == ty));
        vague.is_sure = true;
        Self::Vague(vague).vague()
    }

    /// What the closure with this `key` gives or stores. That may hold the closure itself, through a
    /// variable that it changes, and would then be one level deeper after each pass.
    pub fn unnested(self, key: &str) -> Self {
        let (mut pending, mut parts, mut is_nested) = (vec![self.clone()], Vec::new(), false);
        while let Some(value) = pending.pop() {
            match value {
                Self::Closure(mut closure) => {
                    is_nested |= *closure.key == *key;
                    pending.push(std::mem::replace(&mut closure.result, Self::Data));
                    pending.push(std::mem::replace(&mut closure.stores, Self::Data));
                    parts.push(Self::Closure(closure));
                }
                Self::Node(_) | Self::View(_) | Self::Foreign => parts.push(value),
                _ => pending.extend(value.parts().iter().rev().cloned()),
            }
        }
        if is_nested {
            Self::Tuple(parts).derived()
        } else {
            self
        }
    }

    /// Drops each bound of an index that has moved since `before`.
    fn unbounded(self, before: &Self) -> Self {
        match (self, before) {
            (Self::Index(new), Self::Index(old)) => {
                let bound = |new, old, none| if new == old { new } else { none };
                Self::Index(Offsets {
                    least: bound(new.least, old.least, Offsets::ALL.least),
                    most: bound(new.most, old.most, Offsets::ALL.most),
                })
            }
            (value, _) => {
                let mut before = before.parts().iter();
                value.map_parts(|part| part.unbounded(before.next().unwrap_or(&Self::Never)))
            }
        }
    }

    fn cut(self, depth: usize) -> Self {
        match depth.checked_sub(1) {
            None if self.parts().is_empty() => self,
            None => self.vague(),
            Some(depth) => self.map_parts(|part| part.cut(depth)),
        }
    }

    fn map_parts(self, mut map: impl FnMut(Self) -> Self) -> Self {
        match self {
            Self::Option(inner) => map(*inner).in_option(),
            Self::Items(inner) => map(*inner).in_items(),
            Self::Tuple(parts) => Self::Tuple(parts.into_iter().map(map).collect()),
            _ => self,
        }
    }
}

impl Vague {
    /// `None` if `value` is foreign.
    fn add(&mut self, value: Value) -> Option<()> {
        let is_alike = |part: &&mut Value| match (&**part, &value) {
            (Value::Node(a), Value::Node(b)) | (Value::View(a), Value::View(b)) => a.ty == b.ty,
            (Value::Closure(a), Value::Closure(b)) => a.key == b.key,
            _ => false,
        };
        if let Some(part) = self.parts.iter_mut().find(is_alike) {
            *part = part.clone().join(value);
            return Some(());
        }
        match value {
            Value::Foreign => return None,
            Value::Node(_) | Value::View(_) | Value::Closure(_) => self.parts.push(value),
            _ => {
                if let (Value::Vague(other), None) = (&value, &self.origin.0) {
                    self.origin = other.origin.clone();
                }
                (value.parts().iter()).try_for_each(|part| self.add(part.clone()))?;
            }
        }
        Some(())
    }
}

impl Nodes {
    fn union(mut self, other: Self) -> Self {
        for place in other.places {
            if !self.places.contains(&place) {
                self.places.push(place);
            }
        }
        self
    }
}
