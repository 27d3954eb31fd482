//! Reads an equation's body, for one production, to find the attributes that it reads.
//!
//! Every handle comes from `self`, so the tracer follows each from there. Through the constructs
//! that it knows, it keeps the exact shape of a [`Value`]. Any other makes the value vague: all that
//! went in may come out, and a read of it counts for every node that it might be.
//!
//! Each read is replaced by a variable. Code that cannot run in this production is left as it is, so
//! that the body's types are still inferred in the same way.

mod adaptors;
mod body;
mod calls;
mod closures;
mod control;
mod copies;
mod element;
mod expr;
mod facts;
mod handles;
mod helpers;
mod index;
mod join;
mod macros;
mod needs;
mod overlap;
mod pattern;
mod reads;
mod sketch;
mod value;
mod variables;

pub use body::Body;
pub use element::{Element, Offsets};
pub use needs::{Doubt, Read, Source};
pub use overlap::{are_disjoint, is_within};
pub use pattern::{Matches, Site};

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Block, Error, Ident, Pat, Result};

use super::catalog::{AttributeId, Definition, FieldId, Helper};
use super::names;
use crate::syntax::pattern::bindings;
use facts::Facts;
use needs::Needs;
use value::Value;
use variables::Variable;

/// Real equations settle in a few passes.
const MOST_PASSES: usize = 100;

/// One equation, for one production.
#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub site: Site<'a>,
    pub definition: Definition<'a>,
    /// The list that `index` counts in.
    pub list: Option<FieldId>,
    /// Keeps its copies of helpers apart from those of other equations.
    pub number: usize,
}

pub struct Traced {
    /// Statements, with variables for the reads.
    pub body: TokenStream,
    /// Whether they use the node's view.
    pub needs_view: bool,
    /// The copies of helpers that they call.
    pub items: TokenStream,
    pub needs: Needs,
}

/// One pass over an equation.
struct Tracer<'a> {
    site: Site<'a>,
    list: Option<FieldId>,
    number: usize,
    facts: Facts,
    frame: Frame,
    /// Whether the present code can run more than once.
    repeats: bool,
    needs: Needs,
    needs_view: bool,
    /// For each attribute that is read through a closure, the children that it may be asked for.
    readers: BTreeMap<AttributeId, BTreeSet<Option<FieldId>>>,
    /// How many reads and calls have been replaced.
    replaced: usize,
    /// By key, the helpers that this pass has reached, each with its copy if it needs one.
    helpers: BTreeMap<Rc<str>, Option<TokenStream>>,
    refusals: Vec<Error>,
}

/// The function that is being traced: the equation, or a helper.
struct Frame {
    key: Rc<str>,
    /// `None` in the equation.
    helper: Option<Rc<Helper>>,
    /// Whether `self` is any node, and so has no accessors.
    is_generic: bool,
    scope: Vec<Variable>,
    /// The functions that are declared in the enclosing blocks, and the libraries' names there.
    functions: Vec<Rc<Helper>>,
    imported: Vec<String>,
    /// The variables that the present statement has named so far, and their lenders.
    mentioned: Vec<String>,
    /// What the conditions around the present code say that `index` is at least.
    least_index: i64,
    /// What `return` has given in the innermost closure or function.
    returned: Value,
    /// What that has stored anywhere.
    stores: Value,
    /// What `break` has given in the innermost loop or labelled block.
    broken: Value,
}

impl Equation<'_> {
    /// `body` is the definition's, or its guard. A failure has all the refusals.
    pub fn trace(self, body: &Body) -> std::result::Result<Traced, Vec<Error>> {
        let mut facts = Facts::default();
        for _ in 0..MOST_PASSES {
            let mut tracer = Tracer::new(self, facts);
            let body = tracer.equation(self.definition, body.at(self.site));
            if tracer.facts.have_grown() {
                facts = tracer.facts;
            } else if tracer.refusals.is_empty() {
                return Ok(Traced {
                    body,
                    needs_view: tracer.needs_view,
                    items: tracer.helpers.into_values().flatten().collect(),
                    needs: tracer.needs,
                });
            } else {
                return Err(tracer.refusals);
            }
        }
        let message = "`#[ordered]` cannot follow nodes through this many calls and variables; \
                       make some steps of this equation attributes of their own";
        Err(vec![Error::new(self.definition.span(), message)])
    }
}

impl<'a> Tracer<'a> {
    fn new(equation: Equation<'a>, facts: Facts) -> Self {
        let is_generic = equation.definition.is_for_every_node();
        Self {
            site: equation.site,
            list: equation.list,
            number: equation.number,
            facts,
            frame: Frame::new(None, is_generic),
            repeats: false,
            needs: Needs::default(),
            needs_view: false,
            readers: BTreeMap::new(),
            replaced: 0,
            helpers: BTreeMap::new(),
            refusals: Vec::new(),
        }
    }

    fn equation(&mut self, definition: Definition<'_>, body: Block) -> TokenStream {
        let method = definition.method;
        self.declare("self".into(), Value::Node(self.site.this()));
        if let Some(on) = definition.on() {
            self.bind(on, Value::View(self.site.this()));
        }
        let index = method.parameters.iter().find(|it| method.is_index(it));
        let index = index.map(|index| {
            let (pat, ty) = (&index.pat, &index.ty);
            let (value, variable) = match self.list {
                Some(_) => (
                    Value::Index(Offsets::ZERO),
                    names::index().to_token_stream(),
                ),
                None => (Value::Data, quote!(0)),
            };
            self.bind(pat, value);
            quote!(let #pat: #ty = #variable;)
        });
        let body = self.body(body);
        let readers = self.define_readers(method.function.self_token());
        let on = definition.on().and_then(|on| self.unpack(on, &body));
        quote!(#on #index #readers #body)
    }

    /// A statement that matches the view with `pat`, unless `code` uses none of its variables.
    fn unpack(&mut self, pat: &Pat, code: &TokenStream) -> Option<TokenStream> {
        let variables = bindings(pat);
        let text = (!variables.is_empty()).then(|| code.to_string())?;
        let variables: Vec<_> = variables.iter().map(|it| it.unraw().to_string()).collect();
        if !words(&text).any(|word| variables.iter().any(|it| it == word)) {
            return None;
        }
        self.needs_view = true;
        let (view, support) = (names::view(), names::support(Span::call_site()));
        Some(quote!(let (#pat) = #view else { #support::unreachable() };))
    }

    /// Reports what cannot be ordered, and goes on as if it gave data.
    fn refuse(&mut self, tokens: impl ToTokens, message: impl Display) -> Value {
        self.refusals.push(Error::new_spanned(tokens, message));
        Value::Data
    }

    /// Traces code that can run more than once.
    fn repeated<T>(&mut self, trace: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.repeats, true);
        let result = trace(self);
        self.repeats = outer;
        result
    }
}

impl Frame {
    fn new(helper: Option<Rc<Helper>>, is_generic: bool) -> Self {
        Self {
            key: helper.as_ref().map_or("".into(), |it| it.key.clone()),
            helper,
            is_generic,
            scope: Vec::new(),
            functions: Vec::new(),
            imported: Vec::new(),
            mentioned: Vec::new(),
            least_index: 0,
            returned: Value::Never,
            stores: Value::Data,
            broken: Value::Never,
        }
    }
}

/// The names in `text`, also those in its strings, since a format string can use a variable.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_')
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
