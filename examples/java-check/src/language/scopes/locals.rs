//! The scopes of local variables and local classes, §6.3.

use super::{
    lookup::{Lookup, variable},
    meaning::Meaning,
};
use crate::syntax::*;
use ag_runtime::prelude::*;
use rustc_hash::FxHashMap;

#[aspect(extends = [BlockRef, ArmRef])]
trait Statements<'t> {
    /// Each with the place of its statement. Of two with one name, the first.
    #[syn_attr(by_ref)]
    fn locals(self) -> FxHashMap<Symbol, (usize, VariableRef<'t>)> {
        let mut locals = FxHashMap::default();
        for (place, statement) in self.statements().iter().enumerate().rev() {
            if let StmtView::Locals(variables) = statement.view() {
                locals.extend(variables.variables().rev().map(|it| (*it.symbol(), (place, it))));
            }
        }
        locals
    }

    #[syn_attr(by_ref)]
    fn statements_with_patterns(self) -> Vec<(usize, StmtRef<'t>)> {
        self.statements().iter().enumerate().filter(|(_, it)| it.has_pattern()).collect()
    }

    #[syn_attr(by_ref)]
    fn local_classes(self) -> Vec<(usize, ClassRef<'t>)> {
        let classes =
            self.statements().iter().enumerate().filter_map(|(place, it)| match it.view() {
                StmtView::Class(class) => Some((place, class.body())),
                _ => None,
            });
        classes.collect()
    }

    #[inh(child = statements, index = place)]
    fn lookup_variable(self, name: Symbol, place: usize) -> Meaning<'t> {
        if let Some((_, local)) =
            self.locals().get(&name).filter(|(declared, _)| **declared < place)
        {
            return Meaning::Variable(local);
        }
        let earlier =
            self.statements_with_patterns().iter().filter(|(declared, _)| **declared < place);
        variable(earlier.flat_map(|(_, it)| it.bindings_after()), name)
            .or_else(|| self.lookup_variable(name))
    }

    #[inh(child = statements, index = place)]
    fn lookup_type(self, name: Symbol, place: usize) -> Meaning<'t> {
        let local = self
            .local_classes()
            .iter()
            .find(|(declared, it)| **declared <= place && it.simple_name() == name);
        local.map_or_else(|| self.lookup_type(name), |(_, it)| Meaning::Class(it))
    }
}

#[aspect]
impl<'t> SwitchRef<'t> {
    /// Each with the place of its arm.
    #[syn_attr(by_ref)]
    fn locals_of_arms(self) -> FxHashMap<Symbol, (usize, VariableRef<'t>)> {
        let of_arm = |(place, arm): (usize, ArmRef<'t>)| {
            arm.locals().values().map(move |(_, it)| (*it.symbol(), (place, it)))
        };
        self.arms().iter().enumerate().rev().flat_map(of_arm).collect()
    }

    #[inh(child = arms, index = place)]
    fn lookup_variable(self, name: Symbol, place: usize) -> Meaning<'t> {
        let local = self.locals_of_arms().get(&name).filter(|(declared, _)| **declared < place);
        local.map_or_else(|| self.lookup_variable(name), |(_, it)| Meaning::Variable(it))
    }
}

#[aspect]
impl<'t> VariablesRef<'t> {
    pub(crate) fn variables(self) -> impl DoubleEndedIterator<Item = VariableRef<'t>> {
        self.declarators().iter().map(DeclaratorRef::variable)
    }

    #[inh(child = declarators, index = place)]
    fn lookup_variable(self, name: Symbol, place: usize) -> Meaning<'t> {
        variable(self.variables().take(place), name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect(extends = [DeclaratorRef, ResourceRef])]
trait Initialized<'t> {
    #[inh(child = value)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        let own = self.children().find_map(|it| it.cast::<Variable>());
        variable(own, name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> ForRef<'t> {
    #[inh(child = condition)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable(self.locals().into_iter().flat_map(VariablesRef::variables), name)
            .or_else(|| self.lookup_variable(name))
    }

    #[inh(child = [update, body])]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        let locals = self.locals().into_iter().flat_map(VariablesRef::variables);
        let bindings = self.condition().into_iter().flat_map(|it| it.bindings(true));
        variable(locals.chain(bindings), name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> ForEachRef<'t> {
    #[inh(child = body)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable([self.variable()], name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> TryRef<'t> {
    #[inh(child = resources, index = place)]
    fn lookup_variable(self, name: Symbol, place: usize) -> Meaning<'t> {
        variable(self.resources().iter().take(place).filter_map(ResourceRef::variable), name)
            .or_else(|| self.lookup_variable(name))
    }

    #[inh(child = body)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable(self.resources().iter().filter_map(ResourceRef::variable), name)
            .or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> CatchRef<'t> {
    #[inh(child = body)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable([self.parameter().variable()], name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> LambdaRef<'t> {
    pub(crate) fn variables(self) -> impl Iterator<Item = VariableRef<'t>> {
        self.typed_parameters().iter().map(ParameterRef::variable).chain(self.bare_parameters())
    }

    #[inh(child = [block, expression])]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable(self.variables(), name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(child = _, asker = part, when = self.has_pattern())]
    fn lookup_variable(self, name: Symbol, part: AnyRef<'t>) -> Meaning<'t> {
        let bindings = match self.view() {
            StmtView::If { condition, then, .. } if part != condition.any() => {
                condition.bindings(part == then.any())
            }
            StmtView::While { condition, body, .. } if part == body.any() => {
                condition.bindings(true)
            }
            _ => Vec::new(),
        };
        variable(bindings, name).or_else(|| self.lookup_variable(name))
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(on = ExprView::Binary { left, operator: operator @ (Operator::And | Operator::Or), right, .. }, child = right)]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        variable(left.bindings(*operator == Operator::And), name)
            .or_else(|| self.lookup_variable(name))
    }

    #[inh(on = ExprView::Conditional { condition, then, otherwise, .. }, child = [then, otherwise], asker = branch)]
    fn lookup_variable(self, name: Symbol, branch: ExprRef<'t>) -> Meaning<'t> {
        variable(condition.bindings(branch == then), name).or_else(|| self.lookup_variable(name))
    }
}
