//! A case and its slots, with numbers in place of names.

use super::{Plan, Slots, Symbol};
use crate::bridge::declaration::{self, Arity, Content};

pub(in crate::bridge) struct Case {
    pub(in crate::bridge) declared: &'static declaration::Case,
    /// Its number among the variants of its type.
    pub(in crate::bridge) variant: usize,
    pub(in crate::bridge) slots: Vec<Slot>,
    /// The slots that get the case's own node.
    pub(in crate::bridge) own: Slots,
    /// The slots that share out its children, so that each child goes to one of them.
    pub(in crate::bridge) takers: Slots,
    /// The slots that each look at all children, and use up none.
    pub(in crate::bridge) observers: Slots,
    pub(in crate::bridge) lists: Slots,
    pub(in crate::bridge) required: Slots,
    /// The slots that have `field` or `in`.
    pub(in crate::bridge) placed: Slots,
    /// The slots that have `in`.
    pub(in crate::bridge) opening: Slots,
    /// The slots that have `after`.
    pub(in crate::bridge) waiting: Slots,
    /// The slots of declared types that may take what lies deeper than a child.
    pub(in crate::bridge) searching: Slots,
    pub(in crate::bridge) marks: Slots,
}

pub(in crate::bridge) struct Slot {
    pub(in crate::bridge) declared: &'static declaration::Slot,
    /// The number of its type, if that is a declared one.
    pub(in crate::bridge) ty: Option<usize>,
    pub(in crate::bridge) field: Option<u32>,
    pub(in crate::bridge) kinds: Vec<Symbol>,
    pub(in crate::bridge) inside: Vec<Symbol>,
    pub(in crate::bridge) after: Vec<Symbol>,
}

impl Case {
    pub(super) fn new(
        declared: &'static declaration::Case,
        variant: usize,
        slots: Vec<Slot>,
    ) -> Self {
        let those = |test: fn(&Slot) -> bool| Slots::all(slots.len()).filter(|it| test(&slots[it]));
        let all = Slots::all(slots.len());
        let own = match declared.delegates() {
            true => all,
            false => those(|it| it.ty.is_none() && !it.declared.selects()),
        };
        let marks = those(|it| matches!(it.declared.shape.content, Content::Mark));
        let observers = (marks | those(|it| it.ty.is_none() && it.field.is_some())) - own;
        Self {
            declared,
            variant,
            own,
            takers: all - own - observers,
            observers,
            lists: those(|it| it.declared.shape.arity == Arity::Many),
            required: those(|it| it.declared.shape.arity == Arity::One),
            placed: those(|it| it.declared.is_placed()),
            opening: those(|it| !it.inside.is_empty()),
            waiting: those(|it| !it.after.is_empty()),
            searching: those(|it| it.ty.is_some() && it.kinds.is_empty()),
            marks,
            slots,
        }
    }

    /// The type whose kinds this case stands for, if it has none of its own.
    pub(in crate::bridge) fn delegate(&self) -> Option<usize> {
        let mut types = self.slots.iter().filter_map(|slot| slot.ty);
        self.declared.delegates().then(|| types.next()).flatten()
    }

    /// The slots that do not search below a child that fills a field. A class without modifiers
    /// must not get those of a method in its `body`.
    pub(in crate::bridge) fn shallow(&self) -> Slots {
        self.takers - self.lists - self.required - self.placed
    }

    /// Names a slot in a message.
    pub(in crate::bridge) fn describe(&self, slot: usize) -> String {
        self.declared.describe(self.slots[slot].declared)
    }
}

impl Slot {
    /// Whether it takes a node without the help of `other`. A plain one is no token, extra or error.
    #[inline]
    pub(in crate::bridge) fn asks_for(
        &self,
        plan: &Plan,
        node: Symbol,
        is_child: bool,
        is_plain: bool,
    ) -> bool {
        let is_listed = self.kinds.contains(&node);
        if !self.kinds.is_empty() && !is_listed {
            return false;
        }
        let Some(ty) = self.ty else {
            return is_listed || is_plain || (self.field.is_some() && self.inside.is_empty());
        };
        let choices = &plan.types[ty].choices;
        match choices.get(node) {
            Some(choice) => is_child || !choice.is_token,
            None => is_listed && choices.other.is_some(),
        }
    }

    /// Whether `other` takes a node that lies in a child of the kind `child`. The further kinds of
    /// `in` are looked through.
    #[inline]
    pub(in crate::bridge) fn has_other_for(
        &self,
        plan: &Plan,
        node: Symbol,
        child: Symbol,
    ) -> bool {
        let has_other = |ty: usize| plan.types[ty].choices.other.is_some();
        self.ty.is_some_and(has_other)
            && self.kinds.is_empty()
            && (node == child || !self.inside.contains(&node))
    }

    /// Whether its type has a case for a child that is absent.
    pub(in crate::bridge) fn has_missing(&self, plan: &Plan) -> bool {
        (self.ty).is_some_and(|ty| plan.types[ty].choices.missing.is_some())
    }
}
