//! Parsing with tree-sitter, and loading its tree through the library's bridge.

use super::repair::repaired;
use crate::syntax::{ClassDeclaration, ClassKind, Flags, Origin, Package, Span, Unit};
use ag_runtime::bridge::{FromSyntax, SyntaxError};
use std::{cell::RefCell, ops::Range};
use tree_sitter::{Node, Parser};

/// How many levels a syntax tree may have. Each operator of `a + b + …` is one.
const DEEPEST: usize = 10_000;

pub(crate) struct SyntaxProblem {
    pub span: Span,
    pub message: String,
}

pub(crate) struct Parsed {
    pub unit: Unit,
    pub problems: Vec<SyntaxProblem>,
}

#[derive(FromSyntax)]
#[syntax(kind = "program")]
struct Errors(Vec<SyntaxError>);

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new({
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_java::LANGUAGE.into()).expect("the grammar fits the parser's version");
        parser
    });
}

/// `file_stem` is the class that the file is taken to declare, if it is too malformed to tell.
pub(crate) fn parse(text: &str, file_stem: &str) -> Parsed {
    let tree_of = |text: &str| PARSER.with_borrow_mut(|it| it.parse(text, None));
    let Some(tree) = u32::try_from(text.len()).ok().and_then(|_| tree_of(text)) else {
        return malformed(
            Unit::default(),
            file_stem,
            vec![problem(0..0, "the file is larger than 4 GiB")],
        );
    };
    let repaired =
        too_deep(tree.root_node()).is_none().then(|| repaired(text, tree.root_node())).flatten();
    match repaired.and_then(|text| Some((tree_of(&text)?, text))) {
        Some((tree, text)) => load(tree.root_node(), &text, file_stem),
        None => load(tree.root_node(), text, file_stem),
    }
}

fn load(root: Node<'_>, text: &str, file_stem: &str) -> Parsed {
    let only_package = || {
        let declaration =
            root.children(&mut root.walk()).find(|it| it.kind() == "package_declaration");
        Unit {
            package: declaration.and_then(|it| Package::from_tree_sitter(it, text).ok()),
            ..Unit::default()
        }
    };
    if let Some(node) = too_deep(root) {
        return malformed(
            only_package(),
            file_stem,
            vec![problem(
                node.byte_range(),
                &format!("the syntax is nested more than {DEEPEST} levels deep"),
            )],
        );
    }
    let mut problems = Vec::new();
    if root.has_error() {
        let errors = Errors::from_tree_sitter(root, text).map(|it| it.0).unwrap_or_default();
        problems.extend(errors.iter().map(|it| problem(it.range.clone(), &it.to_string())));
    }
    let is_stray = |it: &Node<'_>| {
        it.is_named()
            && !it.is_extra()
            && (!it.kind().ends_with("_declaration")
                || matches!(it.kind(), "method_declaration" | "local_variable_declaration"))
    };
    if problems.is_empty()
        && let Some(stray) = root.children(&mut root.walk()).find(is_stray)
    {
        problems.push(problem(stray.byte_range(), "a class or an interface is expected"));
    }
    match Unit::from_tree_sitter(root, text) {
        Ok(unit) if problems.is_empty() => Parsed { unit, problems },
        Ok(unit) => malformed(unit, file_stem, problems),
        Err(_) if !problems.is_empty() => malformed(only_package(), file_stem, problems),
        Err(error) => malformed(
            only_package(),
            file_stem,
            vec![problem(0..0, &format!("the file uses syntax that is not Java 17: {error}"))],
        ),
    }
}

fn problem(bytes: Range<usize>, message: &str) -> SyntaxProblem {
    SyntaxProblem { span: bytes.start as u32..bytes.end as u32, message: message.into() }
}

fn malformed(mut unit: Unit, file_stem: &str, problems: Vec<SyntaxProblem>) -> Parsed {
    if !unit.classes.iter().any(|it| it.name.symbol == file_stem) {
        unit.classes.push(ClassDeclaration::new(Flags::PUBLIC, ClassKind::Class, file_stem));
    }
    Parsed { unit: Unit { origin: Origin::MalformedSource, ..unit }, problems }
}

/// It enters only the subtrees that have enough nodes to be too deep.
fn too_deep(root: Node<'_>) -> Option<Node<'_>> {
    let mut pending = vec![(root, 0)];
    while let Some((node, depth)) = pending.pop() {
        if depth > DEEPEST {
            return Some(node);
        }
        if depth + node.descendant_count() > DEEPEST {
            pending.extend(node.children(&mut node.walk()).map(|it| (it, depth + 1)));
        }
    }
    None
}

impl Parsed {
    pub fn unreadable(file_stem: &str, cause: &std::io::Error) -> Self {
        malformed(
            Unit::default(),
            file_stem,
            vec![problem(0..0, &format!("cannot read the file: {cause}"))],
        )
    }
}
