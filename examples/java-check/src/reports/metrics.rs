//! The metrics of Chidamber and Kemerer, "A Metrics Suite for Object Oriented Design", 1994.
//!
//! Constructors count as methods. The code of a nested class counts for that class alone.

use crate::{language::Surroundings, syntax::*};
use ag_runtime::prelude::*;
use rustc_hash::FxHashSet;

/// For each class that has a name.
pub(crate) fn metrics(unit: UnitRef<'_>) -> Vec<(Span, String)> {
    let headers = unit.descendants().filter_map(|it| it.cast::<ClassDeclaration>());
    let line = |class: ClassRef<'_>| {
        let (wmc, dit, noc) =
            (class.written_methods().count(), class.inheritance_depth(), class.subclasses().len());
        let (cbo, rfc, lcom) = (class.coupling(), class.response(), class.lack_of_cohesion());
        format!(
            "{} WMC={wmc} DIT={dit} NOC={noc} CBO={cbo} RFC={rfc} LCOM={lcom}",
            class.full_name()
        )
    };
    headers.map(|it| (it.name().span().clone(), line(it.body()))).collect()
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// The number of superclasses.
    #[syn_attr]
    fn inheritance_depth(self) -> usize {
        self.superclass().map_or(0, |it| it.inheritance_depth() + 1)
    }

    #[coll(op = FxHashSet::insert, by_ref)]
    fn called_methods(self) -> FxHashSet<MethodRef<'t>>;

    #[coll(op = FxHashSet::insert, by_ref)]
    fn used_fields(self) -> FxHashSet<VariableRef<'t>>;

    /// The other classes whose methods or fields it uses.
    fn coupling(self) -> usize {
        let owners = self
            .called_methods()
            .iter()
            .map(MethodRef::owner)
            .chain(self.used_fields().iter().map(VariableRef::owner));
        owners.filter(|it| *it != self).collect::<FxHashSet<_>>().len()
    }

    /// Its methods, and those that its code calls.
    fn response(self) -> usize {
        self.written_methods().chain(self.called_methods()).collect::<FxHashSet<_>>().len()
    }

    /// The pairs of methods that share no instance variable, less those that do, and at least 0.
    fn lack_of_cohesion(self) -> usize {
        let sets: Vec<_> = self.written_methods().map(MethodRef::instance_variables).collect();
        let pairs = sets
            .iter()
            .enumerate()
            .flat_map(|(place, one)| sets[..place].iter().map(move |other| one.is_disjoint(other)));
        let balance: isize = pairs.map(|are_disjoint| if are_disjoint { 1 } else { -1 }).sum();
        if sets.iter().all(FxHashSet::is_empty) { 0 } else { balance.max(0).unsigned_abs() }
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    /// Those of its own class that it uses.
    #[coll(op = FxHashSet::insert)]
    fn instance_variables(self) -> FxHashSet<VariableRef<'t>>;
}

#[aspect]
impl<'t> InvocationRef<'t> {
    #[contributes(ClassRef::called_methods, each, to = self.enclosing_class())]
    fn called(self) -> Option<MethodRef<'t>> {
        self.method()
    }
}

#[aspect]
impl<'t> ReferenceRef<'t> {
    #[contributes(ClassRef::called_methods, each, to = self.enclosing_class())]
    fn called(self) -> Option<MethodRef<'t>> {
        self.selection().choice().map(|it| it.method())
    }
}

#[aspect]
impl<'t> NameRef<'t> {
    #[contributes(ClassRef::used_fields, each, to = self.used_field().and(self.enclosing_class()))]
    #[contributes(MethodRef::instance_variables, each, to = self.used_field().and_then(|it| self.method_using(it)))]
    fn as_use(self) -> Option<VariableRef<'t>> {
        self.used_field()
    }

    fn used_field(self) -> Option<VariableRef<'t>> {
        self.meaning().variable().filter(|it| it.is_field())
    }

    fn method_using(self, field: VariableRef<'t>) -> Option<MethodRef<'t>> {
        self.enclosing::<Method>().filter(|it| {
            !field.is_static()
                && it.owner() == field.owner()
                && Some(it.owner()) == self.enclosing_class()
        })
    }
}
