//! The leaves of the syntax tree that are no names or literals.

use ag_runtime::{Token, bridge::FromSyntax};
use std::{fmt, ops::Range};

/// Bytes of the text that was parsed.
pub(crate) type Span = Range<u32>;

/// Where a compilation unit comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Token)]
pub(crate) enum Origin {
    #[default]
    Source,
    /// A source with syntax errors. Others may use what it declares, but more may be missing.
    MalformedSource,
    ClassFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Token, FromSyntax)]
pub(crate) enum ClassKind {
    #[syntax(token = "class")]
    Class,
    #[syntax(token = "interface")]
    Interface,
    #[syntax(token = "enum")]
    Enum,
    #[syntax(token = "record")]
    Record,
    #[syntax(token = "@interface")]
    Annotation,
}

/// The numeric types are in the order of widening, which only `char` departs from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Token)]
pub(crate) enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

impl Primitive {
    pub const ALL: [Self; 8] = [
        Self::Boolean,
        Self::Byte,
        Self::Short,
        Self::Char,
        Self::Int,
        Self::Long,
        Self::Float,
        Self::Double,
    ];

    pub fn keyword(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }

    pub fn is_numeric(self) -> bool {
        self != Self::Boolean
    }

    pub fn is_integral(self) -> bool {
        (Self::Byte..=Self::Long).contains(&self)
    }

    /// §4.10.1
    pub fn is_subtype_of(self, other: Self) -> bool {
        self == other || (self.is_numeric() && self < other && other != Self::Char)
    }

    /// Numeric promotion, §5.6.
    pub fn promoted_with(self, other: Self) -> Self {
        self.max(other).max(Self::Int)
    }
}

/// A binary operator, alone or in a compound assignment.
#[derive(Clone, Copy, Debug, PartialEq, Token, FromSyntax)]
pub(crate) enum Operator {
    #[syntax(token = ["+", "+="])]
    Add,
    #[syntax(token = ["-", "-="])]
    Subtract,
    #[syntax(token = ["*", "*="])]
    Multiply,
    #[syntax(token = ["/", "/="])]
    Divide,
    #[syntax(token = ["%", "%="])]
    Remainder,
    #[syntax(token = ["<<", "<<="])]
    ShiftLeft,
    #[syntax(token = [">>", ">>="])]
    ShiftRight,
    #[syntax(token = [">>>", ">>>="])]
    ShiftRightUnsigned,
    #[syntax(token = ["&", "&="])]
    BitAnd,
    #[syntax(token = ["|", "|="])]
    BitOr,
    #[syntax(token = ["^", "^="])]
    BitXor,
    #[syntax(token = "&&")]
    And,
    #[syntax(token = "||")]
    Or,
    #[syntax(token = "<")]
    Less,
    #[syntax(token = ">")]
    Greater,
    #[syntax(token = "<=")]
    LessOrEqual,
    #[syntax(token = ">=")]
    GreaterOrEqual,
    #[syntax(token = "==")]
    Equal,
    #[syntax(token = "!=")]
    NotEqual,
}

impl fmt::Display for Operator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spellings = "+ - * / % << >> >>> & | ^ && || < > <= >= == !=";
        formatter.write_str(spellings.split(' ').nth(*self as usize).unwrap_or_default())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Token, FromSyntax)]
pub(crate) enum UnaryOperator {
    #[syntax(token = "+")]
    Plus,
    #[syntax(token = "-")]
    Minus,
    #[syntax(token = "~")]
    Complement,
    #[syntax(token = "!")]
    Not,
    /// An increment or a decrement, before or after its operand.
    #[syntax(token = ["++", "--"])]
    Step,
}
