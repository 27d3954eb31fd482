//! A visit as a memoized attribute.

use super::arguments::Arguments;
use super::given::Given;
use super::kind::{Kind, Passed};
use super::outcome::{Outcome, Results};
use crate::abilities::{Abilities, Probe};
use crate::eval::{AnyRef, Attribute, Catalog, Info, Param, Parts, Role};
use crate::ordered::holders::StateId;
use crate::tree::{NodeType, Place};
use std::sync::OnceLock;

/// What the macro says of one visit to one type. A module's first is the whole of `evaluate`.
#[derive(Clone, Copy)]
pub struct Signature {
    pub name: &'static str,
    pub owner: fn() -> Option<&'static NodeType>,
    /// The attributes, each with its kind's number.
    pub takes: &'static [(&'static str, usize)],
    pub gives: &'static [(&'static str, usize)],
    /// The kinds of the inherited values that it computes for one element of a list after another,
    /// perhaps at one address.
    pub overwrites: &'static [usize],
    /// Whether it leaves a state for the next signature's visit.
    pub keeps: bool,
}

/// Lives in a static. It is set before any tree exists, unless some value is not `Clone`.
pub struct Visit(OnceLock<&'static Memo>);

pub(in crate::ordered) struct Memo {
    pub(super) signature: Signature,
    pub(super) takes: Passed,
    pub(super) gives: Passed,
    /// The visit that keeps a state for this one.
    earlier: Option<&'static Memo>,
    is_first: bool,
    outcome: Cells,
    /// If it keeps a state: the outcome without that, which is all that the parent depends on.
    results: Cells,
}

/// Arguments take memory at each node, so a visit without any has none.
enum Cells {
    Plain(Attribute<(), Outcome>),
    Keyed(Attribute<Param<Arguments, ()>, Outcome>),
}

impl Visit {
    #[expect(clippy::new_without_default, reason = "it only initializes a static")]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The results of the whole evaluation, if `root` is in a tree that memoizes visits.
    pub fn of_root<'t>(&self, root: AnyRef<'t>) -> Option<Results<'t>> {
        let memo = root.is_tracked().then(|| self.memo())??;
        Some((memo.results(root, &Arguments::default())).results(StateId::EMPTY))
    }

    /// `previous` is the module's visit before this one.
    pub(in crate::ordered) fn set(
        &self,
        signature: Signature,
        kinds: &'static [Kind],
        previous: Option<&'static Memo>,
    ) -> &'static Memo {
        let earlier = previous.filter(|it| it.signature.keeps);
        let is_keyed = !signature.takes.is_empty()
            || earlier.is_some_and(|it| matches!(it.outcome, Cells::Keyed(_)));
        let passed = |attributes| Passed { attributes, kinds };
        let memo = Box::leak(Box::new(Memo {
            signature,
            takes: passed(signature.takes),
            gives: passed(signature.gives),
            earlier,
            is_first: previous.is_none(),
            outcome: Cells::new(is_keyed),
            results: Cells::new(is_keyed),
        }));
        self.0.get_or_init(|| memo)
    }

    pub(super) fn memo(&self) -> Option<&'static Memo> {
        self.0.get().copied()
    }
}

impl Memo {
    pub(super) fn is_whole_evaluation(&self) -> bool {
        self.is_first
    }

    pub(super) fn results<'t>(&'static self, node: AnyRef<'t>, of: &Arguments) -> &'t Outcome {
        match self.signature.keeps {
            true => self.results.get(node, of),
            false => self.outcome.get(node, of),
        }
    }

    /// `run` is the visit's function.
    pub(in crate::ordered) fn install(
        &'static self,
        catalog: &mut Catalog,
        place: Place,
        run: impl Fn(AnyRef<'_>, &Given<'_>) -> Outcome + Send + Sync + 'static,
    ) {
        let info = |role| Info {
            place,
            owner: (self.signature.owner)(),
            role,
            ..Info::internal(self.signature.name)
        };
        (self.outcome).install(catalog, info(Role::Declared), move |node, arguments| {
            let earlier = (self.earlier).map(|it| it.outcome.get(node, arguments.earlier()));
            let state = earlier.and_then(|it| it.state.as_deref());
            run(node, &Given { arguments, state })
        });
        if self.signature.keeps {
            self.results
                .install(catalog, info(Role::Internal), |node, it| {
                    self.outcome.get(node, it).without_state()
                });
        }
    }
}

impl Cells {
    fn new(is_keyed: bool) -> Self {
        match is_keyed {
            true => Self::Keyed(Attribute::new()),
            false => Self::Plain(Attribute::new()),
        }
    }

    fn get<'t>(&'static self, node: AnyRef<'t>, arguments: &Arguments) -> &'t Outcome {
        match self {
            Self::Plain(attribute) => attribute.get_ref(node, ()),
            Self::Keyed(attribute) => attribute.get_ref(node, (arguments, ())),
        }
    }

    fn install(
        &'static self,
        catalog: &mut Catalog,
        info: Info,
        compute: impl Fn(AnyRef<'_>, &Arguments) -> Outcome + Send + Sync + 'static,
    ) {
        let abilities = Abilities {
            show: Probe::<Outcome>::SHOW,
            ..Abilities::comparing::<Outcome>()
        };
        match self {
            Self::Plain(attribute) => {
                let compute = move |node: AnyRef<'_>, ()| compute(node, &Arguments::default());
                attribute.install(catalog, Parts::plain(info, abilities, compute));
            }
            Self::Keyed(attribute) => {
                let mut parts: Parts<Param<Arguments, ()>, _> =
                    Parts::plain(info, abilities, move |node, (it, ())| compute(node, it));
                parts.show_arguments = |(arguments, ())| arguments.show();
                attribute.install(catalog, parts);
            }
        }
    }
}
