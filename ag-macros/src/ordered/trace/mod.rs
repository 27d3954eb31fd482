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
mod plain;
mod pointers;
mod reads;
mod sketch;
mod value;
mod variables;
mod whole;

pub use body::Body;
pub use element::{Element, Offsets};
pub use needs::{Code, Doubt, Read, Source, Traced};
pub use overlap::{are_disjoint, is_within};
pub use pattern::{Matches, Site};

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Error, Ident, Pat, Result};

use super::catalog::{AttributeId, Definition, FieldId, Helper};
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
    /// The one that it gives.
    pub attribute: AttributeId,
    /// The list that `index` counts in.
    pub list: Option<FieldId>,
    /// Keeps its copies of helpers apart from those of other equations.
    pub number: usize,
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
    /// Whether it has looked at the variant or the fields, and so holds for this production only.
    is_specific: bool,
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
    pub fn trace(self, body: &mut Body) -> std::result::Result<Rc<Traced>, Vec<Error>> {
        let ty = self.site.catalog.productions[self.site.production].ty;
        let has_view =
            self.site.catalog.types[ty].node.is_enum && !self.definition.is_for_every_node();
        let mut facts = Facts::default();
        for _ in 0..MOST_PASSES {
            let arm = has_view.then(|| body.arm_at(self.site)).flatten();
            let key = (ty, arm.as_ref().map(|it| it.number));
            let may_be_common =
                self.list.is_none() && arm.as_ref().is_none_or(|it| it.bindings.is_empty());
            if may_be_common && let Some(traced) = body.common.get(&key) {
                return Ok(traced.clone());
            }
            let mut tracer = Tracer::new(self, facts);
            let code = tracer.equation(self, body, arm);
            if tracer.facts.have_grown() {
                facts = tracer.facts;
                continue;
            }
            if !tracer.refusals.is_empty() {
                return Err(tracer.refusals);
            }
            let traced = Rc::new(Traced {
                number: self.number,
                code,
                needs_view: tracer.needs_view,
                items: tracer.helpers.into_values().flatten().collect(),
                needs: tracer.needs,
            });
            if may_be_common && !tracer.is_specific {
                body.common.insert(key, traced.clone());
            }
            return Ok(traced);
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
            is_specific: false,
            readers: BTreeMap::new(),
            replaced: 0,
            helpers: BTreeMap::new(),
            refusals: Vec::new(),
        }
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
