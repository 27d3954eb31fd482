//! The counterparts of the evaluator's steps for a context that an observer watches.

use super::attribute::Attribute;
use super::context::{AnyRef, Context};
use super::query::{Found, Query};
use super::verify::Known;
use crate::eval::fixed_point::NO_ENTRY;
use crate::eval::instance::{Facet, Instance};
use crate::eval::observe::{Identity, Observer, Origin, Rule, Run, Seen, Subject, Watch};
use crate::eval::params::Params;
use std::any::Any;
use std::hash::{DefaultHasher, Hasher};

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    pub(super) fn seen<'a, R: 'static>(&self, value: &'a R) -> Seen<'a> {
        let value: &dyn Any = value;
        let show = self.parts().abilities.show.filter(|_| value.is::<V>());
        Seen {
            value,
            debug: show.map(|show| show(value)),
            type_name: std::any::type_name::<R>(),
        }
    }

    fn subject<'a>(
        &'static self,
        identity: Identity,
        node: AnyRef<'a>,
        arguments: &'a dyn Fn() -> Vec<String>,
    ) -> Subject<'a> {
        Subject {
            identity,
            info: &self.parts().info,
            circular: self.parts().circular.is_some(),
            store: node.store(),
            node: node.key,
            arguments,
        }
    }

    /// Runs `equation`, whose frame `node` points to. With no instance, it has no memo.
    #[cold]
    #[inline(never)]
    pub(super) fn run_in_view<R: 'static>(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        instance: Option<Instance>,
        equation: impl FnOnce() -> R,
    ) -> R {
        let identity = instance.map_or_else(
            || {
                let mut hasher = DefaultHasher::new();
                P::hash(arguments, &mut hasher);
                Identity::Uncached(self.slot(node.key), node.key, hasher.finish())
            },
            Identity::Memoized,
        );
        let show = || (self.parts().show_arguments)(arguments);
        let subject = self.subject(identity, node, &show);
        let (mut equation, mut result) = (Some(equation), None);
        (node.context).run_in_view(&subject, &mut |observer, run| {
            let value = equation.take().expect("an observer runs the equation once")();
            observer.result(run, &subject, self.seen(result.insert(value)));
        });
        result.expect("an observer runs the equation")
    }

    #[cold]
    pub(super) fn compute_in_view(
        &'static self,
        node: AnyRef<'_>,
        arguments: P::Ref<'_>,
        instance: Instance,
    ) -> V {
        self.run_in_view(node, arguments, Some(instance), || {
            self.compute(node, arguments)
        })
    }

    /// `find`, for an equation or a query under observation.
    #[cold]
    #[inline(never)]
    pub(super) fn find_in_view<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Found<'t, V> {
        let context = node.context;
        let observer = context.watch.observer().expect("the caller saw it");
        let table = self.table(node.world(), node.key);
        let mut query = Query::new(node, arguments, table, table.address(node.key, arguments));
        let instance = query.instance();
        let identity = Identity::Memoized(instance);
        let is_stored = matches!(context.known(instance, &table.values), Known::Value(_));
        let found = if is_stored && observer.wants_replay(identity) {
            query.prior = node.world().graph.find(instance);
            let found = self.evaluate(&query);
            if node.is_tracked() && found.is_final() {
                context.note(instance);
            }
            found
        } else {
            self.find(node, arguments, table, query.address.get())
        };
        let (value, origin) = match &found {
            Found::Final(value) if is_stored => (*value, Origin::Cache),
            Found::Final(value) => (*value, Origin::Evaluation),
            Found::Own(value) => (value, Origin::Evaluation),
            Found::Approximate(value) => (value, Origin::Approximation),
            Found::Provisional(value) => (&**value, Origin::Approximation),
        };
        let show = || (self.parts().show_arguments)(arguments);
        let subject = self.subject(identity, node, &show);
        observer.read(context.watch.run(), &subject, self.seen(value), origin);
        found
    }
}

impl<'t, P: Params, V: 'static> Query<'t, '_, P, V> {
    /// Ends a replay: gives the stored value, if there is one, in place of the one to commit.
    #[cold]
    #[inline(never)]
    pub(super) fn end_replay(&self) -> Option<&'t V> {
        let (context, instance) = (self.node.context, self.instance());
        (context.watch.observer()?).settled(Identity::Memoized(instance));
        context.current(instance, self.table.get(self.address.get())?)
    }
}

impl Context<'_> {
    fn run_in_view(&self, subject: &Subject<'_>, equation: &mut dyn FnMut(&dyn Observer, Run)) {
        let observer = self.watch.observer().expect("the caller saw it");
        let entry = self.activation.entry();
        let round = match subject.identity {
            Identity::Memoized(own) if entry != NO_ENTRY && own == self.activation.instance => {
                self.solver().at(entry).reruns.saturating_add(1)
            }
            _ => 1,
        };
        observer.run(self.watch.run(), subject, round, &mut |run| {
            self.watch.begin(run);
            equation(observer, run);
        });
    }
}

impl AnyRef<'_> {
    /// Runs `query` outside all equations, on a handle to this node that `observer` watches.
    pub(crate) fn observed<R>(
        self,
        observer: &dyn Observer,
        query: impl FnOnce(AnyRef<'_>) -> R,
    ) -> R {
        let context = self.context.apart().with_watch(Watch::new(Some(&observer)));
        query(context.at(self.key))
    }

    /// Tells the observer, if there is one, that `rule` is about to run at this node.
    #[inline]
    pub(crate) fn announce(self, rule: impl FnOnce() -> Rule) {
        let watch = &self.context.watch;
        if let Some(observer) = watch.observer() {
            std::hint::cold_path();
            observer.apply(watch.run(), self.store(), self.key, rule());
        }
    }

    /// `depend_on`, in a tracked or observed context.
    #[inline(never)]
    pub(super) fn depend_in_view(self, facet: Facet) {
        let watch = &self.context.watch;
        if let Some(observer) = watch.observer() {
            observer.read_facet(watch.run(), self.store(), self.key, facet);
        }
        if self.is_tracked() {
            self.note_facet(facet.offset());
        }
    }
}
