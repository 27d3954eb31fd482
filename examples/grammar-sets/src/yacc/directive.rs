//! Bison's directives, grouped by what follows them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Directive {
    // These may stand before the rules or among them.
    Token,
    Nonterminal,
    Precedence,
    Type,
    Start,
    /// `%code` and `%union`: an optional name, and code.
    NamedCode,
    /// `%destructor` and `%printer`: code, and the symbols or tags that it is for.
    SymbolCode,
    DefaultPrecedence,

    // These stand before the rules.
    Flag,
    Define,
    Header,
    /// A string.
    Setting,
    /// A string, which old files put after `=`.
    OutputName,
    InitialAction,
    Parameters,

    /// Stands before the rules or in an alternative.
    Expect,

    // These stand in an alternative.
    Empty,
    Prec,
    Dprec,
    Merge,
}

impl Directive {
    /// The directive `%name`. Old files have `_` for `-`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.replace('_', "-").as_str() {
            "token" | "term" => Self::Token,
            "nterm" => Self::Nonterminal,
            "left" | "right" | "nonassoc" | "binary" | "precedence" => Self::Precedence,
            "type" => Self::Type,
            "start" => Self::Start,
            "code" | "union" => Self::NamedCode,
            "destructor" | "printer" => Self::SymbolCode,
            "default-prec" | "no-default-prec" => Self::DefaultPrecedence,
            "debug" | "error-verbose" | "fixed-output-files" | "glr-parser" => Self::Flag,
            "locations" | "no-lines" | "nondeterministic-parser" | "pure-parser" => Self::Flag,
            "token-table" | "verbose" | "yacc" => Self::Flag,
            "define" => Self::Define,
            "defines" | "header" => Self::Header,
            "language" | "require" | "skeleton" => Self::Setting,
            "file-prefix" | "name-prefix" | "output" => Self::OutputName,
            "initial-action" => Self::InitialAction,
            "lex-param" | "param" | "parse-param" => Self::Parameters,
            "expect" | "expect-rr" => Self::Expect,
            "empty" => Self::Empty,
            "prec" => Self::Prec,
            "dprec" => Self::Dprec,
            "merge" => Self::Merge,
            _ => return None,
        })
    }
}
