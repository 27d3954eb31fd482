//! Copy rules: a node with no value of its own takes another's.

use super::Decorated;
use crate::{AnyRef, NodeRef};

/// A node with no `#[eq]` takes its parent's value. Such a root takes the body's.
///
/// Unlike an inherited equation, an `#[eq]` also holds for its own node.
///
/// ```
/// use ag_runtime::{decorators::down, prelude::*};
///
/// #[derive(Node)]
/// enum Text {
///     Word,
///     Bold(Box<Text>),
///     Coloured(char, Box<Text>),
/// }
///
/// #[aspect]
/// trait Style<'t> {
///     #[syn_attr]
///     #[decorate(down)]
///     fn colour(self) -> char {
///         'k'
///     }
/// }
///
/// #[aspect]
/// impl TextRef<'_> {
///     #[eq(on = TextView::Coloured(colour, _))]
///     fn colour(self) -> char {
///         colour
///     }
/// }
///
/// let tree = Tree::new(Text::Bold(Text::Coloured('r', Text::Word.into()).into()));
/// assert_eq!(String::from_iter(tree.all::<Text>().map(TextRef::colour)), "krr");
/// ```
#[inline]
pub fn down<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>) -> V {
    if !attribute.is_defined(node)
        && let Some(parent) = node.parent()
    {
        attribute.at(parent)
    } else {
        attribute.inner(node)
    }
}

/// A node with no value takes the first that one of its children has.
///
/// An `#[eq]` has the last word: one that gives `None` hides all below its node.
///
/// ```
/// use ag_runtime::{decorators::up, prelude::*};
///
/// #[derive(Node)]
/// enum Stmt {
///     Return(i64),
///     Block(Vec<Stmt>),
///     Closure(Box<Stmt>),
/// }
///
/// #[aspect]
/// impl StmtRef<'_> {
///     #[syn_attr(open)]
///     #[decorate(up)]
///     fn result(self) -> Option<i64> {
///         None
///     }
///
///     #[eq(on = StmtView::Return(value))]
///     fn result(self) -> Option<i64> {
///         Some(value)
///     }
///
///     #[eq(on = StmtView::Closure(_))]
///     fn result(self) -> Option<i64> {
///         None
///     }
/// }
///
/// let closure = Stmt::Closure(Stmt::Return(1).into());
/// let tree = Tree::new(Stmt::Block(vec![closure, Stmt::Return(2), Stmt::Return(3)]));
/// assert_eq!(tree.root().result(), Some(2));
/// ```
#[inline]
pub fn up<'t, V>(attribute: Decorated<'_, 't, Option<V>>, node: AnyRef<'t>) -> Option<V> {
    match attribute.inner(node) {
        None if !attribute.is_defined(node) => node.children().find_map(|it| attribute.at(it)),
        own => own,
    }
}

/// Every node takes the value at the root.
///
/// ```
/// use ag_runtime::{decorators::at_root, prelude::*};
///
/// #[derive(Node)]
/// struct Section {
///     title: String,
///     sections: Vec<Section>,
/// }
///
/// #[aspect]
/// impl SectionRef<'_> {
///     #[syn_attr]
///     #[decorate(at_root)]
///     fn book(self) -> String {
///         self.title().to_uppercase()
///     }
/// }
///
/// let preface = Section { title: "Preface".into(), sections: vec![] };
/// let tree = Tree::new(Section { title: "Trees".into(), sections: vec![preface] });
/// assert_eq!(tree.root().sections().first().unwrap().book(), "TREES");
/// ```
#[inline]
pub fn at_root<'t, V>(attribute: Decorated<'_, 't, V>, node: AnyRef<'t>) -> V {
    match node.parent() {
        Some(parent) => attribute.at(parent),
        None => attribute.inner(node),
    }
}

/// Where the equations or the inner decorators give `None`, the node takes `fallback(node)`.
///
/// For a node that merely has no `#[eq]`, the declaration's body does the same.
///
/// ```
/// use ag_runtime::decorators::{default, up};
/// use ag_runtime::prelude::*;
///
/// #[derive(Node)]
/// struct Section {
///     title: Option<String>,
///     sections: Vec<Section>,
/// }
///
/// #[aspect]
/// impl SectionRef<'_> {
///     #[syn_attr]
///     #[decorate(default(|node| Some(format!("§{}", node.list_index()?))), up)]
///     fn label(self) -> Option<String> {
///         self.title().map(String::from)
///     }
/// }
///
/// let section = |title: Option<&str>, sections| Section { title: title.map(Into::into), sections };
/// let titled = section(None, vec![section(Some("Roots"), vec![])]);
/// let tree = Tree::new(section(None, vec![titled, section(None, vec![])]));
/// let labels: Vec<_> = tree.root().sections().iter().flat_map(SectionRef::label).collect();
/// assert_eq!(labels, ["Roots", "§1"]);
/// ```
#[inline]
pub fn default<'t, V>(
    attribute: Decorated<'_, 't, Option<V>>,
    node: AnyRef<'t>,
    fallback: impl FnOnce(AnyRef<'t>) -> Option<V>,
) -> Option<V> {
    attribute.inner(node).or_else(|| fallback(node))
}
