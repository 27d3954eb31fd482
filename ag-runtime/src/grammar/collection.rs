//! Collections: a survey for each root, and a fold for each receiver.

use super::builder::Builder;
use super::declaration::{Cloner, Declaration, Site};
use super::form::Form;
use super::outline::{Kind, Outline};
use super::registry::Registry;
use super::survey::{Contribution, Included, Items, Piece, Reach, Sections, Source, Survey};
use super::survey::{Surveyor, pieces};
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Facet, Info, Parts, Role};
use crate::node::{Field, Inclusion};
use crate::tree::{FieldKind, NodeKey, NodeType};
use rustc_hash::FxHashMap;
use std::marker::PhantomData;

/// The options of `#[coll]`.
pub struct Gather<F: Form, I> {
    pub root: Option<fn() -> Option<&'static NodeType>>,
    /// Adds the trees that a root lists.
    pub over: Option<fn(AnyRef<'_>, &mut Vec<NodeKey>)>,
    pub strategy: Strategy,
    /// Makes the receiver's start value, and adds the items to it.
    pub fold: fn(AnyRef<'_>, Items<'_, I>) -> F::Body,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    TwoPhase,
    Early,
    OnePhase,
    Naive,
}

impl Strategy {
    /// Whether the survey evaluates each `when`.
    fn tests_conditions(self) -> bool {
        matches!(self, Self::Early | Self::OnePhase)
    }

    fn cure_for_a_cycle(self) -> &'static str {
        match self {
            Self::TwoPhase | Self::Naive => {
                "a survey evaluates the `to` of every contribution, so none of those can depend on \
                 the collection, unless that is `#[circular(bottom = …)]`"
            }
            Self::Early => {
                "with `strategy = early` a survey evaluates every `when` and `to`, so none of those \
                 can depend on the collection; use the default strategy, or `#[circular(bottom = …)]`"
            }
            Self::OnePhase => {
                "with `strategy = one_phase` a survey evaluates every contribution, so none of those \
                 can depend on the collection; use the default strategy"
            }
        }
    }
}

/// A collection on nodes of type `O`, with items of type `I`.
pub struct Collection<O, F: Form, I>(Attribute<(), F::Memo>, PhantomData<fn(O, I)>);

impl<O, F: Form, I> Collection<O, F, I> {
    #[expect(
        clippy::new_without_default,
        reason = "it only ever initializes a static"
    )]
    pub const fn new() -> Self {
        Self(Attribute::new(), PhantomData)
    }

    #[inline]
    pub fn get(&'static self, node: AnyRef<'_>, (): ()) -> F::Memo
    where
        F::Memo: Clone,
    {
        self.0.get(node, ())
    }

    #[inline]
    pub fn get_ref<'t>(&'static self, node: AnyRef<'t>, (): ()) -> &'t F::Memo {
        self.0.get_ref(node, ())
    }
}

struct Collector<F: Form, I> {
    gather: Gather<F, I>,
    contributions: Vec<Contribution<I>>,
    root: Option<&'static NodeType>,
    /// Whether each receiver can be its own root, which makes the survey as small as can be.
    is_local: bool,
    /// Whether each source that a survey finds gives an item.
    is_tested: bool,
    surveyor: &'static Surveyor,
    surveys: Attribute<(), Survey>,
    /// What takes the place of those in a tree that tracks reads.
    sections: Sections,
    /// With one phase: the values of all receivers that have contributors.
    values: Attribute<(), FxHashMap<NodeKey, F::Body>>,
    clone: Cloner<F::Body>,
}

impl<F: Form<Body: Send + Sync>, I: 'static> Collector<F, I> {
    fn collect(&'static self, receiver: AnyRef<'_>) -> F::Body {
        match (self.gather.strategy, self.clone) {
            (Strategy::OnePhase, Some(clone)) => {
                let value = self
                    .values
                    .get_ref(self.root_for(receiver), ())
                    .get(&receiver.key);
                value.map_or_else(|| self.fold(receiver, &[]), clone)
            }
            _ if receiver.is_tracked() => {
                let (sources, is_tested) = self.sections.sources(receiver);
                let items = Items::new(
                    receiver,
                    &sources,
                    &self.contributions,
                    self.is_tested || is_tested,
                );
                (self.gather.fold)(receiver, items)
            }
            _ => self.with_sources(receiver, |sources| self.fold(receiver, sources)),
        }
    }

    #[inline]
    fn with_sources<R>(
        &'static self,
        receiver: AnyRef<'_>,
        then: impl FnOnce(&[Source]) -> R,
    ) -> R {
        let root = self.root_for(receiver);
        // A survey that serves one receiver need not be kept.
        if self.gather.strategy == Strategy::Naive || self.is_own_root(receiver) {
            let survey = |root: AnyRef<'_>, ()| self.surveyor.survey_for(root, receiver.key);
            then(&self.surveys.uncached(root, (), survey))
        } else {
            then(self.surveys.get_ref(root, ()).sources_of(receiver.key))
        }
    }

    fn share(&'static self, receiver: AnyRef<'_>) -> Vec<Piece> {
        if self.gather.strategy == Strategy::Naive {
            self.with_sources(receiver, |sources| pieces(receiver, sources).collect())
        } else if self.is_own_root(receiver) || self.sections.fence_for(receiver).is_some() {
            self.sections.share(receiver, receiver, true)
        } else {
            self.sections
                .share(receiver, self.root_for(receiver), false)
        }
    }

    #[inline]
    fn is_own_root(&self, receiver: AnyRef<'_>) -> bool {
        self.is_local && !receiver.key.is_grafted()
    }

    #[inline]
    fn root_for<'t>(&self, receiver: AnyRef<'t>) -> AnyRef<'t> {
        if self.is_own_root(receiver) {
            return receiver;
        }
        let given = self
            .root
            .and_then(|root| receiver.nearest_at_or_above(root.kind()));
        given.unwrap_or_else(|| {
            let root = receiver.with(receiver.store().root);
            root.depend_on(Facet::Link);
            root.rewritten()
        })
    }

    fn fold(&self, receiver: AnyRef<'_>, sources: &[Source]) -> F::Body {
        let items = Items::new(receiver, sources, &self.contributions, self.is_tested);
        (self.gather.fold)(receiver, items)
    }

    fn install(&'static self, catalog: &mut Catalog, site: &Site) {
        let role = Role::Survey(self.gather.strategy.cure_for_a_cycle());
        let info = Info {
            owner: None,
            ..site.info(role)
        };
        self.surveyor.install(catalog, site.name);
        let survey = |root: AnyRef<'_>, ()| self.surveyor.survey(root);
        self.surveys.install(
            catalog,
            Parts::<(), _>::plain(info, Abilities::NONE, survey),
        );
        self.sections.install(catalog, info);
        let (abilities, share) = (
            Abilities::comparing::<Vec<Piece>>(),
            site.info(Role::Internal),
        );
        let shares = Parts::<(), _>::plain(share, abilities, |receiver, ()| self.share(receiver));
        self.sections.shares.install(catalog, shares);
        if self.gather.strategy == Strategy::OnePhase {
            let values = move |root: AnyRef<'_>, ()| {
                let survey = self.surveyor.survey(root);
                let value = |target| {
                    (
                        target,
                        self.fold(root.with(target), survey.sources_of(target)),
                    )
                };
                survey.targets().into_iter().map(value).collect()
            };
            self.values.install(
                catalog,
                Parts::<(), _>::plain(info, Abilities::NONE, values),
            );
        }
    }
}

impl<O, F: Form<Body: Send + Sync>, I: 'static> Collection<O, F, I> {
    fn install(
        &'static self,
        builder: &mut Builder,
        declaration: &Declaration<(), F>,
        gather: Gather<F, I>,
    ) -> Outline {
        let (site, owner) = (declaration.site, (declaration.site.owner)());
        let contributions: Vec<Contribution<I>> = builder.take(self);
        let included: Vec<(Included, FieldKind)> = builder.take(self);
        let inclusions = included
            .iter()
            .filter_map(|(it, made)| it.resolve(builder, *made));
        let inclusions: Vec<Inclusion> = inclusions.collect();
        let sites = contributions
            .iter()
            .map(|contribution| contribution.site)
            .collect();
        // By default a contribution goes to an ancestor. Nested receivers would survey twice.
        let is_local = contributions
            .iter()
            .all(|contribution| contribution.to.is_none())
            && gather.over.is_none()
            && !inclusions.iter().any(Inclusion::replaces_any)
            && owner.is_some_and(|owner| !builder.catalog.nests[usize::from(owner.kind())]);
        let (root, is_early) = (
            gather.root.and_then(|root| root()),
            gather.strategy.tests_conditions(),
        );
        let (catalog, over) = (&builder.catalog, root.zip(gather.over));
        let surveyor = Surveyor::new(catalog, owner, &contributions, inclusions, over, is_early);
        let surveyor = &*Box::leak(Box::new(surveyor));
        // Nested receivers survey for themselves, so that an edit reaches only those around it.
        let fence = (owner
            .map(NodeType::kind)
            .filter(|&it| catalog.nests[usize::from(it)]))
        .filter(|_| gather.strategy == Strategy::TwoPhase && surveyor.keeps_to_nearest());
        let conditions = contributions.iter().map(|it| it.when.filter(|_| !is_early));
        let collector: &'static Collector<F, I> = Box::leak(Box::new(Collector {
            surveyor,
            sections: Sections::new(surveyor, conditions.collect(), fence),
            root,
            is_local,
            is_tested: is_early || contributions.iter().all(|it| it.when.is_none()),
            gather,
            contributions,
            surveys: Attribute::new(),
            values: Attribute::new(),
            clone: declaration.clone,
        }));
        collector.install(&mut builder.catalog, site);
        let (info, number) = (site.info(Role::Declared), builder.number_of(site.name));
        let parts = declaration.parts(info, number, |receiver, ()| collector.collect(receiver));
        self.0.install(&mut builder.catalog, parts);
        let rules = collector.contributions.iter().map(|it| (it.site, it.when));
        let reach = Reach::new(surveyor, root, rules.collect());
        Outline::new(declaration, Kind::Collection(reach), sites, |node| {
            (&self.0, node)
        })
    }
}

impl Registry {
    pub fn collection<O, F: Form<Body: Send + Sync>, I>(
        &mut self,
        attribute: &'static Collection<O, F, I>,
        declaration: Declaration<(), F>,
        gather: Gather<F, I>,
    ) {
        self.declare(declaration, |builder, declaration| {
            attribute.install(builder, &declaration, gather)
        });
    }

    pub fn contribution<O, F: Form, I>(
        &mut self,
        attribute: &'static Collection<O, F, I>,
        contribution: Contribution<I>,
    ) {
        self.attach(attribute, contribution.site, contribution);
    }

    /// Lets the nodes of a higher-order attribute of type `N` contribute.
    pub fn include<N: Field, O, F: Form, I>(
        &mut self,
        attribute: &'static Collection<O, F, I>,
        included: Included,
    ) {
        self.attach(attribute, included.site, (included, N::KIND));
    }
}
