//! What a method's markers make of it.

use super::options::{Children, Strategy};
use proc_macro2::Span;
use syn::{Expr, Ident, Pat, Path, Type};

/// The part that a marked method plays.
#[derive(Clone)]
pub enum Role {
    /// `#[syn_attr]`, `#[inh]`, `#[coll]` or `#[forward]`: a new attribute.
    Declaration(Box<Declaration>),
    /// `#[inh(child = ...)]`, `#[eq]` or `#[refine]`: for the attribute of the same name.
    Equation(Box<Equation>),
    /// One for each `#[contributes]`.
    Contributions(Vec<Contribution>),
    /// `#[rewrite]`
    Rewrite { on: Option<Box<Pat>> },
}

#[derive(Clone)]
pub struct Declaration {
    pub kind: Kind,
    pub by_ref: Option<Span>,
    pub uncached: Option<Span>,
    /// `#[circular(bottom = ...)]`
    pub bottom: Option<Expr>,
    pub higher_order: Option<HigherOrder>,
    /// Outermost first.
    pub decorators: Vec<Decorator>,
}

#[derive(Clone)]
pub enum Kind {
    /// It is `open` if it says so, has no body or stands in a trait.
    Synthesized {
        open: bool,
    },
    Inherited,
    Collection(Box<Collection>),
    Forward {
        on: Option<Box<Pat>>,
    },
}

#[derive(Clone)]
pub struct Collection {
    pub op: Expr,
    pub item: Option<Type>,
    pub root: Option<Type>,
    pub strategy: Option<(Strategy, Span)>,
}

#[derive(Clone)]
pub struct HigherOrder {
    pub span: Span,
    /// The collections that the new nodes contribute to.
    pub contributes: Vec<Path>,
}

/// `path`, or `path(arguments...)`.
#[derive(Clone)]
pub struct Decorator {
    pub function: syn::ExprPath,
    pub arguments: Vec<Expr>,
}

#[derive(Clone)]
pub struct Equation {
    pub on: Option<Pat>,
    /// Present if the attribute is inherited.
    pub children: Option<Children>,
    /// The parameter that gets the child's place in its list.
    pub index: Option<Ident>,
    /// The layer, if this is a `#[refine]`.
    pub refines: Option<i32>,
}

#[derive(Clone)]
pub struct Contribution {
    /// `XRef::attribute`
    pub collection: Path,
    pub on: Option<Pat>,
    pub to: Option<Expr>,
    pub when: Option<Expr>,
}
