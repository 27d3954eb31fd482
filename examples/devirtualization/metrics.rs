//! Chidamber and Kemerer's six metrics of a class. Nothing else knows of this module.

use crate::hierarchy::Context;
use crate::syntax::*;
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metrics {
    /// Weighted methods per class, each with the weight 1.
    pub methods: usize,
    /// Depth of the inheritance tree.
    pub depth: usize,
    /// Number of children.
    pub children: usize,
    /// The other classes whose members it uses, or that use its members.
    pub coupling: usize,
    /// Its methods, and those that they call.
    pub response: usize,
    /// The pairs of methods that share no field, less those that do; at least 0.
    pub lack_of_cohesion: usize,
}

#[aspect]
impl ClassRef<'_> {
    #[syn_attr]
    pub fn metrics(self) -> Metrics {
        Metrics {
            methods: self.methods().len(),
            depth: self.superclasses().len(),
            children: self.child_count(),
            coupling: self.coupled().iter().filter(|&&it| it != self.id()).count(),
            response: self.response_set().len(),
            lack_of_cohesion: self.lack_of_cohesion(),
        }
    }

    #[coll(op = |count, more| *count += more, item = usize)]
    fn child_count(self) -> usize;

    #[contributes(ClassRef::child_count, to = self.base())]
    fn as_child(self) -> usize {
        1
    }

    #[coll(op = BTreeSet::insert, by_ref)]
    fn coupled(self) -> BTreeSet<Id<Class>>;

    #[coll(op = BTreeSet::insert, by_ref)]
    fn response_set(self) -> BTreeSet<Id<Method>> {
        self.methods().iter().map(NodeRef::id).collect()
    }

    fn lack_of_cohesion(self) -> usize {
        let fields: Vec<_> = self.methods().iter().map(MethodRef::fields_read).collect();
        let pairs =
            (0..fields.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let (apart, sharing): (Vec<_>, Vec<_>) =
            pairs.partition(|&(a, b)| fields[a].is_disjoint(fields[b]));
        apart.len().saturating_sub(sharing.len())
    }
}

#[aspect]
impl MethodRef<'_> {
    #[coll(op = BTreeSet::insert, by_ref)]
    fn fields_read(self) -> BTreeSet<Id<Field>>;
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// The class that declares the method or field that this uses.
    #[syn_attr]
    fn supplier(self) -> Option<ClassRef<'t>> {
        let method = self.callee().map(|(_, method)| method.host());
        method.or(self.field().map(FieldRef::host))
    }

    #[contributes(ClassRef::coupled, to = self.supplier())]
    fn as_client(self) -> Id<Class> {
        self.host().id()
    }

    #[contributes(ClassRef::coupled, when = self.supplier().is_some())]
    fn as_supplied(self) -> Id<Class> {
        self.supplier().unwrap().id()
    }

    #[contributes(ClassRef::response_set, when = self.callee().is_some())]
    fn as_response(self) -> Id<Method> {
        self.callee().unwrap().1.id()
    }

    #[contributes(MethodRef::fields_read, when = self.field().is_some())]
    fn as_read(self) -> Id<Field> {
        self.field().unwrap().id()
    }
}
