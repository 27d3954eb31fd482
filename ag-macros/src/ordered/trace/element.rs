//! Which element of a list a handle is.

use std::cmp::Ordering;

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

    /// The least range that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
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
