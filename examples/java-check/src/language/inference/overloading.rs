//! Overload resolution, §15.12.2, for methods, constructors and method references.

use super::{
    callee::{Callee, Choice, Phase},
    constraints::{Argument, Constraints},
};
use crate::{
    language::{
        context::Surroundings,
        scopes::Access,
        types::{Conversion, Effort, Known, Relations, Substitution, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

/// How the methods are reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// By a simple name, or through `super`.
    Inherited,
    Selected,
    /// By `this(…)`, `super(…)`, or the creation of an anonymous class.
    OwnConstructor,
    Constructor,
}

/// The methods of one name, or the constructors, that an invocation chooses from.
#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Overloads<'t> {
    pub methods: Vec<MethodRef<'t>>,
    /// The type that was searched. With a diamond, it has the arguments of its outer classes only.
    pub receiver: Type<'t>,
    pub has_diamond: bool,
    pub type_arguments: Vec<Type<'t>>,
    pub form: Form,
}

#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) enum Selection<'t> {
    Chosen(Box<Choice<'t>>),
    Inapplicable,
    Ambiguous(MethodRef<'t>, MethodRef<'t>),
    Inaccessible(MethodRef<'t>),
    /// Because of an error elsewhere.
    Unknown,
}

impl<'t> Selection<'t> {
    pub fn choice(&self) -> Option<&Choice<'t>> {
        if let Self::Chosen(choice) = self { Some(choice) } else { None }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown)
    }
}

impl<'t> Overloads<'t> {
    pub fn of_methods(
        receiver: Type<'t>,
        name: Symbol,
        form: Form,
        program: ProgramRef<'t>,
    ) -> Self {
        let mut methods = Vec::new();
        for bound in receiver.concrete_bounds() {
            let class = if bound.component().is_some() {
                program.known_class(Known::Object)
            } else {
                bound.class()
            };
            let new: Vec<_> = class
                .into_iter()
                .flat_map(|it| it.methods_named(name))
                .filter(|it| !methods.contains(it))
                .collect();
            methods.extend(&new);
            // Among the members of a raw type, only the same erasure overrides, §4.8. As in javac, a
            // class that is not abstract does not get those of interfaces back.
            let is_abstract = class.is_some_and(|it| it.flags().contains(Flags::ABSTRACT));
            for hidden in new.iter().filter(|_| bound.is_raw()).flat_map(|it| it.bridged()) {
                let is_member = is_abstract || !hidden.owner().is_interface();
                if is_member && !methods.iter().any(|it| it.has_erasure_of(hidden)) {
                    methods.push(hidden);
                }
            }
        }
        Self { methods, receiver, has_diamond: false, type_arguments: Vec::new(), form }
    }

    pub fn of_constructors(receiver: Type<'t>, form: Form) -> Self {
        let methods = receiver.class().into_iter().flat_map(|it| it.constructors()).collect();
        Self { methods, receiver, has_diamond: false, type_arguments: Vec::new(), form }
    }

    pub fn with_type_arguments(self, written: List<'t, TypeName>) -> Self {
        Self {
            type_arguments: written
                .iter()
                .map(|it| Some(it.ty()).filter(Type::is_reference).unwrap_or(Type::Unknown))
                .collect(),
            ..self
        }
    }

    pub fn select(&self, arguments: &[Argument<'t>], site: AnyRef<'t>) -> Selection<'t> {
        let candidates = || self.methods.iter().copied().filter(|it| it.takes(arguments.len()));
        let has_unknown = || {
            let is_unknown = |argument: &Argument<'t>| match argument {
                Argument::Expr(expression) => expression.is_in_error(),
                Argument::Type(ty) => ty.is_incomplete(),
            };
            arguments.iter().any(is_unknown)
                || candidates().any(|it| {
                    it.parameter_types().iter().any(|it| it.mentions(&mut Type::is_unknown))
                })
        };
        let applicable = self.applicable(
            candidates().filter(|it| self.is_accessible(*it, site)),
            arguments,
            site,
        );
        match applicable.len() {
            0 if self.receiver.is_incomplete() => Selection::Unknown,
            0 => self
                .applicable(candidates(), arguments, site)
                .first()
                .map_or(Selection::Inapplicable, |it| Selection::Inaccessible(it.method())),
            2.. if has_unknown() => Selection::Unknown,
            _ => most_specific(applicable, arguments),
        }
    }

    pub fn is_accessible(&self, method: MethodRef<'t>, site: AnyRef<'t>) -> bool {
        let flags = method.flags();
        match self.form {
            Form::Inherited | Form::OwnConstructor if flags.contains(Flags::PROTECTED) => true,
            Form::Constructor => site.can_access(flags - Flags::PROTECTED, method.owner(), None),
            _ => {
                site.can_access(flags, method.owner(), Some(&self.receiver))
                    || self.is_array_clone(method)
            }
        }
    }

    fn is_array_clone(&self, method: MethodRef<'t>) -> bool {
        method.symbol() == WORDS.clone && self.receiver.component().is_some()
    }

    /// Those of the first phase that has any.
    fn applicable(
        &self,
        methods: impl Iterator<Item = MethodRef<'t>>,
        arguments: &[Argument<'t>],
        site: AnyRef<'t>,
    ) -> Vec<Choice<'t>> {
        let callees: Vec<_> = methods.filter_map(|it| self.callee(it, site)).collect();
        let in_phase = |phase| {
            callees
                .iter()
                .filter_map(|it| it.tried(arguments, phase, site).ok())
                .collect::<Vec<_>>()
        };
        [Phase::Strict, Phase::Loose, Phase::VariableArity]
            .into_iter()
            .map(in_phase)
            .find(|it| !it.is_empty())
            .unwrap_or_default()
    }

    /// `None` if the type arguments do not fit.
    pub fn callee(&self, method: MethodRef<'t>, site: AnyRef<'t>) -> Option<Callee<'t>> {
        let owner = method.owner();
        let mut callee = Callee {
            method,
            substitution: Substitution::default(),
            is_erased: false,
            inferred: Vec::new(),
            site: site.id(),
            result: None,
        };
        let mut variables = Callee::variables(callee.site);
        let mut receiver = self.receiver.clone();
        if let Type::Class(class, arguments) = &mut receiver
            && self.has_diamond
        {
            callee.inferred.extend(class.own_type_parameters());
            arguments.extend(variables.by_ref().take(callee.inferred.len()));
        }
        if owner.is_generic() && !method.is_static() {
            let as_owner = receiver.as_super(owner).unwrap_or(Type::Unknown);
            callee.is_erased = as_owner.arguments().is_empty();
            callee.substitution = Substitution::of_class(owner, as_owner.arguments());
        }
        let own = method.type_parameters();
        if self.type_arguments.is_empty() && !callee.is_erased {
            callee.inferred.extend(own);
            callee.substitution = callee.substitution.with(own, variables);
        } else if own.len() == self.type_arguments.len() {
            callee.substitution =
                callee.substitution.with(own, self.type_arguments.iter().cloned());
            let is_within = |(argument, parameter): (&Type<'t>, TypeParameterRef<'t>)| {
                parameter
                    .bounds()
                    .into_iter()
                    .all(|it| Effort::default().subtype_unchecked(argument, &callee.apply(it)))
            };
            self.type_arguments.iter().zip(own).all(is_within).then_some(())?;
        } else if !own.is_empty() && !callee.is_erased {
            return None;
        }
        if method.is_constructor() || self.is_array_clone(method) {
            callee.result = Some(receiver);
        } else if method.symbol() == WORDS.get_class && method.parameters().is_empty() {
            callee.result = method
                .result_type()
                .class()
                .map(|it| Type::Class(it, vec![Type::Extends(Box::new(receiver.erased()))]));
        }
        Some(callee)
    }
}

impl<'t> Callee<'t> {
    /// Applicability, §18.5.1. The error is the expression that does not fit, if that is the cause.
    pub fn tried(
        &self,
        arguments: &[Argument<'t>],
        phase: Phase,
        site: AnyRef<'t>,
    ) -> Result<Choice<'t>, Option<ExprRef<'t>>> {
        let has_arity = match phase {
            Phase::VariableArity => self.method.has_variable_arity(),
            _ => self.method.parameters().len() == arguments.len(),
        };
        if !has_arity {
            return Err(None);
        }
        let conversion =
            if phase == Phase::Strict { Conversion::Strict } else { Conversion::Loose };
        let mut constraints = Constraints::for_applicability(self.initial_bounds(), site.program());
        if !arguments
            .iter()
            .enumerate()
            .all(|(place, it)| constraints.argument(it, &self.parameter(place, phase), conversion))
        {
            return Err(constraints.culprit);
        }
        Ok(Choice {
            callee: self.clone(),
            phase,
            is_unchecked: constraints.is_unchecked,
            peers: Vec::new(),
        })
    }
}

#[aspect]
impl MethodRef<'_> {
    /// Whether it can be invoked with so many arguments, §15.12.2.1.
    pub(crate) fn takes(self, count: usize) -> bool {
        let arity = self.parameters().len();
        count == arity || count + 1 >= arity && self.has_variable_arity()
    }
}

fn most_specific<'t>(mut applicable: Vec<Choice<'t>>, arguments: &[Argument<'t>]) -> Selection<'t> {
    if applicable.len() == 1 {
        return Selection::Chosen(Box::new(applicable.remove(0)));
    }
    let is_most_specific = |one: &&Choice<'t>| {
        applicable
            .iter()
            .all(|it| it.method() == one.method() || one.is_more_specific_than(it, arguments))
    };
    let best: Vec<&Choice<'t>> = applicable.iter().filter(is_most_specific).collect();
    let is_overridden = |one: &&Choice<'t>| {
        best.iter().any(|it| {
            it.method().owner() != one.method().owner()
                && it.method().owner().is_subclass_of(one.method().owner())
        })
    };
    let best: Vec<&Choice<'t>> = best.iter().copied().filter(|it| !is_overridden(it)).collect();
    let is_concrete = |it: &&Choice<'t>| {
        !it.method().is_abstract()
            && (it.method().is_static() || !it.method().owner().is_interface())
    };
    let erased = |it: &Choice<'t>| {
        it.method()
            .parameter_types()
            .iter()
            .map(|ty| {
                it.callee
                    .apply(ty)
                    .replaced(&|part| matches!(part, Type::Inference(_)).then_some(Type::Unknown))
                    .erased()
            })
            .collect::<Vec<_>>()
    };
    let are_equivalent = best.windows(2).all(|pair| {
        erased(pair[0]).iter().zip(erased(pair[1])).all(|(left, right)| left.is_same_as(&right))
            && pair[0].method().parameters().len() == pair[1].method().parameters().len()
    });
    let chosen = match best.iter().copied().filter(is_concrete).collect::<Vec<_>>()[..] {
        _ if best.len() == 1 => Some(best[0].clone()),
        [concrete] if are_equivalent => Some(concrete.clone()),
        [] if are_equivalent => {
            let has_least_result =
                |one: &&&Choice<'t>| best.iter().all(|it| one.result().is_subtype_of(&it.result()));
            let has_least_raw_result = |one: &&&Choice<'t>| {
                let mut effort = Effort::default();
                best.iter().all(|it| effort.subtype_unchecked(&one.result(), &it.result()))
            };
            let preferred = (best.iter().rfind(has_least_result))
                .or_else(|| best.iter().rfind(has_least_raw_result))
                .or(best.last());
            preferred.map(|&it| Choice {
                peers: best.iter().map(|it| it.method()).collect(),
                ..it.clone()
            })
        }
        _ => None,
    };
    let rivals: Vec<&Choice<'t>> =
        if best.len() > 1 { best.clone() } else { applicable.iter().collect() };
    match (chosen, [rivals[0].method(), rivals[1].method()]) {
        (Some(choice), _) => Selection::Chosen(Box::new(choice)),
        // The second of them has an error of its own.
        (None, [one, other]) if one.owner() == other.owner() && one.has_erasure_of(other) => {
            Selection::Unknown
        }
        (None, [one, other]) => Selection::Ambiguous(one, other),
    }
}
