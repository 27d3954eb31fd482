//! Nodes that no source has: those of class files, and of members that are declared implicitly.

use super::{
    flags::Flags,
    symbol::{Symbol, WORDS},
    tokens::ClassKind,
    tree::*,
};

impl Name {
    pub fn new(symbol: impl Into<Symbol>) -> Self {
        Self { symbol: symbol.into(), span: 0..0 }
    }
}

impl Variable {
    pub fn new(symbol: impl Into<Symbol>) -> Self {
        Self { symbol: symbol.into(), span: 0..0 }
    }
}

impl Modifiers {
    pub fn of(flags: Flags) -> Option<Self> {
        Some(Self { keywords: vec![flags], annotations: Vec::new() })
    }
}

impl TypeName {
    pub fn of_java_lang(name: &str) -> Self {
        Self::Canonical(WORDS.java_lang, name.into())
    }

    pub fn array(self, rank: usize) -> Self {
        match rank {
            0 => self,
            _ => Self::Array(
                Box::new(self),
                Dimensions { annotations: Vec::new(), brackets: vec![(); rank] },
            ),
        }
    }
}

impl Parameter {
    pub fn new(type_name: TypeName, variable: Variable) -> Self {
        Self {
            modifiers: None,
            type_name,
            has_variable_arity: false,
            annotations: Vec::new(),
            variable,
            dimensions: None,
        }
    }

    pub fn unnamed(type_name: TypeName) -> Self {
        Self::new(type_name, Variable::new(WORDS.unnamed))
    }
}

impl Method {
    /// One with no body, no type parameters and no `throws`.
    pub fn new(
        flags: Flags,
        result_name: Option<TypeName>,
        name: impl Into<Symbol>,
        parameters: Vec<Parameter>,
    ) -> Self {
        Self {
            modifiers: Modifiers::of(flags),
            type_parameters: Vec::new(),
            annotations: Vec::new(),
            result_name,
            name: Name::new(name),
            has_parameter_list: true,
            written_parameters: parameters,
            dimensions: None,
            throws: Vec::new(),
            body: None,
            default_value: None,
        }
    }
}

impl ClassDeclaration {
    /// One with no members and no supertypes.
    pub fn new(flags: Flags, kind: ClassKind, name: impl Into<Symbol>) -> Self {
        Self {
            modifiers: Modifiers::of(flags),
            kind,
            name: Name::new(name),
            type_parameters: Vec::new(),
            components: Vec::new(),
            superclass: None,
            interfaces: Vec::new(),
            permits: Vec::new(),
            body: Class::default(),
        }
    }
}
