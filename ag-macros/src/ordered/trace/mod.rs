//! Reads an equation's body, for one production, to find the attributes that it reads.
//!
//! Every handle comes from `self`, so the tracer follows each from there. It knows a fixed set of
//! constructs, and a handle that reaches any other is an error: nothing is guessed. Each read is
//! replaced by a variable. Code that cannot run in this production is left as it is, so that the
//! body's types are still inferred in the same way.

mod adaptors;
mod control;
mod expr;
mod handles;
mod macros;
mod overlap;
mod pattern;
mod value;

pub use overlap::are_disjoint;
pub use pattern::{Matches, Site};
pub use value::{Element, Offsets};

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Block, Error, Ident, Pat, Result, parse_quote};

use super::catalog::{AttributeId, Definition, FieldId};
use super::names;
use pattern::Bindings;
use value::Value;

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
}

/// For each source, whether one run reads it more than once.
type Uses = BTreeMap<Source, bool>;

/// What a body needs.
#[derive(Default)]
pub struct Needs {
    pub reads: Vec<Read>,
    uses: Uses,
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

    fn add(&mut self, read: Read, repeats: bool) {
        self.count(read.source, repeats);
        self.reads.push(read);
    }

    fn count(&mut self, source: Source, repeats: bool) {
        let entry = self.uses.entry(source);
        entry.and_modify(|it| *it = true).or_insert(repeats);
    }
}

pub struct Tracer<'a> {
    site: Site<'a>,
    /// The list that `index` counts in.
    list: Option<FieldId>,
    needs: Needs,
    scope: Bindings,
    /// Whether this is the body of an attribute of every node, where `self` has no accessors.
    is_generic: bool,
    /// Whether the present code can run more than once.
    repeats: bool,
    /// What `return` has given in the innermost closure, if there is one.
    returned: Option<Value>,
}

impl<'a> Tracer<'a> {
    pub fn new(site: Site<'a>, list: Option<FieldId>) -> Self {
        Self {
            site,
            list,
            needs: Needs::default(),
            scope: Vec::new(),
            is_generic: false,
            repeats: false,
            returned: None,
        }
    }

    /// The body of `definition`, parsed as `body`, with variables for its reads.
    pub fn equation(
        mut self,
        definition: Definition<'_>,
        mut body: Block,
    ) -> Result<(Block, Needs)> {
        let Definition { aspect, method } = definition;
        self.is_generic = aspect.self_ty().is_none();
        if let Some(on) = definition.on() {
            self.bind(on, Value::View(self.site.this()))?;
        }
        let index = method.parameters.iter().find(|it| method.is_index(it));
        let mut prologue = None;
        if let Some(index) = index {
            let (pat, ty) = (&index.pat, &index.ty);
            let (value, variable) = match self.list {
                Some(_) => (
                    Value::Index(Offsets::ZERO),
                    names::index().to_token_stream(),
                ),
                None => (Value::Data, quote!(0)),
            };
            self.bind(pat, value)?;
            prologue = Some(parse_quote!(let #pat: #ty = #variable;));
        }
        self.body(&mut body)?;
        body.stmts.splice(..0, prologue);
        Ok((body, self.needs))
    }

    fn bind(&mut self, pat: &Pat, value: Value) -> Result<Matches> {
        self.site.bind(pat, value, &mut self.scope)
    }

    fn variable(&self, name: &Ident) -> Option<Value> {
        if name == "self" {
            return Some(Value::Node(self.site.this()));
        }
        let mut innermost_first = self.scope.iter().rev();
        let (_, value) = innermost_first.find(|(other, _)| other == name)?;
        Some(value.clone())
    }

    /// Traces code whose variables end with it.
    fn scoped<T>(&mut self, trace: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.scope.len();
        let result = trace(self);
        self.scope.truncate(outer);
        result
    }

    /// Traces code that can run more than once.
    fn repeated<T>(&mut self, trace: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.repeats, true);
        let result = trace(self);
        self.repeats = outer;
        result
    }

    /// Traces one of several branches, of which one runs. They are counted by [`Self::rejoin`].
    fn branch<T>(
        &mut self,
        branches: &mut Uses,
        trace: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let before = std::mem::take(&mut self.needs.uses);
        let result = trace(self);
        for (source, repeats) in std::mem::replace(&mut self.needs.uses, before) {
            *branches.entry(source).or_default() |= repeats;
        }
        result
    }

    fn rejoin(&mut self, branches: Uses) {
        for (source, repeats) in branches {
            self.needs.count(source, repeats);
        }
    }
}

/// Whether `on` matches at `site`, and the children that it binds.
pub fn match_view(site: Site<'_>, on: &Pat) -> Result<(Matches, Vec<(Ident, FieldId)>)> {
    let mut bindings = Vec::new();
    let matches = site.bind(on, Value::View(site.this()), &mut bindings)?;
    let children = bindings.into_iter().flat_map(|(name, value)| {
        let fields = value.children().into_iter();
        fields.map(move |field| (name.clone(), field))
    });
    Ok((matches, children.collect()))
}

/// Where a value leaves the tracer's sight.
#[derive(Clone, Copy)]
enum Exit {
    Argument,
    Assignment,
    Result,
    Other,
}

impl Exit {
    /// Refuses `value` if it holds a node.
    fn check(self, value: &Value, tokens: impl ToTokens) -> Result<()> {
        if !value.holds_nodes() {
            return Ok(());
        }
        let message = match self {
            Self::Argument => {
                "`#[ordered]` cannot see which attributes are read from a node that is passed to \
                 a function; pass the values that it needs, or make it an attribute of the node"
            }
            Self::Assignment => {
                "`#[ordered]` cannot follow a node through an assignment; \
                 bind it with `let`, or keep the values of its attributes instead"
            }
            Self::Result => {
                "`#[ordered]` cannot follow a node out of here; \
                 give the values of its attributes, or its `id()`, instead"
            }
            Self::Other => {
                "`#[ordered]` cannot follow a node through this expression; \
                 use the values of its attributes, or its `id()`, instead"
            }
        };
        Err(Error::new_spanned(tokens, message))
    }
}

/// A value that is `a` or `b`, where `tokens` gives `b`.
fn join(a: Value, b: Value, tokens: impl ToTokens) -> Result<Value> {
    let message = "`#[ordered]` cannot tell which node this is; \
                   read the attributes in each branch instead";
    a.join(b).ok_or_else(|| Error::new_spanned(tokens, message))
}
