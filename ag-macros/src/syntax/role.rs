//! What a method's markers make of it.

use super::options::{Children, Strategy};
use super::value::{Shape, bare, item_of};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Pat, Path, Type, parse_quote_spanned};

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
    /// What takes the place of `==`.
    pub same: Option<Expr>,
    /// The chain whose value after a subtree this attribute gives.
    pub leaving: Option<Ident>,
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
    /// Gives the further trees that a root lists.
    pub over: Option<Expr>,
    pub strategy: Option<(Strategy, Span)>,
}

#[derive(Clone)]
pub struct HigherOrder {
    pub span: Span,
    /// The collections that the new nodes contribute to.
    pub contributes: Vec<Path>,
    /// The children that surveys leave out for them, and where that is written.
    pub instead_of: Option<(Children, Span)>,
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
    pub when: Option<Expr>,
    /// Present if the attribute is inherited.
    pub children: Option<Children>,
    /// The parameter that gets the child's place in its list.
    pub index: Option<Ident>,
    /// The parameter that gets the child itself.
    pub asker: Option<Ident>,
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
    /// Whether the body gives any number of items.
    pub each: bool,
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

    /// Whether it is `uncached`, and nothing else about it needs a stored value.
    pub fn stores_nothing(&self) -> bool {
        self.uncached.is_some()
            && self.by_ref.is_none()
            && self.circular.is_none()
            && !self.makes_nodes()
            && !self.has_layers()
    }

    /// Whether its value comes through decorators: those that are written, or that of `leaving`.
    pub fn has_layers(&self) -> bool {
        !self.decorators.is_empty() || self.leaving.is_some()
    }

    /// The place among its decorators of the one that makes it a chain, and whether that goes
    /// backward.
    pub fn chain(&self) -> Option<(usize, bool)> {
        self.decorators.iter().enumerate().find_map(|(depth, it)| {
            let name = &it.function.path.segments.last()?.ident;
            (name == "chain" || name == "chain_backward").then(|| (depth, name != "chain"))
        })
    }

    /// The code in its markers that can use `self` and the parameters.
    pub fn options(&self) -> TokenStream {
        let arguments = self.decorators.iter().flat_map(|it| &it.arguments);
        let on_a_cycle = self.circular.as_ref().map(|it| &it.value);
        quote!(#on_a_cycle #(#arguments)*)
    }
}

impl Collection {
    /// The type of an item, where it is written: in `item = ...`, or in a `value` that is a
    /// container with handles in it.
    pub fn item_type(&self, value: &Type) -> Option<Type> {
        let implied = || item_of(value).filter(|_| !Shape::of(value).is_plain());
        self.item.clone().or_else(implied)
    }
}

impl Contribution {
    /// The type of an item, given that of the body. `None` if that does not show it.
    pub fn item_type(&self, body: &Type) -> Option<Type> {
        if !self.each {
            Some(body.clone())
        } else if Self::is_left_to_rustc(body) {
            Some(parse_quote_spanned!(body.span()=> <#body as ::core::iter::IntoIterator>::Item))
        } else {
            item_of(body)
        }
    }

    /// Whether the compiler can name the items of `body`. It could not show us handles in them.
    pub fn is_left_to_rustc(body: &Type) -> bool {
        Shape::of(body).is_plain() && !matches!(bare(body), Type::ImplTrait(_))
    }
}

impl Equation {
    /// The names in `child = ...`.
    pub fn named_children(&self) -> &[Ident] {
        self.children.as_ref().map_or(&[], Children::names)
    }
}
