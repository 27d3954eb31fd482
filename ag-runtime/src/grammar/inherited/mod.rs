//! Inherited attributes.
//!
//! Each equation is a memoized function of the parent, or of the child if it needs to know which
//! one that is. A node's *anchor* says which equation decides for it, and at which node. So a
//! value is stored once for all the nodes below, and an anchor once for each parent.

mod anchor;
mod missing;

use super::asker::Asker;
use super::builder::Builder;
use super::choice::{Candidate, choose};
use super::coverage::{Coverage, runs_per_child};
use super::declaration::{Body, Cloner, Declaration, Equation, Extra, Site};
use super::form::Form;
use super::outline::{Kind, Outline};
use super::registry::Registry;
use crate::error::Error;
use crate::eval::{AnyRef, Attribute, Facet, Info, Params, Role};
use anchor::{Anchor, Anchors};
use missing::missing;
use std::sync::OnceLock;

pub struct Inherited<P: Params, F: Form>(OnceLock<Result<Rules<P, F>, Error>>);

/// Some code, with the memo of its values.
type Memoized<C, P, F> = (C, Attribute<P, <F as Form>::Memo>);

struct Rules<P: Params, F: Form> {
    site: &'static Site,
    anchors: Anchors,
    equations: Vec<Memoized<Equation<P, F::Body>, P, F>>,
    /// The declaration's body, memoized at the node that asks.
    default: Option<Memoized<Body<P, F::Body>, P, F>>,
    /// Present if memos can be used where a refinement needs a body's result.
    clone: Cloner<F::Body>,
}

impl<P: Params, F: Form> Inherited<P, F> {
    #[expect(
        clippy::new_without_default,
        reason = "it only ever initializes a static"
    )]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline]
    pub fn get(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Memo
    where
        F::Memo: Clone,
    {
        let rules = self.rules();
        let (memo, holder) = rules.locate(rules.anchors.of(node), node);
        memo.get(holder, arguments)
    }

    #[inline]
    pub fn get_ref<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> &'t F::Memo {
        let rules = self.rules();
        let (memo, holder) = rules.locate(rules.anchors.of(node), node);
        memo.get_ref(holder, arguments)
    }

    /// Runs the equation with no memo.
    #[inline]
    pub fn call(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Body {
        let rules = self.rules();
        rules.call(rules.anchors.of(node), node, arguments)
    }

    #[inline]
    fn rules(&self) -> &Rules<P, F> {
        match self.0.get().expect(crate::tree::UNREGISTERED) {
            Ok(rules) => rules,
            Err(fault) => fault.anew().raise(),
        }
    }

    fn install(&'static self, builder: &mut Builder, declaration: &Declaration<P, F>) -> Outline {
        let equations: Vec<Equation<P, F::Body>> = builder.take(self);
        let sites = equations.iter().map(|equation| equation.site).collect();
        let rules = Coverage::new(builder, &equations).map(|coverage| Rules {
            site: declaration.site,
            anchors: Anchors::new(
                &builder.catalog,
                coverage,
                equations.iter().map(runs_per_child).collect(),
            ),
            equations: equations
                .into_iter()
                .map(|it| (it, Attribute::new()))
                .collect(),
            default: declaration.body.map(|body| (body, Attribute::new())),
            clone: declaration
                .clone
                .filter(|_| declaration.cached && F::MAKES.is_none()),
        });
        let rules = self.0.get_or_init(|| rules).as_ref();
        if let Ok(rules) = rules {
            rules.install(builder, declaration);
        }
        let equations = rules.map(|rules| &rules.anchors.coverage);
        Outline::new(declaration, Kind::Inherited { equations }, sites, |node| {
            let rules = self.rules();
            rules.locate(rules.anchors.of(node), node)
        })
    }
}

impl<P: Params, F: Form> Rules<P, F> {
    /// The memo that has the value for `asker`, and the node at which it has it.
    #[inline]
    fn locate<'t>(
        &self,
        anchor: Anchor,
        asker: AnyRef<'t>,
    ) -> (&Attribute<P, F::Memo>, AnyRef<'t>) {
        match (
            self.equations.get(usize::from(anchor.equation)),
            &self.default,
        ) {
            (Some((_, memo)), _) => (memo, asker.with(anchor.holder())),
            (None, Some((_, memo))) => (memo, asker),
            (None, None) => asker.fail(missing(self.site, asker)),
        }
    }

    #[inline]
    fn call(&'static self, anchor: Anchor, asker: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Body {
        let (memo, holder) = self.locate(anchor, asker);
        // An anchor has no stamp, so it cannot tell its node from a later one in the same place.
        holder.depend_on(Facet::Existence);
        memo.uncached(holder, arguments, |holder, arguments| {
            self.run(anchor.equation, holder, arguments)
        })
    }

    #[inline]
    fn run(&'static self, equation: u16, holder: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Body {
        match self.equations.get(usize::from(equation)) {
            Some((equation, _)) if !runs_per_child(equation) => {
                (equation.body)(holder, arguments, &Extra::NONE)
            }
            _ => self.run_at_child(equation, holder, arguments),
        }
    }

    #[inline(never)]
    fn run_at_child(
        &'static self,
        equation: u16,
        holder: AnyRef<'_>,
        arguments: P::Ref<'_>,
    ) -> F::Body {
        match (self.equations.get(usize::from(equation)), &self.default) {
            (Some((own, _)), _)
                if own.layer.is_none()
                    && let Some(parent) = self.anchors.parent_with(equation, holder) =>
            {
                Self::run_for(own, parent, holder, arguments, Extra::NONE)
            }
            (Some(_), _) => {
                let (attachment, parent) = holder.up().unwrap_or_else(|| super::unmatched());
                self.run_best(
                    self.anchors.coverage.under(parent, attachment),
                    parent,
                    holder,
                    arguments,
                )
            }
            (None, Some((body, _))) => body(holder, arguments),
            (None, None) => holder.fail(missing(self.site, holder)),
        }
    }

    #[inline(never)]
    fn run_best(
        &'static self,
        candidates: &[Candidate],
        parent: AnyRef<'_>,
        child: AnyRef<'_>,
        arguments: P::Ref<'_>,
    ) -> F::Body {
        let Some((number, rest)) = choose(candidates, parent) else {
            return self.inherit(parent, child, arguments);
        };
        let (equation, _) = &self.equations[usize::from(number)];
        let extra = Extra {
            refined: &|arguments: P::Ref<'_>| self.run_best(rest, parent, child, arguments),
            ..Extra::NONE
        };
        Self::run_for(equation, parent, child, arguments, extra)
    }

    #[inline]
    fn run_for(
        equation: &Equation<P, F::Body>,
        parent: AnyRef<'_>,
        child: AnyRef<'_>,
        arguments: P::Ref<'_>,
        mut extra: Extra<'_, P, F::Body>,
    ) -> F::Body {
        let index = equation.indexed.then(|| child.position()).flatten();
        extra.asker = Asker {
            index: index.unwrap_or(0),
            child: Some(child.key),
        };
        #[cfg(feature = "inspect")]
        parent.announce(|| equation.as_rule());
        (equation.body)(parent, arguments, &extra)
    }

    /// What `child` would get if its parent had no equation for it.
    fn inherit(
        &'static self,
        parent: AnyRef<'_>,
        child: AnyRef<'_>,
        arguments: P::Ref<'_>,
    ) -> F::Body {
        let anchor = self.anchors.of(parent);
        let (memo, holder) = self.locate(anchor, child);
        let stored = self
            .clone
            .and_then(|clone| Some(clone(F::body(memo.get_ref(holder, arguments))?)));
        stored.unwrap_or_else(|| self.call(anchor, child, arguments))
    }

    fn install(&'static self, builder: &mut Builder, declaration: &Declaration<P, F>) {
        let number = builder.number_of(self.site.name);
        let catalog = &mut builder.catalog;
        let mut install = |memo: &'static Attribute<P, F::Memo>, equation: u16, info: Info| {
            let per_child = (self.equations.get(usize::from(equation)))
                .is_some_and(|(equation, _)| runs_per_child(equation));
            let parts = declaration.parts_under(
                move |holder| match F::MAKES.is_some() && per_child {
                    true => holder.up().map_or(holder, |(_, parent)| parent),
                    false => holder,
                },
                info,
                number,
                move |node, arguments| self.run(equation, node, arguments),
            );
            memo.install(catalog, parts);
        };
        for (index, (equation, memo)) in (0..).zip(&self.equations) {
            let info = equation.site.info(Role::Equation);
            let owner = info.owner.filter(|_| !runs_per_child(equation));
            install(memo, index, Info { owner, ..info });
        }
        if let Some((_, memo)) = &self.default {
            install(
                memo,
                Anchor::NONE.equation,
                Info {
                    owner: None,
                    ..self.site.info(Role::Declared)
                },
            );
        }
        self.anchors.install(catalog, self.site.name);
    }
}

impl Registry {
    pub fn inherited<P: Params, F: Form>(
        &mut self,
        attribute: &'static Inherited<P, F>,
        declaration: Declaration<P, F>,
    ) {
        self.declare(declaration, |builder, declaration| {
            attribute.install(builder, &declaration)
        });
    }

    pub fn inherited_equation<P: Params, F: Form>(
        &mut self,
        attribute: &'static Inherited<P, F>,
        equation: Equation<P, F::Body>,
    ) {
        self.attach(attribute, equation.site, equation);
    }
}
