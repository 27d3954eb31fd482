//! The conversion that a user would write without the bridge, by the names of kinds and fields.

use super::syntax::*;
use std::ops::Range;
use tree_sitter::Node;

pub struct ByHand<'a>(pub &'a str);

pub fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children(&mut node.walk()).collect()
}

fn field<'a>(node: Node<'a>, name: &str) -> Node<'a> {
    node.child_by_field_name(name).unwrap()
}

/// The range of each error, and the kind of each missing node.
pub fn errors(node: Node<'_>) -> Vec<(Range<usize>, Option<String>)> {
    let missing = node.is_missing().then(|| node.kind().to_owned());
    let own = (node.is_error() || node.is_missing()).then(|| (node.byte_range(), missing));
    own.into_iter()
        .chain(children(node).into_iter().flat_map(errors))
        .collect()
}

impl ByHand<'_> {
    fn text(&self, node: Node<'_>) -> String {
        self.0[node.byte_range()].to_owned()
    }

    fn name(&self, node: Node<'_>) -> Name {
        Name {
            text: self.text(node),
            bytes: node.byte_range(),
        }
    }

    pub fn statements(&self, node: Node<'_>) -> Vec<Stmt> {
        let named = children(node).into_iter().filter(Node::is_named);
        named.map(|it| self.statement(it)).collect()
    }

    fn statement(&self, node: Node<'_>) -> Stmt {
        match node.kind() {
            "method_declaration" => Stmt::Method(self.method(node)),
            "expression_statement" => Stmt::Expr(self.operand(node).unwrap()),
            "if_statement" => Stmt::If {
                condition: self.operand(field(node, "condition")).unwrap(),
                then: Box::new(self.statement(field(node, "consequence"))),
                otherwise: (node.child_by_field_name("alternative"))
                    .map(|it| Box::new(self.statement(it))),
            },
            "return_statement" => Stmt::Return(self.operand(node)),
            "line_comment" | "block_comment" => Stmt::Comment(self.text(node)),
            "method_invocation" => Stmt::Loose(self.call(node)),
            _ => Stmt::Other(self.statements(node)),
        }
    }

    fn method(&self, node: Node<'_>) -> Method {
        let lists = children(node)
            .into_iter()
            .filter(|it| it.kind() == "modifiers");
        let modifiers = lists.flat_map(children).filter_map(|it| match it.kind() {
            "static" => Some(Modifier::Static),
            "public" | "private" => Some(Modifier::Access),
            _ => None,
        });
        Method {
            modifiers: modifiers.collect(),
            name: self.name(field(node, "name")),
            body: (node.child_by_field_name("body"))
                .map_or_else(Vec::new, |it| self.statements(it)),
        }
    }

    /// The one expression in `node`, or else its first error.
    fn operand(&self, node: Node<'_>) -> Option<Expr> {
        let all = children(node);
        let regular = all
            .iter()
            .find(|it| it.is_named() && !it.is_extra() && !it.is_error());
        regular
            .or(all.iter().find(|it| it.is_error()))
            .map(|&it| self.expression(it))
    }

    fn expressions(&self, node: Node<'_>) -> Vec<Expr> {
        let parts = children(node).into_iter();
        let parts = parts.filter(|it| it.is_named() && !it.kind().ends_with("_comment"));
        parts.map(|it| self.expression(it)).collect()
    }

    fn expression(&self, node: Node<'_>) -> Expr {
        match node.kind() {
            "identifier" => Expr::Name(self.name(node)),
            "method_invocation" => Expr::Call(Box::new(self.call(node))),
            "binary_expression" => Expr::Binary {
                left: Box::new(self.expression(field(node, "left"))),
                operator: self.text(field(node, "operator")),
                right: Box::new(self.expression(field(node, "right"))),
            },
            kind => Expr::Other {
                kind: kind.into(),
                parts: self.expressions(node),
            },
        }
    }

    fn call(&self, node: Node<'_>) -> Call {
        Call {
            object: node
                .child_by_field_name("object")
                .map(|it| self.expression(it)),
            name: self.name(field(node, "name")),
            arguments: self.expressions(field(node, "arguments")),
        }
    }
}
