//! Finds unused local variables in Java, on the tree of `tree-sitter-java`. It declares eight of that
//! grammar's kinds, and has no conversion code.

use ag_runtime::bridge::{FromSyntax, SyntaxError, check_node_types};
use ag_runtime::prelude::*;
use std::ops::Range;

#[derive(Node, FromSyntax)]
#[syntax(kind = "program")]
struct File {
    code: Vec<Code>,
    #[position]
    errors: Vec<SyntaxError>,
}

/// Classes, loops, operators and all the rest are looked through.
#[derive(Node, FromSyntax)]
enum Code {
    #[syntax(kind = ["block", "constructor_body"])]
    Block(Vec<Code>),
    #[syntax(kind = "local_variable_declaration")]
    Locals(#[syntax(field = "declarator")] Vec<Local>),
    /// The `name` of a call is no variable, so no field takes it.
    #[syntax(kind = "method_invocation")]
    Call {
        #[syntax(field)]
        object: Vec<Code>,
        #[syntax(field)]
        arguments: Vec<Code>,
    },
    #[syntax(kind = "field_access")]
    Access(#[syntax(field = "object")] Vec<Code>),
    Use(Use),
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "variable_declarator")]
struct Local {
    #[syntax(field)]
    name: String,
    #[syntax(field)]
    value: Vec<Code>,
    #[position]
    #[syntax(field = "name")]
    bytes: Range<usize>,
}

#[derive(Node, FromSyntax)]
#[syntax(kind = "identifier")]
struct Use {
    name: String,
}

#[aspect]
trait Scope<'t> {
    #[inh]
    fn lookup(self, _name: &str) -> Option<LocalRef<'t>> {
        None
    }
}

#[aspect]
impl<'t> CodeRef<'t> {
    #[inh(on = CodeView::Block(code), child = code, index = place)]
    fn lookup(self, name: &str, place: usize) -> Option<LocalRef<'t>> {
        let mut so_far = code.iter().take(place + 1).rev();
        so_far
            .find_map(|it| it.declares(name))
            .or_else(|| self.lookup(name))
    }

    fn declares(self, name: &str) -> Option<LocalRef<'t>> {
        let CodeView::Locals(locals) = self.view() else {
            return None;
        };
        locals.iter().find(|local| local.name() == name)
    }
}

#[aspect]
impl<'t> UseRef<'t> {
    #[contributes(LocalRef::uses, to = self.lookup(self.name()))]
    fn as_use(self) -> UseRef<'t> {
        self
    }
}

#[aspect]
impl<'t> LocalRef<'t> {
    #[coll(op = Vec::push)]
    fn uses(self) -> Vec<UseRef<'t>>;

    #[contributes(FileRef::unused, when = self.uses().is_empty())]
    fn as_unused(self) -> LocalRef<'t> {
        self
    }
}

#[aspect]
impl<'t> FileRef<'t> {
    #[coll(op = Vec::push)]
    fn unused(self) -> Vec<LocalRef<'t>>;
}

fn unused(tree: &Tree<File>) -> Vec<(&str, usize)> {
    let locals = tree.root().unused().into_iter();
    locals.map(|it| (it.name(), it.bytes().start)).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    check_node_types::<File>(tree_sitter_java::NODE_TYPES)?;

    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into())?;
    let mut parse = |text| {
        let parsed = parser.parse(text, None).expect("the parser has a language");
        File::from_tree_sitter(parsed.root_node(), text)
    };

    let text = "class A { void f() { int size = 1, n = 2; while (n > 0) list.size(); } }";
    let mut tree = Tree::incremental(parse(text)?);
    assert_eq!(unused(&tree), [("size", 25)]);

    // Half-typed code still has its attributes.
    let text = "class A { void f() { int size = 1, n = 2; list.add(size) } }";
    tree.update(parse(text)?);
    assert_eq!(unused(&tree), [("n", 35)]);
    assert_eq!(tree.root().errors()[0].to_string(), "missing `;`");
    Ok(())
}
