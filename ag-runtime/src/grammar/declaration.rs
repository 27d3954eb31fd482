//! What `#[aspect]` tells the library about attributes and equations.

use super::asker::Asker;
use super::form::Form;
use super::pattern::Pattern;
use crate::abilities::Abilities;
use crate::error::{Error, ErrorKind};
#[cfg(feature = "inspect")]
use crate::eval::observe::Rule;
use crate::eval::{AnyRef, Circular, Cyclic, Info, OnCycle, Params, Parts, ReadingInput, Role};
use crate::tree::{NodeType, Place};

/// The user's code, over stored types.
pub type Body<P, B> = for<'t, 'a> fn(AnyRef<'t>, <P as Params>::Ref<'a>) -> B;

/// What a fixed point needs of the values, and the one at which it starts.
pub type Bottom<P, F> = (Circular<P, <F as Form>::Memo>, Body<P, <F as Form>::Body>);

type Show<P, B> = for<'a> fn(B, AnyRef<'_>, <P as Params>::Ref<'a>) -> B;

/// Present if the type is `Clone`.
pub type Cloner<B> = Option<fn(&B) -> B>;

/// One marked method.
pub struct Site {
    pub name: &'static str,
    pub doc: &'static str,
    pub place: Place,
    /// Gives `None` for a method of every node.
    pub owner: fn() -> Option<&'static NodeType>,
    pub on: Option<Pattern>,
    /// The methods that it calls on `self`, with spaces between them.
    pub calls: &'static str,
}

/// Which nodes of one variant a site applies to.
#[derive(Clone, Copy)]
pub(crate) enum Applies {
    Never,
    Where(fn(AnyRef<'_>) -> bool),
    Always,
}

impl Applies {
    #[inline]
    pub(crate) fn to(self, node: AnyRef<'_>) -> bool {
        match self {
            Self::Never => false,
            Self::Where(matches) => matches(node),
            Self::Always => true,
        }
    }
}

impl Site {
    pub(crate) fn belongs_to(&self, node_type: &NodeType) -> bool {
        (self.owner)().is_none_or(|owner| std::ptr::eq(owner, node_type))
    }

    pub(crate) fn applies(&self, node_type: &NodeType, variant: usize) -> Applies {
        if !self.belongs_to(node_type) {
            return Applies::Never;
        }
        let Some(pattern) = &self.on else {
            return Applies::Always;
        };
        let name = node_type.schema.variants[variant].name;
        if !pattern.names_variants_of(node_type) {
            Applies::Where(pattern.matches)
        } else if !pattern.variants.contains(&name) {
            Applies::Never
        } else if pattern.total.contains(&name) {
            Applies::Always
        } else {
            Applies::Where(pattern.matches)
        }
    }

    pub(super) fn is_guarded(&self) -> bool {
        self.on.as_ref().is_some_and(|it| it.guard.is_some())
    }

    /// Whether its pattern and guard are plainly more specific than those of `other`.
    pub(super) fn is_narrower_than(&self, other: &Self) -> bool {
        let patterns = self.on.as_ref().zip(other.on.as_ref());
        patterns.is_some_and(|(own, other)| own.is_within(other) && !other.is_within(own))
    }

    /// `Expr::value`, or `value` for a method of every node.
    pub(crate) fn path(&self) -> String {
        match (self.owner)() {
            Some(owner) => format!("{}::{}", owner.schema.name, self.name),
            None => self.name.to_owned(),
        }
    }

    /// An order that does not depend on the linker.
    pub(crate) fn order(&self) -> impl Ord + use<> {
        (self.place, self.name, (self.owner)().map(NodeType::kind))
    }

    /// Whether `info` describes this method.
    pub(crate) fn is_that_of(&self, info: &Info) -> bool {
        (self.place, self.name) == (info.place, info.name)
            && info.owner.is_none_or(|owner| self.belongs_to(owner))
    }

    pub(super) fn info(&self, role: Role) -> Info {
        Info {
            name: self.name,
            place: self.place,
            owner: (self.owner)(),
            role,
            cached: true,
        }
    }
}

pub struct Declaration<P: Params, F: Form> {
    pub site: &'static Site,
    pub type_name: &'static str,
    /// Names and types.
    pub parameters: &'static [(&'static str, &'static str)],
    pub cached: bool,
    pub body: Option<Body<P, F::Body>>,
    pub circular: Option<Bottom<P, F>>,
    /// Whether the second half of `circular` gives the value on a cycle, and not a bottom.
    pub recovers: bool,
    /// Whether the body may read the outside world.
    pub input: bool,
    pub abilities: Abilities,
    pub clone: Cloner<F::Body>,
    pub show_arguments: fn(P::Ref<'_>) -> Vec<String>,
    /// For a value that borrows: runs the [`Deferred`](super::Deferred) equation for inspection.
    pub show: Option<Show<P, F::Body>>,
}

impl<P: Params, F: Form> Declaration<P, F> {
    /// One memoized function with this attribute's type, bottom and abilities. `number` is the
    /// registry's for its name.
    pub(super) fn parts(
        &self,
        info: Info,
        number: u16,
        body: impl for<'a> Fn(AnyRef<'_>, P::Ref<'a>) -> F::Body + Send + Sync + 'static,
    ) -> Parts<P, F::Memo> {
        self.parts_under(|node| node, info, number, body)
    }

    /// `host` leads from the node that has the memo to the one that new nodes hang under.
    pub(super) fn parts_under(
        &self,
        host: impl Fn(AnyRef<'_>) -> AnyRef<'_> + Copy + Send + Sync + 'static,
        info: Info,
        number: u16,
        body: impl for<'a> Fn(AnyRef<'_>, P::Ref<'a>) -> F::Body + Send + Sync + 'static,
    ) -> Parts<P, F::Memo> {
        let (name, is_input) = (self.site.name, self.input);
        #[cfg(feature = "inspect")]
        let body = {
            let show = self.show;
            move |node: AnyRef<'_>, arguments: P::Ref<'_>| match show {
                Some(show) => show(body(node, arguments), node, arguments),
                None => body(node, arguments),
            }
        };
        let compute = move |node: AnyRef<'_>, arguments: P::Ref<'_>| {
            F::memo(body(node, arguments), host(node), name, number)
        };
        Parts {
            is_input,
            info: Info {
                cached: self.cached,
                ..info
            },
            // Apart, so that any other attribute's body is reached by a jump.
            compute: if is_input {
                Box::new(move |node, arguments| {
                    let reading = ReadingInput(node);
                    let value = compute(node, arguments);
                    std::mem::forget(reading);
                    value
                })
            } else {
                Box::new(compute)
            },
            circular: self.circular.map(|(circular, bottom)| {
                let bottom: crate::eval::Compute<P, F::Memo> = Box::new(move |node, arguments| {
                    F::memo(bottom(node, arguments), host(node), name, number)
                });
                let on_cycle = match self.recovers {
                    true => OnCycle::Recovers,
                    false => OnCycle::Iterates,
                };
                Cyclic::new(on_cycle, circular, bottom)
            }),
            abilities: self.abilities,
            show_arguments: self.show_arguments,
        }
    }
}

/// `#[eq]`, `#[refine]` or `#[inh(child = …)]`
pub struct Equation<P: Params, B> {
    pub site: &'static Site,
    /// Present for a refinement.
    pub layer: Option<i32>,
    /// `None` for all children, and for a synthesized attribute.
    pub children: Option<&'static [ChildName]>,
    pub indexed: bool,
    /// Whether it has an `asker`.
    pub takes_child: bool,
    pub body: for<'t, 'a, 'e> fn(AnyRef<'t>, P::Ref<'a>, &Extra<'e, P, B>) -> B,
}

#[cfg(feature = "inspect")]
impl<P: Params, B> Equation<P, B> {
    pub(super) fn as_rule(&self) -> Rule {
        match self.layer {
            Some(_) => Rule::Refinement(self.site.place),
            None => Rule::Equation(self.site.place),
        }
    }
}

/// One item of `child = …` or `instead_of = …`.
#[derive(Clone, Copy)]
pub enum ChildName {
    /// A field of a struct, or a higher-order attribute.
    Named(&'static str),
    /// A variant, and its field.
    Field(&'static str, &'static str),
    /// A variant, and how many of its fields come after the one that is meant.
    FromEnd(&'static str, usize),
}

/// What an equation gets beside its node and arguments.
pub struct Extra<'e, P: Params, B> {
    pub asker: Asker,
    pub(super) refined: &'e (dyn for<'a> Fn(P::Ref<'a>) -> B + Sync),
}

impl<P: Params, B> Extra<'_, P, B> {
    /// For an equation that has neither an asker nor anything to refine.
    pub(super) const NONE: Self = Extra {
        asker: Asker::NONE,
        refined: &|_| unreachable!("only a refinement calls `refined`"),
    };

    /// The value without this refinement.
    #[inline]
    pub fn refined(&self, arguments: P::Ref<'_>) -> B {
        (self.refined)(arguments)
    }
}

/// Ends an equation whose pattern no longer matches. Only a check after an edit gets here, and
/// takes the failure as a change.
#[cold]
pub fn unmatched() -> ! {
    Error::new(
        ErrorKind::MissingEquation,
        "an equation's pattern does not match its node",
    )
    .raise()
}
