//! The options for typed languages, on public items.

use ag_runtime::decorators::chain;
use ag_runtime::prelude::*;
use std::collections::{BTreeSet, HashMap};

/// Has a body.
#[derive(Debug, Node)]
pub struct Method {
    name: String,
    body: Vec<Lambda>,
}

/// Has a body too, and a handle with a name of its own.
#[derive(Debug, Node)]
#[node(handle = Closure, ord)]
pub struct Lambda {
    name: String,
    body: Vec<Lambda>,
}

/// Holds handles.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Value)]
pub enum Type<'t> {
    /// Holds nothing.
    Unit,
    /// Holds a handle, and others of its kind.
    Function {
        /// Where it is written.
        code: AnyRef<'t>,
        /// Those of its body.
        parts: Vec<Self>,
    },
}

/// Given from above.
#[aspect]
pub trait Callers<'t> {
    /// The names of the parent and of the child on the way.
    #[inh(uncached)]
    fn way(self) -> Option<(&'t str, &'t str)> {
        None
    }
}

/// For both types.
#[aspect(extends = [MethodRef, Closure])]
pub trait Callable<'t> {
    /// A derived value.
    #[syn_attr]
    fn ty(self) -> Type<'t> {
        let (code, parts) = (self.any(), self.body().iter().map(Closure::ty).collect());
        Type::Function { code, parts }
    }

    #[eq(when = self.body().is_empty())]
    fn ty(self) -> Type<'t> {
        Type::Unit
    }

    /// A view.
    #[syn_attr(by_ref)]
    fn by_name(self) -> HashMap<String, Closure<'t>> {
        self.body()
            .iter()
            .map(|it| (it.name().into(), it))
            .collect()
    }

    #[inh(child = body, asker = child, when = !self.name().is_empty())]
    fn way(self, child: Closure<'t>) -> Option<(&'t str, &'t str)> {
        Some((self.name(), child.name()))
    }

    #[contributes(MethodRef::lambdas, each)]
    fn nested(self) -> impl Iterator<Item = Closure<'t>> {
        self.body().iter()
    }

    #[contributes(MethodRef::letters, each)]
    fn spelled(self) -> Vec<char> {
        self.name().chars().collect()
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    /// All that are in it.
    #[coll(op = BTreeSet::insert, by_ref)]
    pub fn lambdas(self) -> BTreeSet<Closure<'t>>;

    /// Those of the names that are left.
    #[coll(op = Vec::push, same = |left, right| left == right)]
    pub fn letters(self) -> Vec<char>;

    #[syn_attr]
    #[higher_order(contributes = Self::letters, instead_of = body)]
    fn emptied(self) -> Vec<Lambda> {
        Vec::new()
    }
}

#[aspect]
impl Closure<'_> {
    /// Its place among all lambdas.
    #[syn_attr]
    #[decorate(chain(0))]
    pub fn number(self) -> usize;

    #[eq]
    fn number(self) -> usize {
        self.number() + 1
    }

    /// The number after all that are in it.
    #[syn_attr(leaving = number)]
    pub fn next_number(self) -> usize;

    /// Those that name it.
    #[coll(op = Vec::push)]
    pub fn callers(self) -> Vec<usize>;

    #[contributes(Closure::callers, to = self.body())]
    fn as_caller(self) -> usize {
        self.number()
    }
}

#[test]
fn values() {
    let lambda = |name: &str, body| Lambda {
        name: name.into(),
        body,
    };
    let body = vec![lambda("outer", vec![lambda("inner", vec![])])];
    let tree = Tree::new(Method {
        name: "m".into(),
        body,
    });
    let outer = tree.root().by_name().get("outer").unwrap();
    let inner = outer.by_name().get("inner").unwrap();

    let (code, parts) = (outer.any(), vec![Type::Unit]);
    assert_eq!(outer.ty(), Type::Function { code, parts });
    assert_eq!(inner.way(), Some(("outer", "inner")));
    assert!(tree.root().lambdas().iter().eq([outer, inner]));
    assert_eq!(tree.root().letters(), ['m']);
    assert_eq!((outer.next_number(), inner.callers()), (2, vec![0]));
}
