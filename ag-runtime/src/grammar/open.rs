//! A synthesized attribute that takes equations from anywhere, with forwarding and decorators.

use super::asker::Asker;
use super::builder::Builder;
use super::choice::{Candidate, Candidates, candidates, choose};
use super::closed::Closed;
use super::declaration::{Body, Declaration, Equation, Extra, Site};
use super::form::{Form, Plain};
use super::forward::{Forward, translation};
use super::outline::{Kind, Outline};
use super::registry::Registry;
use super::shortcut::{Shortcut, Shortcuts};
use crate::error::{Error, ErrorKind};
use crate::eval::{AnyRef, Attribute, Info, Params, Role};
use crate::node::Field;
use crate::tree::{Graft, NodeType};
use std::sync::OnceLock;

pub struct Open<P: Params, F: Form> {
    pub(super) attribute: Attribute<P, F::Memo>,
    rules: OnceLock<Rules<P, F::Body>>,
}

struct Rules<P: Params, B> {
    site: &'static Site,
    owner: Option<&'static NodeType>,
    body: Option<Body<P, B>>,
    equations: Vec<Equation<P, B>>,
    /// By type and variant. A type with no equations has no variants here.
    table: Vec<Box<[Candidates]>>,
    shortcuts: Shortcuts,
    /// For a decorated attribute: [`Shortcuts::sole_definers`].
    sole_definers: Vec<Option<u16>>,
    /// Those whose translations have this attribute.
    forwards: Vec<&'static Forward>,
}

impl<P: Params, F: Form> Open<P, F> {
    #[expect(
        clippy::new_without_default,
        reason = "it only ever initializes a static"
    )]
    pub const fn new() -> Self {
        Self {
            attribute: Attribute::new(),
            rules: OnceLock::new(),
        }
    }

    #[inline]
    pub fn get(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Memo
    where
        F::Memo: Clone,
    {
        self.attribute.get(node, arguments)
    }

    #[inline]
    pub fn get_ref<'t>(&'static self, node: AnyRef<'t>, arguments: P::Ref<'_>) -> &'t F::Memo {
        self.attribute.get_ref(node, arguments)
    }

    /// Runs the equations with no memo. A decorator may pass a node of any type.
    #[inline]
    pub fn call(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Body {
        self.attribute
            .uncached(self.own(node), arguments, |node, arguments| {
                self.run(node, arguments)
            })
    }

    /// The same node, if its type has this attribute.
    #[inline]
    pub fn own<'t>(&self, node: AnyRef<'t>) -> AnyRef<'t> {
        let rules = self.rules();
        if (rules.owner).is_some_and(|owner| owner.kind() != node.key.kind()) {
            node.fail(missing(rules.site, node));
        }
        node
    }

    pub fn show_arguments(&self, arguments: P::Ref<'_>) -> Vec<String> {
        (self.attribute.parts().show_arguments)(arguments)
    }

    /// Whether an `#[eq]` applies to the node, or to what it forwards to.
    #[inline]
    pub fn is_defined(&'static self, node: AnyRef<'_>) -> bool {
        match self.rules().shortcuts.at(node) {
            Shortcut::Equation(_) => true,
            Shortcut::Body => false,
            Shortcut::None => self.finds_equation(node),
        }
    }

    /// A node, as far above `node` as is cheap to find, with no `#[eq]` below it on the way.
    #[inline]
    pub(crate) fn skip_undefined<'t>(&self, node: AnyRef<'t>) -> AnyRef<'t> {
        let rules = self.rules();
        let definer = rules.sole_definers[usize::from(node.key.kind())];
        definer
            .and_then(|it| node.sole_root(it))
            .unwrap_or_else(|| {
                let parent = (rules.shortcuts.at(node) == Shortcut::Body).then(|| node.up());
                parent.flatten().map_or(node, |(_, parent)| parent)
            })
    }

    #[inline(never)]
    fn finds_equation(&'static self, mut node: AnyRef<'_>) -> bool {
        let rules = self.rules();
        loop {
            let defines = |it: &Candidate| it.rank.layer.is_none() && it.applies.to(node);
            if rules.candidates(node).iter().any(defines) {
                return true;
            }
            match translation(&rules.forwards, node) {
                Some(translation) => node = translation,
                None => return false,
            }
        }
    }

    #[inline]
    fn rules(&self) -> &Rules<P, F::Body> {
        self.rules.get().expect(crate::tree::UNREGISTERED)
    }

    #[inline]
    fn run(&'static self, node: AnyRef<'_>, arguments: P::Ref<'_>) -> F::Body {
        let rules = self.rules();
        match (rules.shortcuts.at(node), rules.body) {
            (Shortcut::Equation(number), _) => rules.apply(number, node, arguments, &Extra::NONE),
            (Shortcut::Body, Some(body)) => body(node, arguments),
            _ => self.run_best(rules.candidates(node), node, arguments),
        }
    }

    #[inline(never)]
    fn run_best(
        &'static self,
        candidates: &[Candidate],
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
    ) -> F::Body {
        let rules = self.rules();
        if let Some((number, rest)) = choose(candidates, node) {
            let refined = &|arguments: P::Ref<'_>| self.run_best(rest, node, arguments);
            let asker = Asker::NONE;
            rules.apply(number, node, arguments, &Extra { asker, refined })
        } else if let Some(translation) = translation(&rules.forwards, node) {
            // Its equations rather than its memo, which would have to be cloned.
            self.call(translation, arguments)
        } else {
            rules
                .body
                .unwrap_or_else(|| node.fail(missing(rules.site, node)))(node, arguments)
        }
    }

    fn install(
        &'static self,
        builder: &mut Builder,
        declaration: &Declaration<P, F>,
        decorators: Vec<&'static str>,
        outermost: &'static Attribute<P, F::Memo>,
    ) -> Outline {
        let site = declaration.site;
        let equations: Vec<Equation<P, F::Body>> = builder.take(self);
        let row = |node_type: &&'static NodeType| {
            let has_any = equations
                .iter()
                .any(|equation| equation.site.belongs_to(node_type));
            let variants = if has_any {
                node_type.schema.variants.len()
            } else {
                0
            };
            (0..variants)
                .map(|variant| candidates(&equations, node_type, variant, |_| true))
                .collect()
        };
        let has_attribute = |forward: &&Forward| {
            site.belongs_to(forward.to)
                && (forward.site.owner)().is_none_or(|it| site.belongs_to(it))
        };
        let table = Vec::from_iter(builder.catalog.types.iter().map(row));
        let forwards = Vec::from_iter(builder.forwards.iter().filter(has_attribute));
        let shortcuts = Shortcuts::new(&builder.catalog.types, &table, &forwards);
        let rules = Rules {
            site,
            owner: (site.owner)(),
            body: declaration.body,
            sole_definers: match decorators.is_empty() {
                true => Vec::new(),
                false => shortcuts.sole_definers(&builder.catalog),
            },
            shortcuts,
            table,
            forwards,
            equations,
        };
        let rules = self.rules.get_or_init(|| rules);
        // Under decorators, messages name the layers.
        let role = if decorators.is_empty() {
            Role::Declared
        } else {
            Role::Internal
        };
        let number = builder.number_of(site.name);
        let parts = declaration.parts(site.info(role), number, |node, arguments| {
            self.run(node, arguments)
        });
        self.attribute.install(&mut builder.catalog, parts);
        let equations = &rules.table;
        let sites = rules
            .equations
            .iter()
            .map(|equation| equation.site)
            .collect();
        Outline::new(
            declaration,
            Kind::Open {
                equations,
                decorators,
            },
            sites,
            move |node| (outermost, node),
        )
    }
}

impl<P: Params, B> Rules<P, B> {
    #[inline]
    fn apply(
        &self,
        number: u16,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        extra: &Extra<'_, P, B>,
    ) -> B {
        let equation = &self.equations[usize::from(number)];
        #[cfg(feature = "inspect")]
        node.announce(|| equation.as_rule());
        (equation.body)(node, arguments, extra)
    }

    #[inline]
    fn candidates(&self, node: AnyRef<'_>) -> &[Candidate] {
        match &*self.table[usize::from(node.key.kind())] {
            [] => &[],
            [only] => only,
            variants => &variants[node.store().variant_number(node.key)],
        }
    }
}

#[cold]
fn missing(site: &Site, node: AnyRef<'_>) -> Error {
    let cure = if site.belongs_to(node.store().node_type(node.key)) {
        "add an `#[eq]` for this node, or give the declaration a body"
    } else {
        "a decorator went to a node of another type; declare the attribute in a trait, for every node"
    };
    let (path, place) = (site.path(), site.place);
    let message =
        format!("no equation gives {path} (declared at {place}) a value at {node:?}\nhelp: {cure}");
    Error::new(ErrorKind::MissingEquation, message)
}

/// A decorator's memo, its text, and its call.
type Layer<P, V> = (&'static Closed<P, Plain<V>>, &'static str, Body<P, V>);

impl Registry {
    pub fn open<P: Params, F: Form>(
        &mut self,
        attribute: &'static Open<P, F>,
        declaration: Declaration<P, F>,
    ) {
        self.declare(declaration, |builder, declaration| {
            attribute.install(builder, &declaration, Vec::new(), &attribute.attribute)
        });
    }

    pub fn equation<P: Params, F: Form>(
        &mut self,
        attribute: &'static Open<P, F>,
        equation: Equation<P, F::Body>,
    ) {
        self.attach(attribute, equation.site, equation);
    }

    pub fn forward<N: Field>(&mut self, site: &'static Site, graft: fn(AnyRef<'_>) -> Graft) {
        let to = N::KIND.node_type();
        self.forwards
            .extend(to.map(|to| Forward { site, to, graft }));
    }

    /// The layers belong to every node, since a decorator may go anywhere.
    pub fn decorated<P: Params, V: Send + Sync + 'static>(
        &mut self,
        base: &'static Open<P, Plain<V>>,
        declaration: Declaration<P, Plain<V>>,
        layers: &[Layer<P, V>],
    ) {
        let layers = layers.to_vec();
        self.declare(declaration, move |builder, declaration| {
            let info = Info {
                owner: None,
                ..declaration.site.info(Role::Declared)
            };
            for &(layer, _text, body) in &layers {
                #[cfg(feature = "inspect")]
                let body = move |node: AnyRef<'_>, arguments: P::Ref<'_>| {
                    node.announce(|| crate::eval::observe::Rule::Decorator(_text));
                    body(node, arguments)
                };
                layer
                    .0
                    .install(&mut builder.catalog, declaration.parts(info, 0, body));
            }
            base.install(
                builder,
                &declaration,
                layers.iter().map(|layer| layer.1).collect(),
                layers.first().map_or(&base.attribute, |layer| &layer.0.0),
            )
        });
    }
}
