//! Types as messages show them.

use super::ty::Type;
use std::fmt::{self, Display};

pub(crate) fn listed(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(separator)
}

impl Display for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown | Self::Inference(_) => formatter.write_str("_"),
            Self::Void => formatter.write_str("void"),
            Self::Null => formatter.write_str("null"),
            Self::Primitive(primitive) => formatter.write_str(primitive.keyword()),
            Self::Class(class, arguments) => {
                let outer = arguments.len().saturating_sub(class.own_type_parameters().count());
                match &arguments[outer..] {
                    [] => class.simple_name().fmt(formatter),
                    own => write!(formatter, "{}<{}>", class.simple_name(), listed(own, ", ")),
                }
            }
            Self::Array(component) => write!(formatter, "{component}[]"),
            Self::Variable(parameter) => parameter.name().symbol().fmt(formatter),
            Self::Intersection(parts) => listed(parts, " & ").fmt(formatter),
            Self::Unbounded => formatter.write_str("?"),
            Self::Extends(bound) => write!(formatter, "? extends {bound}"),
            Self::Super(bound) => write!(formatter, "? super {bound}"),
            Self::Captured(capture) => write!(formatter, "capture of {}", capture.wildcard()),
        }
    }
}
