//! The kinds of variables, §4.12.3, with their modifiers and types.

use crate::{
    language::{
        context::Surroundings,
        types::{Known, Type, lub},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum VariableKind {
    Field,
    EnumConstant,
    /// Of a record.
    Component,
    Local,
    Parameter,
    /// Of an enhanced `for`.
    Element,
    Caught,
    Resource,
    /// Of a pattern.
    Binding,
}

/// What stands around the identifier of a variable.
#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Declaration<'t> {
    pub kind: VariableKind,
    pub flags: Flags,
    pub type_name: Option<TypeNameRef<'t>>,
    /// The brackets after the identifier, and an ellipsis before it.
    pub rank: usize,
    pub initializer: Option<ExprRef<'t>>,
}

impl<'t> Declaration<'t> {
    fn new(
        kind: VariableKind,
        modifiers: Option<ModifiersRef<'t>>,
        type_name: Option<TypeNameRef<'t>>,
    ) -> Self {
        Self {
            kind,
            flags: modifiers.map(ModifiersRef::flags).unwrap_or_default(),
            type_name,
            rank: 0,
            initializer: None,
        }
    }

    fn implying(self, flags: Flags) -> Self {
        Self { flags: self.flags | flags, ..self }
    }

    fn with_dimensions(self, dimensions: Option<DimensionsRef<'t>>) -> Self {
        Self { rank: self.rank + dimensions.map_or(0, |it| it.brackets().len()), ..self }
    }
}

#[aspect]
pub(crate) trait Declared<'t> {
    #[inh]
    fn declaration(self) -> Declaration<'t>;
}

#[aspect]
impl<'t> VariablesRef<'t> {
    #[inh(child = declarators)]
    fn declaration(self) -> Declaration<'t> {
        let is_field = self.parent().is_some_and(|it| it.cast::<Member>().is_some());
        let kind = if is_field { VariableKind::Field } else { VariableKind::Local };
        let is_constant = is_field && self.enclosing_class().is_some_and(ClassRef::is_interface);
        let implied =
            if is_constant { Flags::PUBLIC | Flags::STATIC | Flags::FINAL } else { Flags::empty() };
        Declaration::new(kind, self.modifiers(), Some(self.type_name())).implying(implied)
    }
}

#[aspect]
impl<'t> DeclaratorRef<'t> {
    #[inh(child = variable)]
    fn declaration(self) -> Declaration<'t> {
        Declaration {
            initializer: self.value(),
            ..self.declaration().with_dimensions(self.dimensions())
        }
    }
}

#[aspect]
impl<'t> EnumConstantRef<'t> {
    #[inh(child = variable)]
    fn declaration(self) -> Declaration<'t> {
        Declaration::new(VariableKind::EnumConstant, None, None)
            .implying(Flags::PUBLIC | Flags::STATIC | Flags::FINAL)
    }
}

#[aspect]
impl<'t> ParameterRef<'t> {
    #[inh(child = variable)]
    fn declaration(self) -> Declaration<'t> {
        let declared = |kind| Declaration::new(kind, self.modifiers(), Some(self.type_name()));
        let declaration = match self.parent().and_then(|it| it.cast::<ClassDeclaration>()) {
            Some(_) => declared(VariableKind::Component).implying(Flags::PRIVATE | Flags::FINAL),
            None => declared(VariableKind::Parameter),
        };
        Declaration { rank: usize::from(self.has_variable_arity()), ..declaration }
            .with_dimensions(self.dimensions())
    }
}

#[aspect]
impl<'t> LambdaRef<'t> {
    #[inh(child = bare_parameters)]
    fn declaration(self) -> Declaration<'t> {
        Declaration::new(VariableKind::Parameter, None, None)
    }
}

#[aspect]
impl<'t> ForEachRef<'t> {
    #[inh(child = variable)]
    fn declaration(self) -> Declaration<'t> {
        Declaration::new(VariableKind::Element, self.modifiers(), Some(self.type_name()))
            .with_dimensions(self.dimensions())
    }

    /// §14.14.2. `None` if the expression is neither an array nor an `Iterable`.
    pub(crate) fn element_type(self) -> Option<Type<'t>> {
        let (iterable, program) = (self.iterable().ty(), self.program());
        if iterable.is_incomplete() {
            return Some(Type::Unknown);
        }
        iterable.component().or_else(|| {
            let as_iterable = iterable.as_super(program.known_class(Known::Iterable)?)?;
            Some(
                as_iterable
                    .arguments()
                    .first()
                    .cloned()
                    .unwrap_or_else(|| program.known_type(Known::Object)),
            )
        })
    }
}

#[aspect]
impl<'t> CatchParameterRef<'t> {
    #[inh(child = variable)]
    fn declaration(self) -> Declaration<'t> {
        match self.alternatives().len() {
            1 => Declaration::new(
                VariableKind::Caught,
                self.modifiers(),
                self.alternatives().first(),
            ),
            _ => Declaration::new(VariableKind::Caught, self.modifiers(), None)
                .implying(Flags::FINAL),
        }
    }
}

#[aspect]
impl<'t> ResourceRef<'t> {
    #[inh(child = variable)]
    fn declaration(self) -> Declaration<'t> {
        let declaration =
            Declaration::new(VariableKind::Resource, self.modifiers(), self.type_name());
        Declaration { initializer: Some(self.value()), ..declaration.implying(Flags::FINAL) }
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(on = ExprView::InstanceOf { is_final, type_name, binding, .. }, child = binding)]
    fn declaration(self) -> Declaration<'t> {
        Declaration::new(VariableKind::Binding, None, type_name).implying(if is_final {
            Flags::FINAL
        } else {
            Flags::empty()
        })
    }
}

#[aspect]
impl<'t> VariableRef<'t> {
    #[syn_attr]
    pub(crate) fn kind(self) -> VariableKind {
        self.declaration().kind
    }

    #[syn_attr]
    pub(crate) fn flags(self) -> Flags {
        self.declaration().flags
    }

    pub(crate) fn initializer(self) -> Option<ExprRef<'t>> {
        self.declaration().initializer
    }

    pub(crate) fn is_field(self) -> bool {
        matches!(
            self.kind(),
            VariableKind::Field | VariableKind::EnumConstant | VariableKind::Component
        )
    }

    pub(crate) fn is_static(self) -> bool {
        self.flags().contains(Flags::STATIC)
    }

    pub(crate) fn is_final(self) -> bool {
        self.flags().contains(Flags::FINAL)
    }

    /// The class that declares this field, or whose code declares this local variable.
    #[syn_attr]
    pub(crate) fn owner(self) -> ClassRef<'t> {
        self.enclosing_class().expect("a variable is declared in a class")
    }

    /// `None` where the type is left out, or is `var`.
    pub(crate) fn written_type(self) -> Option<Type<'t>> {
        let Declaration { type_name, rank, .. } = self.declaration();
        type_name.filter(|it| !it.is_var()).map(|it| it.ty().array(rank))
    }

    #[syn_attr]
    pub(crate) fn ty(self) -> Type<'t> {
        self.written_type().or_else(|| self.inferred_type()).unwrap_or(Type::Unknown)
    }

    /// §14.4.1, §14.20 and §15.27.3. `None` if it depends on itself.
    #[syn_attr]
    #[circular(recover = None)]
    pub(crate) fn inferred_type(self) -> Option<Type<'t>> {
        let inferred = match self.kind() {
            VariableKind::EnumConstant => Some(Type::raw(self.owner())),
            VariableKind::Element => self
                .enclosing::<ForEach>()
                .and_then(ForEachRef::element_type)
                .map(|it| it.projected()),
            VariableKind::Caught => {
                let alternatives =
                    self.enclosing::<CatchParameter>().into_iter().flat_map(|it| it.alternatives());
                Some(lub(&alternatives.map(TypeNameRef::ty).collect::<Vec<_>>(), self.program()))
            }
            VariableKind::Parameter => self.enclosing::<Lambda>().and_then(|lambda| {
                let place = lambda.variables().position(|it| it == self)?;
                lambda.inferred_parameter_types().get(place)
            }),
            _ => self.initializer().map(|it| it.ty().projected()),
        };
        Some(inferred.filter(|it| !matches!(it, Type::Null | Type::Void)).unwrap_or(Type::Unknown))
    }
}
