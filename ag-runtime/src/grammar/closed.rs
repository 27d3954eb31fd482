//! A synthesized attribute whose one equation is its body.

use super::declaration::Declaration;
use super::form::{Form, Plain};
use super::outline::{Kind, Outline};
use super::registry::Registry;
use crate::eval::{AnyRef, Attribute, Params, Role};

pub struct Closed<P: Params, F: Form>(pub(super) Attribute<P, F::Memo>);

impl<P: Params, F: Form> Closed<P, F> {
    #[expect(
        clippy::new_without_default,
        reason = "it only ever initializes a static"
    )]
    pub const fn new() -> Self {
        Self(Attribute::new())
    }

    #[inline]
    pub fn get(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Memo
    where
        F::Memo: Clone,
    {
        self.0.get(node, arguments)
    }

    #[inline]
    pub fn get_ref<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> &'t F::Memo {
        self.0.get_ref(node, arguments)
    }
}

/// These take the registered body again, so that it can be inlined.
impl<P: Params, V: Send + Sync + 'static> Closed<P, Plain<V>> {
    #[inline]
    pub fn get_with<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        body: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        self.0.get_with(node, arguments, body)
    }

    #[inline]
    pub fn get_circular_with<'a>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        body: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> V,
    ) -> V
    where
        V: Clone,
    {
        self.0.get_circular_with(node, arguments, body)
    }

    #[inline]
    pub fn get_ref_with<'t, 'a>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'a>,
        body: impl FnOnce(AnyRef<'t>, P::Ref<'a>) -> V,
    ) -> &'t V {
        self.0.get_ref_with(node, arguments, body)
    }

    #[inline]
    pub fn call_with<'a>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'a>,
        body: impl FnOnce(AnyRef<'_>, P::Ref<'a>) -> V,
    ) -> V {
        self.0.uncached(node, arguments, body)
    }
}

impl Registry {
    pub fn closed<P: Params, F: Form>(
        &mut self,
        attribute: &'static Closed<P, F>,
        declaration: Declaration<P, F>,
    ) {
        self.declare(declaration, |builder, declaration| {
            let body = declaration.body.expect("a closed attribute has a body");
            let (info, number) = (
                declaration.site.info(Role::Declared),
                builder.number_of(declaration.site.name),
            );
            attribute
                .0
                .install(&mut builder.catalog, declaration.parts(info, number, body));
            Outline::new(&declaration, Kind::Closed, Vec::new(), |node| {
                (&attribute.0, node)
            })
        });
    }
}
