//! A tree as a picture, with attributes as labels and edges.

use super::attribute::{find, misfit};
use super::dot::{self, Dot};
use super::field::fields;
use super::value::Value;
use crate::error::{Error, ErrorKind, catch};
use crate::eval::AnyRef;
use crate::grammar::Grammar;
use crate::node::NodeRef;
use rustc_hash::FxHashMap;
use std::fmt;

/// Writes a subtree in Graphviz's language.
///
/// Each name is that of a field, or of an attribute without parameters, and applies to the nodes
/// that have it. Strings appear without quotes.
///
/// ```
/// use ag_runtime::{inspect::Graph, prelude::*};
///
/// #[derive(Node)]
/// struct Task {
///     hours: u32,
///     parts: Vec<Task>,
/// }
///
/// #[aspect]
/// impl<'t> TaskRef<'t> {
///     #[syn_attr]
///     fn longest_part(self) -> Option<TaskRef<'t>> {
///         self.parts().iter().max_by_key(|part| part.hours())
///     }
/// }
///
/// # fn main() -> Result<(), ag_runtime::Error> {
/// let tree = Tree::new(Task { hours: 1, parts: vec![Task { hours: 2, parts: vec![] }] });
/// let dot = Graph::new(tree.root()).label("hours").edges("longest_part").to_dot()?;
/// assert!(dot.contains(r#"n0 -> n1 [label="longest_part""#));
/// # Ok(())
/// # }
/// ```
#[must_use]
pub struct Graph<'t> {
    top: AnyRef<'t>,
    is_drawn: Box<dyn Fn(AnyRef<'t>) -> bool + 't>,
    shows_tree: bool,
    title: Option<String>,
    labels: Vec<String>,
    edges: Vec<String>,
    arrows: Vec<[String; 3]>,
}

impl<'t> Graph<'t> {
    /// `top` and all nodes below it, each with a line to its parent.
    pub fn new(top: impl NodeRef<'t>) -> Self {
        Self {
            top: top.any(),
            is_drawn: Box::new(|_| true),
            shows_tree: true,
            title: None,
            labels: Vec::new(),
            edges: Vec::new(),
            arrows: Vec::new(),
        }
    }

    /// Draws only the nodes that pass, and those that edges lead to. Each hangs under the nearest
    /// of them that is above it.
    pub fn only(self, is_drawn: impl Fn(AnyRef<'t>) -> bool + 't) -> Self {
        let is_drawn = Box::new(is_drawn);
        Self { is_drawn, ..self }
    }

    /// Leaves out the lines from parents to children.
    pub fn without_tree(mut self) -> Self {
        self.shows_tree = false;
        self
    }

    /// Heads each node with this value, in place of its type and number.
    pub fn title(mut self, name: &str) -> Self {
        self.title = Some(name.into());
        self
    }

    /// Adds the line `name = value` to each node.
    pub fn label(mut self, name: &str) -> Self {
        self.labels.push(name.into());
        self
    }

    /// Draws an arrow from each node to every node that this value refers to.
    pub fn edges(mut self, name: &str) -> Self {
        self.edges.push(name.into());
        self
    }

    /// For nodes that stand for edges, drawn or not: an arrow from what `source` refers to, to
    /// what `target` refers to, labelled with `label`.
    pub fn arrows(mut self, source: &str, target: &str, label: &str) -> Self {
        self.arrows.push([source, target, label].map(str::to_owned));
        self
    }

    /// Evaluates what was chosen, and writes the graph.
    ///
    /// # Errors
    /// [`Reflection`](ErrorKind::Reflection) for a name that no node type has, and what
    /// [`catch`](crate::catch) gives for an evaluation. A missing equation is no error: it is
    /// shown as `no equation`, and leads to no edge.
    pub fn to_dot(&self) -> Result<String, Error> {
        let names = self.title.iter().chain(&self.labels).chain(&self.edges);
        (names.chain(self.arrows.iter().flatten())).try_for_each(|name| check(name))?;
        catch(|| self.draw())?
    }

    fn draw(&self) -> Result<String, Error> {
        let mut sheet = Sheet {
            dot: Dot::new(!self.shows_tree),
            numbers: FxHashMap::default(),
        };
        let mut nodes = Vec::new();
        let mut pending = vec![(self.top, None)];
        while let Some((node, mut above)) = pending.pop() {
            let is_drawn = (self.is_drawn)(node);
            if is_drawn {
                let number = self.vertex(&mut sheet, node, "")?;
                if let Some(parent) = above.replace(number).filter(|_| self.shows_tree) {
                    sheet.dot.edge(parent, number, &[], "arrowhead=none");
                }
            }
            nodes.push((node, is_drawn));
            pending.extend(node.children().rev().map(|child| (child, above)));
        }
        for (node, is_drawn) in nodes {
            for name in self.edges.iter().filter(|_| is_drawn) {
                self.connect(&mut sheet, node, &references(node, name)?, name)?;
            }
            for [source, target, label] in &self.arrows {
                for source in references(node, source)? {
                    let label = value(node, label)?;
                    let label = label.as_ref().map_or("", Value::unquoted);
                    self.connect(&mut sheet, source, &references(node, target)?, label)?;
                }
            }
        }
        Ok(sheet.dot.finish())
    }

    fn connect(
        &self,
        sheet: &mut Sheet<'t>,
        source: AnyRef<'t>,
        targets: &[AnyRef<'t>],
        label: &str,
    ) -> Result<(), Error> {
        for &target in targets {
            let from = self.vertex(sheet, source, dot::MUTED)?;
            let to = self.vertex(sheet, target, dot::MUTED)?;
            // The tree alone decides the ranks, but for nodes that are outside it.
            let is_free = self.shows_tree && (self.is_drawn)(target) && !target.key.is_grafted();
            let style = format!("{}, constraint={}", dot::REFERENCE, !is_free);
            sheet.dot.edge(from, to, &[label.into()], &style);
        }
        Ok(())
    }

    /// The node's number; draws it in this style if it is new.
    fn vertex(&self, sheet: &mut Sheet<'t>, node: AnyRef<'t>, style: &str) -> Result<usize, Error> {
        if let Some(&number) = sheet.numbers.get(&node) {
            return Ok(number);
        }
        let title = (self.title.as_ref()).map_or(Ok(None), |name| value(node, name))?;
        let mut lines = vec![title.map_or_else(|| format!("{node:?}"), |it| it.unquoted().into())];
        for name in &self.labels {
            lines.extend(value(node, name)?.map(|it| format!("{name} = {}", it.unquoted())));
        }
        let number = sheet.numbers.len();
        sheet.numbers.insert(node, number);
        sheet.dot.vertex(number, &lines, style);
        Ok(number)
    }
}

struct Sheet<'t> {
    dot: Dot,
    numbers: FxHashMap<AnyRef<'t>, usize>,
}

/// A misspelt name would otherwise just draw nothing.
fn check(name: &str) -> Result<(), Error> {
    let grammar = Grammar::get();
    let mut fields = grammar.catalog.types.iter().flat_map(|it| it.schema.fields);
    let is_known = fields.any(|field| field.name == name)
        || grammar.attributes.iter().any(|it| it.site.name == name);
    let unknown = || misfit(format!("no node has a field or an attribute `{name}`"));
    is_known.then_some(()).ok_or_else(unknown)
}

fn value(node: AnyRef<'_>, name: &str) -> Result<Option<Value>, Error> {
    if let Some(field) = fields(node).iter().find(|field| field.name() == name) {
        return Ok(Some(field.value()));
    }
    match find(node, name)?.map(|it| it.evaluate(&[])).transpose() {
        Err(error) if error.kind() == ErrorKind::MissingEquation => {
            Ok(Some(Value::word("no equation".into())))
        }
        result => result,
    }
}

fn references<'t>(node: AnyRef<'t>, name: &str) -> Result<Vec<AnyRef<'t>>, Error> {
    let value = value(node, name)?;
    let ids = value.iter().flat_map(Value::references);
    Ok(ids.map(|id| node.at(id)).collect())
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Graph").field("top", &self.top)).finish_non_exhaustive()
    }
}
