//! The syntax tree of Lua 5.4.
//!
//! It departs from the reference manual's grammar in one way: whatever runs in a block's scope
//! is a statement of that block. So parameters, loop variables and `until` need no scope rules
//! of their own, and statements are the only nodes of the control-flow graph.
#![allow(missing_docs, reason = "a node's comment shows the syntax that its fields stand for")]

use ag_runtime::prelude::*;
use std::{ops::Range, sync::Arc};

/// A range of bytes in a file's text.
pub type Span = Range<u32>;

/// Any number of files. They do not see each other.
#[derive(Node)]
pub struct Project {
    pub files: Vec<File>,
}

/// A file, which Lua runs as a function of `...`.
#[derive(Node)]
pub struct File {
    pub path: String,
    pub main: Function,
    /// What the spans below this node point into.
    #[position]
    pub text: Arc<str>,
}

/// A function. Its body starts with [`Stmt::Parameters`].
#[derive(Node)]
pub struct Function {
    pub body: Block,
    #[position]
    pub span: Span,
}

/// A scope.
#[derive(Node)]
pub struct Block {
    pub statements: Vec<Stmt>,
}

/// A statement.
#[derive(Node)]
#[rustfmt::skip]
pub enum Stmt {
    /// `(locals)`, the first statement of a function, with `self` and `...` where it has them.
    Parameters { locals: Vec<Local>, #[position] span: Span },
    /// `local locals = values`
    Local { locals: Vec<Local>, values: Vec<Expr>, #[position] span: Span },
    /// `local function local() end`
    LocalFunction { local: Local, function: Function, #[position] span: Span },
    /// `targets = values`, and `function target() end`
    Assign { targets: Vec<Expr>, values: Vec<Expr>, #[position] span: Span },
    /// `call()`
    Call { call: Expr, #[position] span: Span },
    /// `do body end`
    Do { body: Block, #[position] span: Span },
    /// `if condition then body else otherwise end`. The `elseif`s are the statements of `otherwise`,
    /// side by side, and the last of them has the `else`.
    If { elseif: bool, condition: Expr, body: Block, otherwise: Option<Block>, #[position] span: Span },
    /// `while condition do body end`
    While { condition: Expr, body: Block, #[position] span: Span },
    /// `for … = values do body end`, or with `in`. The body starts with [`Stmt::Iterate`].
    For { numeric: bool, values: Vec<Expr>, body: Block, #[position] span: Span },
    /// Gives the variables of a `for` loop their next values, or leaves the loop.
    Iterate { locals: Vec<Local>, #[position] span: Span },
    /// `repeat body`. The body ends with [`Stmt::Until`].
    Repeat { body: Block, #[position] span: Span },
    /// `until condition`
    Until { condition: Expr, #[position] span: Span },
    /// `return values`
    Return { values: Vec<Expr>, #[position] span: Span },
    /// `break`
    Break { #[position] span: Span },
    /// `goto label`
    Goto { label: String, #[position] span: Span },
    /// `::label::`
    Label { label: String, #[position] span: Span },
}

/// An expression.
#[derive(Node)]
#[rustfmt::skip]
pub enum Expr {
    /// `nil`, `true`, `false`, a number or a string, as it is written.
    Literal { text: String, #[position] span: Span },
    /// A variable, or `...`.
    Variable { name: Name, #[position] span: Span },
    /// `table.field`
    Field { table: Box<Expr>, field: String, #[position] span: Span },
    /// `table[key]`
    Index { table: Box<Expr>, key: Box<Expr>, #[position] span: Span },
    /// `callee(arguments)`
    Call { callee: Box<Expr>, arguments: Vec<Expr>, #[position] span: Span },
    /// `object:method`, the callee of a method call.
    Method { object: Box<Expr>, method: String, #[position] span: Span },
    /// `function() end`
    Function { function: Function, #[position] span: Span },
    /// `{ entries }`
    Table { entries: Vec<Entry>, #[position] span: Span },
    /// `operator operand`
    Unary { operator: String, operand: Box<Expr>, #[position] span: Span },
    /// `left operator right`
    Binary { left: Box<Expr>, operator: String, right: Box<Expr>, #[position] span: Span },
    /// `(inner)`
    Paren { inner: Box<Expr>, #[position] span: Span },
}

/// A part of a table constructor.
#[derive(Node)]
#[rustfmt::skip]
pub enum Entry {
    /// `value`
    Item { value: Expr, #[position] span: Span },
    /// `field = value`
    Field { field: String, value: Expr, #[position] span: Span },
    /// `[key] = value`
    Index { key: Expr, value: Expr, #[position] span: Span },
}

/// The declaration of a local variable, a parameter or a loop variable.
#[derive(Node)]
pub struct Local {
    pub name: Name,
}

/// One occurrence of a variable's name, its declaration included.
#[derive(Node)]
pub struct Name {
    pub text: String,
    #[position]
    pub span: Span,
}
