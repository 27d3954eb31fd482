//! What is assigned before each node, §16, and effectively final variables, §4.12.4.

use super::{assigned::Assigned, effects::Evaluation, jumps::Jump};
use crate::{language::context::Surroundings, syntax::*};
use ag_runtime::prelude::*;

#[aspect]
pub(crate) trait DefiniteAssignment<'t> {
    #[inh]
    fn assigned_before(self) -> Assigned<'t> {
        Assigned::NOTHING
    }
}

#[aspect(extends = [ExprRef, StmtRef, CallRef, NewRef, InvocationRef, ConstructorCallRef, VariablesRef])]
trait LeftToRight<'t> {
    #[inh(child = _, asker = child)]
    fn assigned_before(self, child: AnyRef<'t>) -> Assigned<'t> {
        child.prev_sibling().map_or_else(|| self.assigned_before(), after)
    }
}

fn after(node: AnyRef<'_>) -> Assigned<'_> {
    node.assigned_before().then(&node.assigned())
}

#[aspect(extends = [BlockRef, ArmRef])]
trait InSequence<'t> {
    #[inh(child = statements, index = place)]
    fn assigned_before(self, place: usize) -> Assigned<'t> {
        let previous = place.checked_sub(1).and_then(|it| self.statements().get(it));
        previous.map_or_else(
            || self.assigned_before(),
            |it| it.assigned_before().then(&it.effect().normally),
        )
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(on = ExprView::Binary { left, operator: operator @ (Operator::And | Operator::Or), right, .. }, child = right)]
    fn assigned_before(self) -> Assigned<'t> {
        self.assigned_before().then(&left.assigned_when(*operator == Operator::And))
    }

    #[inh(on = ExprView::Conditional { condition, then, otherwise, .. }, child = [then, otherwise], asker = branch)]
    fn assigned_before(self, branch: ExprRef<'t>) -> Assigned<'t> {
        self.assigned_before().then(&condition.assigned_when(branch == then))
    }

    /// Whether this is the operand of an assignment, an increment or a decrement.
    pub(crate) fn is_written(self) -> bool {
        self.writer().is_some()
    }

    /// Whether its value is read, which that of the left side of `=` is not.
    pub(crate) fn is_read(self) -> bool {
        !matches!(self.writer().map(ExprRef::view), Some(ExprView::Assign { operator: None, .. }))
    }

    fn writer(self) -> Option<ExprRef<'t>> {
        let mut around = self.ancestors().map_while(|it| it.cast::<Expr>());
        around.find(|it| it.prefixed().is_none()).filter(|it| it.written() == Some(self))
    }

    /// The operand that this expression assigns to.
    pub(crate) fn written(self) -> Option<ExprRef<'t>> {
        match self.view() {
            ExprView::Assign { left, .. } => Some(left),
            // The parser takes `-x++` for `(-x)++`, and likewise after a cast.
            ExprView::Unary(UnaryOperator::Step, operand, _) => {
                std::iter::successors(Some(operand), |it| it.prefixed()).last()
            }
            _ => None,
        }
    }

    /// The operand of a cast, or of a prefix operator that assigns nothing.
    fn prefixed(self) -> Option<ExprRef<'t>> {
        match self.view() {
            ExprView::Cast(_, operand, _) => Some(operand),
            ExprView::Unary(operator, operand, _) if *operator != UnaryOperator::Step => {
                Some(operand)
            }
            _ => None,
        }
    }

    /// Of an operand that is written: whether the variable is definitely unassigned until then.
    pub(crate) fn is_first_assignment(self, variable: VariableRef<'t>) -> bool {
        let last_operand = self.next_sibling().unwrap_or(self.any());
        after(last_operand).is_definitely_unassigned(variable)
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(on = StmtView::If { condition, then, otherwise, .. }, child = [then, otherwise], asker = branch)]
    fn assigned_before(self, branch: StmtRef<'t>) -> Assigned<'t> {
        self.assigned_before().then(&condition.assigned_when(branch == then))
    }

    #[inh(on = StmtView::Assert(condition, detail, _), child = detail)]
    fn assigned_before(self) -> Assigned<'t> {
        self.assigned_before().then(&condition.assigned_when(false))
    }

    #[inh(on = StmtView::While { condition, body, .. }, child = [condition, body], asker = part)]
    fn assigned_before(self, part: AnyRef<'t>) -> Assigned<'t> {
        let head = self.assigned_before().then(&self.repeated());
        if part == body.any() { head.then(&condition.assigned_when(true)) } else { head }
    }

    #[inh(on = StmtView::Do { body, condition, .. }, child = [body, condition], asker = part)]
    fn assigned_before(self, part: AnyRef<'t>) -> Assigned<'t> {
        let head = self.assigned_before().then(&self.repeated());
        if part == body.any() {
            head
        } else {
            head.then(&body.effect().ending(Jump::Continue(self)).normally)
        }
    }
}

#[aspect]
impl<'t> ForRef<'t> {
    #[inh(child = [start, update], asker = part)]
    fn assigned_before(self, part: ExprRef<'t>) -> Assigned<'t> {
        match (part.prev_sibling(), self.enclosing::<Stmt>()) {
            (Some(previous), _) if part.list_index() > Some(0) => after(previous),
            (_, Some(statement)) if !self.starts_with(part.any()) => self
                .body()
                .assigned_before()
                .then(&self.body().effect().ending(Jump::Continue(statement)).normally),
            _ => self.assigned_before(),
        }
    }

    #[inh(child = [condition, body], asker = part)]
    fn assigned_before(self, part: AnyRef<'t>) -> Assigned<'t> {
        let started = self
            .children()
            .take_while(|it| self.starts_with(*it))
            .last()
            .map_or_else(|| self.assigned_before(), after);
        let head =
            started.then(&self.enclosing::<Stmt>().map_or(Assigned::NOTHING, StmtRef::repeated));
        match self.condition().filter(|it| it.any() != part) {
            Some(condition) => head.then(&condition.assigned_when(true)),
            None => head,
        }
    }
}

#[aspect]
impl<'t> ForEachRef<'t> {
    #[inh(child = body)]
    fn assigned_before(self) -> Assigned<'t> {
        after(self.iterable().any())
            .then(&self.enclosing::<Stmt>().map_or(Assigned::NOTHING, StmtRef::repeated))
    }
}

#[aspect]
impl<'t> SwitchRef<'t> {
    #[inh(child = arms, asker = arm)]
    fn assigned_before(self, arm: ArmRef<'t>) -> Assigned<'t> {
        after(self.selector().any()).then(&arm.fallen_into())
    }
}

#[aspect]
impl<'t> TryRef<'t> {
    #[inh(child = [resources, body], asker = part)]
    fn assigned_before(self, part: AnyRef<'t>) -> Assigned<'t> {
        part.prev_sibling().map_or_else(|| self.assigned_before(), after)
    }

    #[inh(child = catches)]
    fn assigned_before(self) -> Assigned<'t> {
        self.assigned_before().then(&self.body_effect().at_any_point())
    }

    #[inh(child = finally)]
    fn assigned_before(self) -> Assigned<'t> {
        self.assigned_before().then(&self.guarded_effect().at_any_point())
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// §16.6 to §16.9. A constructor runs after the initializers, unless it begins with `this(…)`.
    #[inh(child = members, asker = member)]
    fn assigned_before(self, member: MemberRef<'t>) -> Assigned<'t> {
        let count = match member.view() {
            MemberView::Method(method)
                if method.is_constructor()
                    && method.constructor_call().is_none_or(|it| it.is_super()) =>
            {
                self.members().len()
            }
            MemberView::Method(_) | MemberView::Class(_) => 0,
            _ => member.list_index().unwrap_or(0),
        };
        let around = if self.enclosing::<Stmt>().is_some() {
            self.assigned_before()
        } else {
            Assigned::NOTHING
        };
        around.then(&self.initialized(member.is_static(), count))
    }

    /// What the static or the other initializers among the first `count` members assign.
    #[syn_attr]
    pub(crate) fn initialized(self, is_static: bool, count: usize) -> Assigned<'t> {
        let last = count.checked_sub(1).and_then(|it| self.members().get(it));
        let Some(last) = last.filter(|_| self.blank_fields(is_static).next().is_some()) else {
            return Assigned::NOTHING;
        };
        self.initialized(is_static, count - 1).then(&match last.view() {
            _ if last.is_static() != is_static => Assigned::NOTHING,
            MemberView::Initializer(block) | MemberView::StaticInitializer(block) => {
                block.effect().normally
            }
            MemberView::Fields(_) | MemberView::Constant(_) => last.assigned(),
            MemberView::Method(_) | MemberView::Class(_) => Assigned::NOTHING,
        })
    }
}

#[aspect]
impl<'t> VariableRef<'t> {
    /// The operands that assign to this local variable or parameter.
    #[coll(op = Vec::push, root = Member, strategy = early)]
    fn assignments(self) -> Vec<ExprRef<'t>>;

    #[syn_attr]
    pub(crate) fn is_effectively_final(self) -> bool {
        let is_blank = || self.needs_assignment() && self.initializer().is_none();
        self.is_final()
            || self.assignments().iter().all(|it| {
                is_blank()
                    && !it.is_read()
                    && it.enclosing_body() == self.enclosing_body()
                    && it.is_first_assignment(self)
            })
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[contributes(VariableRef::assignments, on = ExprView::Name(name), when = self.is_written(), to = name.meaning().variable().filter(|it| !it.is_field()))]
    fn as_assignment(self) -> ExprRef<'t> {
        self
    }
}
