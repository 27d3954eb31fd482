//! What each expression and statement assigns, §16.1 and §16.2, whatever was assigned before it.
//! So even a loop needs no fixed point.

use super::{
    assigned::{Assigned, Effect},
    jumps::Jump,
};
use crate::{
    language::{context::Surroundings, declarations::VariableKind},
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl VariableRef<'_> {
    /// Whether it can be in scope and have no value: a local variable, or a blank `final` field.
    #[syn_attr]
    pub(crate) fn needs_assignment(self) -> bool {
        match self.kind() {
            VariableKind::Local => {
                self.initializer().is_none()
                    || self
                        .enclosing::<Stmt>()
                        .and_then(|it| it.parent())
                        .is_some_and(|it| it.cast::<Arm>().is_some())
            }
            VariableKind::Field | VariableKind::Component => {
                self.is_final() && self.initializer().is_none() && !self.owner().is_compiled()
            }
            _ => false,
        }
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    pub(crate) fn blank_fields(self, is_static: bool) -> impl Iterator<Item = VariableRef<'t>> {
        self.declared_fields()
            .iter()
            .filter(move |it| it.needs_assignment() && it.is_static() == is_static)
    }
}

#[aspect]
pub(super) trait Evaluation<'t> {
    /// What evaluating this node assigns. By default its children are evaluated from left to right.
    #[syn_attr(uncached)]
    fn assigned(self) -> Assigned<'t> {
        let of_children =
            || self.children().fold(Assigned::NOTHING, |all, it| all.then(&it.assigned()));
        let of = |variable: Option<VariableRef<'t>>| {
            Assigned::of(variable.filter(|it| it.needs_assignment()).into_iter().collect())
        };
        if let Some(expression) = self.cast::<Expr>() {
            return match expression.view() {
                // After a use the variable counts as assigned, so that only the first is an error.
                ExprView::Name(_) | ExprView::Select { .. }
                    if expression.plain_variable().is_some_and(VariableRef::needs_assignment)
                        && expression.is_read() =>
                {
                    Assigned::Paths {
                        on_all: expression.plain_variable().into_iter().collect(),
                        on_some: Vec::new(),
                    }
                }
                ExprView::Name(_) | ExprView::Literal(..) | ExprView::Lambda(_) => {
                    Assigned::NOTHING
                }
                ExprView::Assign { .. } | ExprView::Unary(UnaryOperator::Step, ..) => {
                    of_children().then(&of(expression.written().and_then(ExprRef::plain_variable)))
                }
                ExprView::Binary { operator: Operator::And | Operator::Or, .. }
                | ExprView::Conditional { .. }
                | ExprView::Switch(_) => {
                    let [when_false, when_true] = expression.outcomes();
                    when_false.or(&when_true)
                }
                _ => of_children(),
            };
        }
        match self.cast::<Declarator>() {
            Some(declarator) => {
                of_children().then(&of(declarator.value().map(|_| declarator.variable())))
            }
            None if self.cast::<Class>().is_some() || self.cast::<TypeName>().is_some() => {
                Assigned::NOTHING
            }
            None => of_children(),
        }
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// The variable that a simple name or `this.name` denotes. Only these count, §16.
    pub(crate) fn plain_variable(self) -> Option<VariableRef<'t>> {
        match self.view() {
            ExprView::Select { qualifier, .. }
                if !matches!(qualifier.view(), ExprView::This(_)) =>
            {
                None
            }
            _ => self.meaning().variable(),
        }
    }

    /// What is assigned when its value is `outcome`.
    pub(super) fn assigned_when(self, outcome: bool) -> Assigned<'t> {
        let [when_false, when_true] = self.outcomes();
        if outcome { when_true } else { when_false }
    }

    fn outcomes(self) -> [Assigned<'t>; 2] {
        match (self.view(), self.constant()) {
            (_, Some(Constant::Boolean(true))) => [Assigned::Vacuous, Assigned::NOTHING],
            (_, Some(Constant::Boolean(false))) => [Assigned::NOTHING, Assigned::Vacuous],
            (ExprView::Unary(UnaryOperator::Not, operand, _), _) => {
                let [when_false, when_true] = operand.outcomes();
                [when_true, when_false]
            }
            (ExprView::Binary { left, operator: Operator::And, right, .. }, _) => {
                let ([left_false, left_true], [right_false, right_true]) =
                    (left.outcomes(), right.outcomes());
                [left_true.clone().then(&right_false).or(&left_false), left_true.then(&right_true)]
            }
            (ExprView::Binary { left, operator: Operator::Or, right, .. }, _) => {
                let ([left_false, left_true], [right_false, right_true]) =
                    (left.outcomes(), right.outcomes());
                [left_false.clone().then(&right_false), left_false.then(&right_true).or(&left_true)]
            }
            (ExprView::Conditional { condition, then, otherwise, .. }, _) => {
                let ([when_false, when_true], then, otherwise) =
                    (condition.outcomes(), then.outcomes(), otherwise.outcomes());
                [0, 1].map(|it| {
                    when_true.clone().then(&then[it]).or(&when_false.clone().then(&otherwise[it]))
                })
            }
            (ExprView::Switch(switch), _) => {
                [false, true].map(|it| switch.effect().on(Jump::Yield(it)))
            }
            _ => {
                let assigned = self.assigned();
                [assigned.clone(), assigned]
            }
        }
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[syn_attr]
    pub(crate) fn effect(self) -> Effect<'t> {
        if let Some(value) = self.yielded() {
            let [when_false, when_true] = value.outcomes();
            return Effect::jumping(Jump::Yield(false), when_false)
                .or(&Effect::jumping(Jump::Yield(true), when_true));
        }
        let when = |condition: ExprRef<'t>, outcome| Effect::of(condition.assigned_when(outcome));
        let effect = match self.view() {
            StmtView::Block(block) => block.effect(),
            StmtView::Synchronized(lock, block, _) => {
                Effect::of(lock.assigned()).then(&block.effect())
            }
            StmtView::Labeled(_, body, _) => body.effect(),
            StmtView::Break(..) | StmtView::Continue(..) => {
                Effect::jumping(self.jump().unwrap_or(Jump::Throw), Assigned::NOTHING)
            }
            StmtView::Return(..) => Effect::jumping(Jump::Return, self.assigned()),
            StmtView::Throw(..) => Effect::jumping(Jump::Throw, self.assigned()),
            StmtView::Assert(condition, ..) => Effect::of(condition.assigned_when(true).perhaps()),
            StmtView::If { condition, then, otherwise, .. } => when(condition, true)
                .then(&then.effect())
                .or(&when(condition, false).then(&otherwise.map_or(Effect::NONE, StmtRef::effect))),
            StmtView::While { condition, .. } => {
                self.looping(Assigned::NOTHING, condition.assigned_when(false))
            }
            StmtView::Do { body, condition, .. } => {
                let first =
                    body.effect().ending(Jump::Continue(self)).then(&when(condition, false));
                Effect::of(self.repeated()).then(&first)
            }
            StmtView::For(header) => {
                let start = header
                    .children()
                    .take_while(|it| header.starts_with(*it))
                    .fold(Assigned::NOTHING, |all, it| all.then(&it.assigned()));
                let exit =
                    header.condition().map_or(Assigned::Vacuous, |it| it.assigned_when(false));
                self.looping(start, exit).leaving(|it| {
                    header.locals().is_some_and(|locals| locals.variables().any(|own| own == it))
                })
            }
            StmtView::ForEach(header) => {
                self.looping(header.iterable().assigned(), Assigned::NOTHING)
            }
            StmtView::Switch(switch) => switch.effect(),
            StmtView::Try(statement) => statement.finally().map_or_else(
                || statement.guarded_effect(),
                |it| statement.guarded_effect().finally(&it.effect()),
            ),
            StmtView::Construct(call) if !call.is_super() => {
                let fields =
                    self.enclosing_class().into_iter().flat_map(|it| it.blank_fields(false));
                Effect::of(self.assigned().then(&Assigned::of(fields.collect())))
            }
            _ => Effect::of(self.assigned()),
        };
        effect.ending(Jump::Break(self))
    }

    /// Of a loop: one round, which completes normally where the next begins.
    fn round(self) -> Effect<'t> {
        let when_true = |condition: Option<ExprRef<'t>>| {
            Effect::of(condition.map_or(Assigned::NOTHING, |it| it.assigned_when(true)))
        };
        let of_body = |body: StmtRef<'t>| body.effect().ending(Jump::Continue(self));
        match self.view() {
            StmtView::While { condition, body, .. } => {
                when_true(Some(condition)).then(&of_body(body))
            }
            StmtView::Do { body, condition, .. } => of_body(body).then(&when_true(Some(condition))),
            StmtView::For(header) => {
                let round = when_true(header.condition()).then(&of_body(header.body()));
                header
                    .update()
                    .iter()
                    .fold(round, |round, it| round.then(&Effect::of(it.assigned())))
            }
            StmtView::ForEach(header) => of_body(header.body()),
            _ => Effect::NONE,
        }
    }

    /// Of a loop: any number of whole rounds.
    pub(super) fn repeated(self) -> Assigned<'t> {
        self.round().normally.perhaps()
    }

    fn looping(self, start: Assigned<'t>, exit: Assigned<'t>) -> Effect<'t> {
        let mut last = self.round();
        last.normally = exit;
        Effect::of(start.then(&self.repeated())).then(&last)
    }
}

#[aspect]
impl<'t> ForRef<'t> {
    /// Whether the child is part of what runs once, before the loop.
    pub(super) fn starts_with(self, child: AnyRef<'t>) -> bool {
        child.cast::<Variables>().is_some() || self.start().iter().any(|it| it.any() == child)
    }
}

#[aspect]
impl<'t> BlockRef<'t> {
    pub(crate) fn effect(self) -> Effect<'t> {
        in_sequence(self.statements())
            .leaving(|it| it.declaring_statement().and_then(|it| it.parent()) == Some(self.any()))
    }
}

#[aspect]
impl<'t> VariableRef<'t> {
    fn declaring_statement(self) -> Option<StmtRef<'t>> {
        self.enclosing::<Stmt>().filter(|_| !self.is_field())
    }
}

#[aspect]
impl<'t> SwitchRef<'t> {
    #[syn_attr]
    fn effect(self) -> Effect<'t> {
        let is_exhaustive = self.has_default() || self.expr().is_some();
        let mut arms =
            Effect::of(if is_exhaustive { Assigned::Vacuous } else { Assigned::NOTHING });
        for arm in self.arms() {
            // The start of an arm is reached from the selector, which assigns no more than any other way.
            let mut effect = Effect::of(arm.fallen_into()).then(&in_sequence(arm.statements()));
            if !arm.is_rule() && arm.next_sibling().is_some() {
                effect.normally = Assigned::Vacuous;
            }
            arms = arms.or(&effect);
        }
        let is_own = |variable: VariableRef<'t>| {
            variable.declaring_statement().and_then(|it| it.parent()?.parent()) == Some(self.any())
        };
        Effect::of(self.selector().assigned()).then(&arms).leaving(is_own)
    }
}

#[aspect]
impl<'t> ArmRef<'t> {
    /// What the arms before it may have assigned when it begins.
    #[syn_attr]
    pub(super) fn fallen_into(self) -> Assigned<'t> {
        let previous =
            self.prev_sibling().and_then(|it| it.cast::<Arm>()).filter(|it| !it.is_rule());
        previous.map_or(Assigned::NOTHING, |it| {
            it.fallen_into().then(&in_sequence(it.statements()).normally).perhaps()
        })
    }
}

#[aspect]
impl<'t> TryRef<'t> {
    /// Of the resources and the `try` block.
    pub(super) fn body_effect(self) -> Effect<'t> {
        let resources =
            self.resources().iter().fold(Assigned::NOTHING, |all, it| all.then(&it.assigned()));
        Effect::of(resources).then(&self.body().effect())
    }

    /// Of all but the `finally` block.
    pub(super) fn guarded_effect(self) -> Effect<'t> {
        let body = self.body_effect();
        let interrupted = Effect::of(body.at_any_point());
        self.catches()
            .iter()
            .fold(body, |all, it| all.or(&interrupted.clone().then(&it.body().effect())))
    }
}

fn in_sequence<'t>(statements: List<'t, Stmt>) -> Effect<'t> {
    statements.iter().fold(Effect::NONE, |all, it| all.then(&it.effect()))
}
