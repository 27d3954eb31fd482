//! The observed counterparts of the evaluator's steps.

use super::{Identity, Observer, Origin, Run, Seen, Subject};
use crate::eval::call::attribute::Attribute;
use crate::eval::call::context::{AnyRef, Context};
use crate::eval::call::query::{Found, Query};
use crate::eval::call::verify::Known;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use std::any::Any;
use std::hash::{DefaultHasher, Hasher};
use std::sync::atomic::Ordering::Relaxed;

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
    pub(in crate::eval) fn run_in_view<R: 'static>(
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

    /// `find`, for an equation or a query under observation.
    #[cold]
    #[inline(never)]
    pub(in crate::eval) fn find_in_view<'t>(
        &'static self,
        node: AnyRef<'t>,
        arguments: P::Ref<'_>,
    ) -> Found<'t, V> {
        let context = node.context;
        let observer = context.observer().expect("the caller saw it");
        let memos = node.world().memos(self, node.key);
        let instance = Instance::new(self.slot(node.key), memos.index(node.key, arguments));
        let identity = Identity::Memoized(instance);
        let is_stored = matches!(context.known(instance, &memos.values), Known::Value(_));
        let found = if is_stored && observer.wants_replay(identity) {
            let query = Query {
                node,
                arguments,
                memos,
                instance,
                prior: node.world().graph.find(instance),
            };
            let found = context.in_session(|here| self.evaluate(here, &query));
            if context.tracked && found.is_final() {
                context.note(instance);
            }
            found
        } else {
            self.find(node, arguments)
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
        observer.read(context.run(), &subject, self.seen(value), origin);
        found
    }
}

impl<'t, P: Params, V: 'static> Query<'t, '_, P, V> {
    /// Ends a replay: gives the stored value, if there is one, in place of the one to commit.
    #[cold]
    #[inline(never)]
    pub(in crate::eval) fn end_replay(&self) -> Option<&'t V> {
        let context = self.node.context;
        (context.observer()?).settled(Identity::Memoized(self.instance));
        context.stored(self.instance, &self.memos.values)
    }
}

impl Context<'_> {
    fn run_in_view(&self, subject: &Subject<'_>, equation: &mut dyn FnMut(&dyn Observer, Run)) {
        let observer = self.observer().expect("the caller saw it");
        let round = match (subject.identity, self.here()) {
            (Identity::Memoized(_), Some(here)) => here.round(),
            _ => 1,
        };
        observer.run(self.run(), subject, round, &mut |run| {
            self.watch.run.store(run, Relaxed);
            equation(observer, run);
        });
    }
}
