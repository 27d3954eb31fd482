//! What an equation reads.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use syn::Ident;

use super::element::Element;
use crate::ordered::catalog::{AttributeId, FieldId};
use crate::ordered::names;

/// An attribute of the node or of one of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub child: Option<FieldId>,
    pub attribute: AttributeId,
}

impl Source {
    /// Its name in a traced body. Unless the child is a single one, that is a function of the place.
    pub fn parameter(self) -> Ident {
        match self.child {
            Some(field) => names::hidden(format_args!("read_{}_of_{field}", self.attribute)),
            None => names::hidden(format_args!("read_{}", self.attribute)),
        }
    }
}

pub struct Read {
    pub source: Source,
    pub element: Element,
    pub span: Span,
    /// Present if the read is only assumed.
    pub doubt: Option<Doubt>,
}

/// What an expression, of which this is the text, leaves open.
pub enum Doubt {
    WhichNode(Rc<str>),
    WhichElement(Rc<str>),
}

/// For each source, whether one run reads it more than once.
pub type Uses = BTreeMap<Source, bool>;

/// An equation, as the evaluator runs it.
pub struct Traced {
    /// That of the equation which was traced.
    pub number: usize,
    pub code: Code,
    /// Whether the code uses the node's view.
    pub needs_view: bool,
    /// The copies of helpers that it calls.
    pub items: TokenStream,
    pub needs: Needs,
}

pub enum Code {
    /// The value is that of another attribute, of the same type.
    Copy(Source),
    /// With variables for the reads.
    Statements(TokenStream),
}

/// What a body needs.
#[derive(Default)]
pub struct Needs {
    pub reads: Vec<Read>,
    pub(super) uses: Uses,
    /// The children that a handle is compared with, to tell where it is.
    pub children: BTreeSet<FieldId>,
}

impl Needs {
    pub fn sources(&self) -> impl Iterator<Item = Source> {
        self.uses.keys().copied()
    }

    pub fn reads_once(&self, source: Source) -> bool {
        self.uses.get(&source) == Some(&false)
    }

    pub(super) fn add(&mut self, read: Read, repeats: bool) {
        self.count(read.source, repeats);
        self.reads.push(read);
    }

    pub(super) fn count(&mut self, source: Source, repeats: bool) {
        let entry = self.uses.entry(source);
        entry.and_modify(|it| *it = true).or_insert(repeats);
    }
}
