//! Erasure, §4.6, and reifiable types, §4.7.

use super::ty::Type;

impl Type<'_> {
    pub fn erased(&self) -> Self {
        match self {
            Self::Class(class, _) => Self::raw(*class),
            Self::Array(component) => component.erased().array(1),
            _ if self.has_bounds() => {
                self.upper_bounds().first().map_or(Self::Unknown, Self::erased)
            }
            _ => self.clone(),
        }
    }

    pub fn is_reifiable(&self) -> bool {
        match self {
            Self::Class(_, arguments) => arguments.iter().all(|it| match it {
                Self::Extends(bound) => bound.is_object(),
                _ => matches!(it, Self::Unbounded | Self::Unknown),
            }),
            Self::Array(component) => component.is_reifiable(),
            _ => !self.has_bounds(),
        }
    }
}
