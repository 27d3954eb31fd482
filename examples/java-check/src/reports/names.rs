//! What each name means, in words.

use crate::{
    language::{
        Meaning,
        types::{Type, listed},
    },
    source::Text,
    syntax::*,
};
use ag_runtime::prelude::*;

/// Imports, packages, `this`, `super` and the members of arrays are left out.
pub(crate) fn meanings(unit: UnitRef<'_>, text: &Text) -> Vec<(Span, String)> {
    let annotations = unit.package().into_iter().flat_map(|it| it.annotations()).map(NodeRef::any);
    let nodes =
        annotations.chain(unit.classes().iter().map(NodeRef::any)).flat_map(|it| it.descendants());
    let meanings = nodes.filter_map(|node| match (node.cast::<Name>(), node.cast::<New>()) {
        (Some(name), _) => Some((name.span().clone(), name.described(text)?)),
        (_, Some(creation)) if creation.outer().is_none() && creation.body().is_none() => {
            Some((creation.span().clone(), creation.invocation().method()?.described()))
        }
        _ => None,
    });
    meanings.collect()
}

#[aspect]
impl<'t> NameRef<'t> {
    pub(crate) fn described(self, text: &Text) -> Option<String> {
        Some(match self.meaning() {
            Meaning::Class(class) => format!("type {}", class.full_name()),
            Meaning::TypeParameter(parameter) => format!("type {}", parameter.name().symbol()),
            Meaning::Variable(field) if field.is_field() => {
                format!("field {}.{}", field.owner().full_name(), field.symbol())
            }
            Meaning::Variable(local) => {
                let place = text.place(local.declared_at());
                format!("local {}:{}", place.line, place.column)
            }
            _ => self.method()?.described(),
        })
    }

    fn method(self) -> Option<MethodRef<'t>> {
        let parent = self.parent()?;
        let choice = match (parent.cast::<Call>(), parent.cast::<Reference>()) {
            (Some(call), _) => call.invocation().choice()?,
            (_, Some(reference)) => Box::new(reference.selection().choice()?.clone()),
            _ => return parent.cast::<Element>()?.method(),
        };
        let is_of_array = choice.callee.result.is_some() && choice.method().symbol() == WORDS.clone;
        (!is_of_array).then(|| choice.method())
    }
}

#[aspect]
impl<'t> VariableRef<'t> {
    /// Its name. For a pattern variable it is the start of the pattern, as in javac.
    fn declared_at(self) -> &'t Span {
        let pattern = self
            .prev_sibling()
            .filter(|_| self.parent().is_some_and(|it| it.cast::<Expr>().is_some()));
        let first_leaf = std::iter::successors(pattern, |it| it.children().next()).last();
        first_leaf.and_then(ag_runtime::nearest_position).unwrap_or(self.span())
    }
}

#[aspect]
impl MethodRef<'_> {
    fn described(self) -> String {
        format!(
            "{} {}",
            if self.is_constructor() { "constructor" } else { "method" },
            self.full_signature()
        )
    }

    #[syn_attr(by_ref)]
    pub(super) fn full_signature(self) -> String {
        let parameters =
            listed(self.parameter_types().iter().map(|it| spelt_out(&it.erased())), ",");
        let owner = self.owner().full_name();
        if self.is_constructor() {
            format!("{owner}({parameters})")
        } else {
            format!("{owner}.{}({parameters})", self.symbol())
        }
    }
}

fn spelt_out(erased: &Type<'_>) -> String {
    match erased {
        Type::Class(class, _) => class.full_name().clone(),
        Type::Array(component) => spelt_out(component) + "[]",
        _ => erased.to_string(),
    }
}
