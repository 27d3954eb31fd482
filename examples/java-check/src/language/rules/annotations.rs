//! The rules for annotations, §9.6.4 and §9.7.

use super::problem::{Verdict, broken, require};
use crate::{language::types::Known, syntax::*};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ModifiersRef<'t> {
    pub(super) fn annotation(self, known: Known) -> Option<AnnotationRef<'t>> {
        self.annotations().iter().find(|it| it.type_name().class().is_some_and(|it| it.is(known)))
    }
}

#[aspect]
impl<'t> AnnotationRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let Some(class) = self.type_name().class().filter(|it| !it.is_incomplete()) else {
            return Ok(());
        };
        let name = class.simple_name();
        require!(
            class.kind() == ClassKind::Annotation,
            self.type_name(),
            "`{name}` is not an annotation interface"
        );
        if let Some(element) = self.elements().iter().find(|it| it.method().is_none()) {
            return match element.view() {
                ElementView::Pair(key, _) => {
                    broken!(key, "cannot find the element `{}` in `{name}`", key.symbol())
                }
                _ => broken!(self, "cannot find the element `value` in `{name}`"),
            };
        }
        for (place, element) in self.elements().iter().enumerate() {
            require!(
                self.elements().iter().take(place).all(|it| it.method() != element.method()),
                element.children().next().unwrap_or(self.any()),
                "this element of `@{name}` already has a value"
            );
        }
        if let Some(method) = self.parent().and_then(|it| it.cast::<Element>()?.method()) {
            let expected = method.result_type().component().unwrap_or(method.result_type());
            require!(
                expected.is_unknown() || expected.class() == Some(class),
                self,
                "incompatible types: `{name}` cannot be converted to `{expected}`"
            );
        }
        for method in class.written_methods().filter(|it| it.default_value().is_none()) {
            require!(
                self.elements().iter().any(|it| it.method() == Some(method)),
                self,
                "`@{name}` lacks a value for `{}`",
                method.symbol()
            );
        }
        if class.is(Known::FunctionalInterface)
            && let Some(annotated) = self.enclosing::<ClassDeclaration>().map(|it| it.body())
        {
            require!(
                annotated.function_method().is_some() || annotated.is_incomplete(),
                self,
                "`{}` is not a functional interface",
                annotated.simple_name()
            );
        }
        Ok(())
    }
}
