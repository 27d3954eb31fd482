//! The node types, and what each stands for in tree-sitter's grammar of Java.
//!
//! Parentheses are not declared, so the bridge looks through them. A node's `span` is what an error
//! about it points to, which for an operation is its operator.

use super::{
    constant::Constant,
    flags::Flags,
    literal,
    symbol::Symbol,
    tokens::{ClassKind, Operator, Origin, Primitive, Span, UnaryOperator},
};
use crate::class_path::ClassPath;
use ag_runtime::{
    bridge::{FromSyntax, Piece},
    prelude::*,
};
use std::sync::Arc;

fn span(piece: Piece<'_>) -> Span {
    let bytes = piece.range();
    bytes.start as u32..bytes.end as u32
}

fn symbol(piece: Piece<'_>) -> Symbol {
    Symbol::from(&piece.text())
}

fn primitive(piece: Piece<'_>) -> Primitive {
    let spelt = Primitive::ALL.into_iter().find(|it| it.keyword().as_bytes() == piece.bytes());
    spelt.unwrap_or(Primitive::Int)
}

#[derive(Node)]
pub(crate) struct Program {
    #[token(same = Arc::ptr_eq)]
    pub class_path: Arc<ClassPath>,
    pub units: Vec<Unit>,
}

// Declarations, §7 to §9.

/// A compilation unit.
#[derive(Default, Node, FromSyntax)]
#[syntax(kind = "program")]
pub(crate) struct Unit {
    pub package: Option<Package>,
    pub imports: Vec<Import>,
    pub classes: Vec<ClassDeclaration>,
    #[syntax(default)]
    pub origin: Origin,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "package_declaration")]
pub(crate) struct Package {
    pub annotations: Vec<Annotation>,
    pub parts: Vec<Name>,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "import_declaration")]
pub(crate) struct Import {
    #[syntax(token = "static")]
    pub is_static: bool,
    pub path: TypeName,
    #[syntax(kind = "asterisk")]
    pub is_on_demand: bool,
}

/// An identifier that declares no variable, or the `this` of `Outer.this`.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["identifier", "type_identifier", "this"])]
pub(crate) struct Name {
    #[token(same = PartialEq::eq)]
    #[syntax(with = symbol)]
    pub symbol: Symbol,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

/// The identifier that declares a variable of any kind.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["identifier", "underscore_pattern"])]
pub(crate) struct Variable {
    #[token(same = PartialEq::eq)]
    #[syntax(with = symbol)]
    pub symbol: Symbol,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "modifiers")]
pub(crate) struct Modifiers {
    #[token(same = PartialEq::eq)]
    #[syntax(token = ["public", "private", "protected", "static", "final", "native", "abstract", "default", "sealed"], with = Flags::of_keyword)]
    pub keywords: Vec<Flags>,
    pub annotations: Vec<Annotation>,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = ["annotation", "marker_annotation"])]
pub(crate) struct Annotation {
    #[syntax(field = "name")]
    pub type_name: Box<TypeName>,
    #[syntax(field = "arguments")]
    pub elements: Vec<Element>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

/// An element value of an annotation.
#[derive(Node, FromSyntax)]
pub(crate) enum Element {
    #[syntax(kind = "element_value_pair")]
    Pair(#[syntax(field = "key")] Name, #[syntax(field = "value")] Box<Element>),
    #[syntax(kind = "element_value_array_initializer")]
    Array(Vec<Element>),
    Annotation(Annotation),
    Expr(Expr),
}

/// A class or an interface that has a name.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["class_declaration", "interface_declaration", "enum_declaration", "record_declaration", "annotation_type_declaration"])]
pub(crate) struct ClassDeclaration {
    pub modifiers: Option<Modifiers>,
    #[token]
    pub kind: ClassKind,
    #[syntax(field)]
    pub name: Name,
    #[syntax(field)]
    pub type_parameters: Vec<TypeParameter>,
    #[syntax(field = "parameters")]
    pub components: Vec<Parameter>,
    #[syntax(field)]
    pub superclass: Option<TypeName>,
    #[syntax(in = ["super_interfaces", "extends_interfaces"])]
    pub interfaces: Vec<TypeName>,
    #[syntax(field)]
    pub permits: Vec<TypeName>,
    #[syntax(field)]
    pub body: Class,
}

/// The body of a class or an interface. It stands for the class, since an anonymous one has no more.
#[derive(Default, Node, FromSyntax)]
#[syntax(kind = ["class_body", "interface_body", "enum_body", "annotation_type_body"])]
pub(crate) struct Class {
    pub members: Vec<Member>,
    /// The member classes of a compiled class, which have files of their own.
    #[token]
    #[syntax(default)]
    pub compiled_member_names: Vec<Symbol>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "type_parameter")]
pub(crate) struct TypeParameter {
    pub annotations: Vec<Annotation>,
    pub name: Name,
    #[syntax(in = "type_bound")]
    pub bound_names: Vec<TypeName>,
}

#[derive(Node, FromSyntax)]
pub(crate) enum Member {
    Class(Box<ClassDeclaration>),
    Method(Box<Method>),
    Fields(Box<Variables>),
    Constant(Box<EnumConstant>),
    Initializer(Block),
    #[syntax(kind = "static_initializer")]
    StaticInitializer(Block),
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "enum_constant")]
pub(crate) struct EnumConstant {
    pub modifiers: Option<Modifiers>,
    #[syntax(field = "name")]
    pub variable: Variable,
    #[syntax(field = "arguments")]
    pub invocation: Option<Invocation>,
    #[syntax(field)]
    pub body: Option<Class>,
}

/// A method, or without a result type a constructor.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["method_declaration", "constructor_declaration", "compact_constructor_declaration", "annotation_type_element_declaration"])]
pub(crate) struct Method {
    pub modifiers: Option<Modifiers>,
    #[syntax(field)]
    pub type_parameters: Vec<TypeParameter>,
    pub annotations: Vec<Annotation>,
    #[syntax(field = "type")]
    pub result_name: Option<TypeName>,
    #[syntax(field)]
    pub name: Name,
    #[syntax(field = "parameters")]
    pub has_parameter_list: bool,
    #[syntax(field = "parameters")]
    pub written_parameters: Vec<Parameter>,
    #[syntax(field)]
    pub dimensions: Option<Dimensions>,
    #[syntax(in = "throws")]
    pub throws: Vec<TypeName>,
    #[syntax(field)]
    pub body: Option<Block>,
    #[syntax(field = "value")]
    pub default_value: Option<Box<Element>>,
}

/// A parameter with a type, or a component of a record.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["formal_parameter", "spread_parameter"])]
pub(crate) struct Parameter {
    pub modifiers: Option<Modifiers>,
    pub type_name: TypeName,
    #[syntax(token = "...")]
    pub has_variable_arity: bool,
    pub annotations: Vec<Annotation>,
    pub variable: Variable,
    #[syntax(field)]
    pub dimensions: Option<Dimensions>,
}

/// A declaration of fields or of local variables.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["field_declaration", "constant_declaration", "local_variable_declaration"])]
pub(crate) struct Variables {
    pub modifiers: Option<Modifiers>,
    #[syntax(field = "type")]
    pub type_name: TypeName,
    #[syntax(field = "declarator")]
    pub declarators: Vec<Declarator>,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "variable_declarator")]
pub(crate) struct Declarator {
    #[syntax(field = "name")]
    pub variable: Variable,
    #[syntax(field)]
    pub dimensions: Option<Dimensions>,
    #[syntax(field)]
    pub value: Option<Expr>,
}

// Types, §4.

#[derive(Node, FromSyntax)]
#[syntax(kind = "dimensions")]
pub(crate) struct Dimensions {
    pub annotations: Vec<Annotation>,
    #[token]
    #[syntax(token = "[", with = |_| ())]
    pub brackets: Vec<()>,
}

/// A type as it is written, or the name of a package.
#[derive(Node, FromSyntax)]
pub(crate) enum TypeName {
    #[syntax(kind = "void_type")]
    Void,
    #[syntax(kind = ["integral_type", "floating_point_type", "boolean_type"])]
    Primitive(
        #[token]
        #[syntax(with = primitive)]
        Primitive,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    Simple(Name),
    #[syntax(kind = ["scoped_type_identifier", "scoped_identifier"])]
    Qualified(Box<TypeName>, Vec<Annotation>, Name),
    #[syntax(kind = "generic_type")]
    Generic(Box<TypeName>, #[syntax(in = "type_arguments")] Vec<TypeName>),
    #[syntax(kind = "array_type")]
    Array(#[syntax(field = "element")] Box<TypeName>, #[syntax(field = "dimensions")] Dimensions),
    #[syntax(kind = "annotated_type")]
    Annotated(Vec<Annotation>, Box<TypeName>),
    #[syntax(kind = "wildcard")]
    Wildcard {
        annotations: Vec<Annotation>,
        #[syntax(kind = "super")]
        is_lower: bool,
        bound: Option<Box<TypeName>>,
        #[position]
        #[syntax(with = span)]
        span: Span,
    },
    /// A top-level class by its package and name, whatever is in scope.
    #[syntax(skip)]
    Canonical(#[token] Symbol, #[token] Symbol),
}

// Statements, §14.

#[derive(Node, FromSyntax)]
#[syntax(kind = ["block", "constructor_body"])]
pub(crate) struct Block {
    pub statements: Vec<Stmt>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
pub(crate) enum Stmt {
    Block(Block),
    Locals(Box<Variables>),
    Class(Box<ClassDeclaration>),
    Switch(Box<Switch>),
    Construct(Box<ConstructorCall>),
    Try(Box<Try>),
    For(Box<For>),
    ForEach(Box<ForEach>),
    #[syntax(token = ";")]
    Empty(
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "expression_statement")]
    Expr(
        Expr,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "assert_statement")]
    Assert(
        Box<Expr>,
        Option<Box<Expr>>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "break_statement")]
    Break(
        Option<Name>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "continue_statement")]
    Continue(
        Option<Name>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "return_statement")]
    Return(
        Option<Expr>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "throw_statement")]
    Throw(
        Expr,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "yield_statement")]
    Yield(
        Expr,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "labeled_statement")]
    Labeled(
        Name,
        Box<Stmt>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "synchronized_statement")]
    Synchronized(
        Box<Expr>,
        #[syntax(field = "body")] Block,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "if_statement")]
    If {
        #[syntax(field)]
        condition: Box<Expr>,
        #[syntax(field = "consequence")]
        then: Box<Stmt>,
        #[syntax(field = "alternative")]
        otherwise: Option<Box<Stmt>>,
        #[position]
        #[syntax(with = span)]
        span: Span,
    },
    #[syntax(kind = "while_statement")]
    While {
        #[syntax(field)]
        condition: Box<Expr>,
        #[syntax(field)]
        body: Box<Stmt>,
        #[position]
        #[syntax(with = span)]
        span: Span,
    },
    #[syntax(kind = "do_statement")]
    Do {
        #[syntax(field)]
        body: Box<Stmt>,
        #[syntax(field)]
        condition: Box<Expr>,
        #[position]
        #[syntax(with = span)]
        span: Span,
    },
}

/// `this(…)` or `super(…)`.
#[derive(Node, FromSyntax)]
#[syntax(kind = "explicit_constructor_invocation")]
pub(crate) struct ConstructorCall {
    #[syntax(field = "object")]
    pub outer: Option<Expr>,
    #[syntax(field)]
    pub type_arguments: Vec<TypeName>,
    #[syntax(field = "constructor", kind = "super")]
    pub is_super: bool,
    #[syntax(field = "arguments")]
    pub invocation: Invocation,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "for_statement")]
pub(crate) struct For {
    #[syntax(field = "init")]
    pub locals: Option<Variables>,
    #[syntax(field = "init")]
    pub start: Vec<Expr>,
    #[syntax(field)]
    pub condition: Option<Expr>,
    #[syntax(field)]
    pub update: Vec<Expr>,
    #[syntax(field)]
    pub body: Stmt,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "enhanced_for_statement")]
pub(crate) struct ForEach {
    pub modifiers: Option<Modifiers>,
    #[syntax(field = "type")]
    pub type_name: TypeName,
    #[syntax(field = "name")]
    pub variable: Variable,
    #[syntax(field)]
    pub dimensions: Option<Dimensions>,
    #[syntax(field = "value")]
    pub iterable: Expr,
    #[syntax(field)]
    pub body: Stmt,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = ["try_statement", "try_with_resources_statement"])]
pub(crate) struct Try {
    #[syntax(field)]
    pub resources: Vec<Resource>,
    #[syntax(field)]
    pub body: Block,
    pub catches: Vec<Catch>,
    #[syntax(in = "finally_clause")]
    pub finally: Option<Block>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "resource")]
pub(crate) struct Resource {
    pub modifiers: Option<Modifiers>,
    #[syntax(field = "type")]
    pub type_name: Option<TypeName>,
    #[syntax(field = "name")]
    pub variable: Option<Variable>,
    pub value: Expr,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "catch_clause")]
pub(crate) struct Catch {
    pub parameter: CatchParameter,
    #[syntax(field)]
    pub body: Block,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "catch_formal_parameter")]
pub(crate) struct CatchParameter {
    pub modifiers: Option<Modifiers>,
    #[syntax(in = "catch_type")]
    pub alternatives: Vec<TypeName>,
    #[syntax(field = "name")]
    pub variable: Variable,
}

/// A switch statement or a switch expression.
#[derive(Node, FromSyntax)]
#[syntax(kind = "switch_expression")]
pub(crate) struct Switch {
    #[syntax(field = "condition")]
    pub selector: Expr,
    #[syntax(field = "body")]
    pub arms: Vec<Arm>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

/// A rule of a switch, or a group of its statements.
#[derive(Node, FromSyntax)]
#[syntax(kind = ["switch_rule", "switch_block_statement_group"])]
pub(crate) struct Arm {
    pub labels: Vec<Label>,
    #[syntax(token = "->")]
    pub is_rule: bool,
    pub statements: Vec<Stmt>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "switch_label")]
pub(crate) struct Label {
    #[syntax(token = "default")]
    pub is_default: bool,
    pub values: Vec<Expr>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}

// Expressions, §15.

#[derive(Node, FromSyntax)]
pub(crate) enum Expr {
    Name(Name),
    Call(Box<Call>),
    New(Box<New>),
    Lambda(Box<Lambda>),
    Reference(Box<Reference>),
    Switch(Box<Switch>),
    #[syntax(kind = "this")]
    This(
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "super")]
    Super(
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "null_literal")]
    Null(
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = ["true", "false", "character_literal", "string_literal", "decimal_integer_literal", "hex_integer_literal", "octal_integer_literal", "binary_integer_literal", "decimal_floating_point_literal", "hex_floating_point_literal"])]
    Literal(
        #[token(same = PartialEq::eq)]
        #[syntax(with = literal::value_of)]
        Option<Constant>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "class_literal")]
    ClassLiteral(
        Box<TypeName>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    /// With `through_super`, this is `qualifier.super.name`.
    #[syntax(kind = "field_access")]
    Select {
        #[syntax(field = "object")]
        qualifier: Box<Expr>,
        #[syntax(kind = "super")]
        through_super: bool,
        #[syntax(field = "field")]
        name: Name,
    },
    #[syntax(kind = "array_access")]
    Index(
        Box<Expr>,
        Box<Expr>,
        #[position]
        #[syntax(token = "[", with = span)]
        Span,
    ),
    #[syntax(kind = ["unary_expression", "update_expression"])]
    Unary(
        #[token] UnaryOperator,
        Box<Expr>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "binary_expression")]
    Binary {
        #[syntax(field)]
        left: Box<Expr>,
        #[token]
        #[syntax(field)]
        operator: Operator,
        #[syntax(field)]
        right: Box<Expr>,
        #[position]
        #[syntax(field = "operator", with = span)]
        span: Span,
    },
    #[syntax(kind = "assignment_expression")]
    Assign {
        #[syntax(field)]
        left: Box<Expr>,
        #[token]
        #[syntax(field)]
        operator: Option<Operator>,
        #[syntax(field)]
        right: Box<Expr>,
        #[position]
        #[syntax(field = "operator", with = span)]
        span: Span,
    },
    #[syntax(kind = "ternary_expression")]
    Conditional {
        #[syntax(field)]
        condition: Box<Expr>,
        #[syntax(field = "consequence")]
        then: Box<Expr>,
        #[syntax(field = "alternative")]
        otherwise: Box<Expr>,
        #[position]
        #[syntax(token = "?", with = span)]
        span: Span,
    },
    #[syntax(kind = "cast_expression")]
    Cast(
        #[syntax(field = "type")] Vec<TypeName>,
        #[syntax(field = "value")] Box<Expr>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "instanceof_expression")]
    InstanceOf {
        #[syntax(field = "left")]
        operand: Box<Expr>,
        #[syntax(token = "final")]
        is_final: bool,
        #[syntax(field = "right")]
        type_name: Option<Box<TypeName>>,
        #[syntax(field = "name")]
        binding: Option<Variable>,
        #[position]
        #[syntax(token = "instanceof", with = span)]
        span: Span,
    },
    #[syntax(kind = "array_initializer")]
    ArrayInitializer(
        Vec<Expr>,
        #[position]
        #[syntax(with = span)]
        Span,
    ),
    #[syntax(kind = "array_creation_expression")]
    NewArray {
        annotations: Vec<Annotation>,
        #[syntax(field = "type")]
        type_name: Box<TypeName>,
        #[syntax(field = "dimensions", in = "dimensions_expr")]
        size_annotations: Vec<Annotation>,
        #[syntax(field = "dimensions", in = "dimensions_expr")]
        sizes: Vec<Expr>,
        #[syntax(field)]
        dimensions: Option<Box<Dimensions>>,
        #[syntax(field = "value")]
        initializer: Option<Box<Expr>>,
        #[position]
        #[syntax(with = span)]
        span: Span,
    },
}

/// The arguments of a method or a constructor. Overloading and inference are its attributes.
#[derive(Node, FromSyntax)]
#[syntax(kind = "argument_list")]
pub(crate) struct Invocation {
    pub arguments: Vec<Expr>,
}

/// A method invocation. With `through_super`, this is `qualifier.super.name(…)`.
#[derive(Node, FromSyntax)]
#[syntax(kind = "method_invocation")]
pub(crate) struct Call {
    #[syntax(field = "object")]
    pub qualifier: Option<Expr>,
    #[syntax(kind = "super")]
    pub through_super: bool,
    #[syntax(field)]
    pub type_arguments: Vec<TypeName>,
    #[syntax(field)]
    pub name: Name,
    #[syntax(field = "arguments")]
    pub invocation: Invocation,
}

/// A class instance creation.
#[derive(Node, FromSyntax)]
#[syntax(kind = "object_creation_expression")]
pub(crate) struct New {
    pub outer: Option<Expr>,
    pub annotations: Vec<Annotation>,
    #[syntax(field)]
    pub type_arguments: Vec<TypeName>,
    #[syntax(field = "type")]
    pub type_name: TypeName,
    #[syntax(field = "arguments")]
    pub invocation: Invocation,
    pub body: Option<Class>,
    #[position]
    #[syntax(token = "new", with = span)]
    pub span: Span,
}

/// It has one of the two lists of parameters, and one of the two bodies.
#[derive(Node, FromSyntax)]
#[syntax(kind = "lambda_expression")]
pub(crate) struct Lambda {
    #[syntax(field = "parameters")]
    pub typed_parameters: Vec<Parameter>,
    #[syntax(field = "parameters")]
    pub bare_parameters: Vec<Variable>,
    #[syntax(field = "body")]
    pub block: Option<Block>,
    #[syntax(field = "body")]
    pub expression: Option<Expr>,
    #[position]
    #[syntax(token = "->", with = span)]
    pub span: Span,
}

/// A method reference, or without a name a constructor reference. It has one of the two qualifiers.
#[derive(Node, FromSyntax)]
#[syntax(kind = "method_reference")]
pub(crate) struct Reference {
    pub qualifier: Option<Expr>,
    pub type_name: Option<TypeName>,
    #[syntax(in = "type_arguments")]
    pub type_arguments: Vec<TypeName>,
    #[syntax(after = "::")]
    pub name: Option<Name>,
    #[position]
    #[syntax(with = span)]
    pub span: Span,
}
