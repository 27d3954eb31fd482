//! What a method's markers make of it.

use super::options::{Children, Strategy};
use super::value::{Shape, bare};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Expr, GenericArgument, Ident, Pat, Path, PathArguments, Type};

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
    pub input: Option<Span>,
    pub circular: Option<Circular>,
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

/// `#[circular(bottom = value)]` or `#[circular(recover = value)]`
#[derive(Clone)]
pub struct Circular {
    pub value: Expr,
    /// Whether `value` is the result on a cycle, and not where iteration starts.
    pub recovers: bool,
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

impl Role {
    /// The `on` patterns of all its markers.
    pub fn patterns(&self) -> Vec<&Pat> {
        match self {
            Self::Declaration(it) => it.forwards_on().into_iter().collect(),
            Self::Equation(it) => it.on.iter().collect(),
            Self::Contributions(all) => all.iter().filter_map(|it| it.on.as_ref()).collect(),
            Self::Rewrite { on } => on.as_deref().into_iter().collect(),
        }
    }
}

impl Declaration {
    /// Whether the value is new nodes.
    pub fn makes_nodes(&self) -> bool {
        self.higher_order.is_some() || matches!(self.kind, Kind::Forward { .. })
    }

    /// The pattern of `#[forward(on = ...)]`.
    pub fn forwards_on(&self) -> Option<&Pat> {
        match &self.kind {
            Kind::Forward { on } => on.as_deref(),
            _ => None,
        }
    }

    /// The code in its markers that can use `self` and the parameters.
    pub fn options(&self) -> TokenStream {
        let arguments = self.decorators.iter().flat_map(|it| &it.arguments);
        let on_a_cycle = self.circular.as_ref().map(|it| &it.value);
        quote!(#on_a_cycle #(#arguments)*)
    }
}

impl Collection {
    /// The type of an item, where it is written: in `item = ...`, or in a `value` that is a `Vec`
    /// or an `Option` with handles in it.
    pub fn item_type<'a>(&'a self, value: &'a Type) -> Option<&'a Type> {
        if self.item.is_some() || !matches!(Shape::of(value), Shape::Vec(_) | Shape::Option(_)) {
            return self.item.as_ref();
        }
        if let Type::Path(container) = bare(value)
            && let PathArguments::AngleBracketed(inside) =
                &container.path.segments.last()?.arguments
            && let Some(GenericArgument::Type(item)) = inside.args.first()
        {
            return Some(item);
        }
        None
    }
}

impl Equation {
    /// The names in `child = ...`.
    pub fn named_children(&self) -> &[Ident] {
        match &self.children {
            Some(Children::Named(names)) => names,
            _ => &[],
        }
    }
}
