//! From the parser's tree to ours.

use super::cursor::{Cursor, Part, Token};
use crate::tree::*;
use emmylua_parser::{
    LuaSyntaxKind as Kind,
    LuaTokenKind::{TkAssign, TkColon, TkDo, TkDot, TkIn, TkUntil},
};

pub fn main(mut chunk: Cursor) -> Function {
    let locals = vec![implicit("...", 0..0)];
    let parameters = Stmt::Parameters { locals, span: 0..0 };
    Function { body: block(Some(parameters), chunk.try_node()), span: chunk.span }
}

/// The parser leaves out a block that is empty.
fn block(first: Option<Stmt>, node: Option<Cursor>) -> Block {
    let nodes = node.into_iter().flatten().filter_map(Part::into_node);
    let written = nodes.filter(|node| node.kind != Kind::EmptyStat).map(statement);
    Block { statements: first.into_iter().chain(written).collect() }
}

fn statement(mut node: Cursor) -> Stmt {
    let span = node.span.clone();
    match node.kind {
        Kind::LocalStat => Stmt::Local {
            locals: node.nodes_before(TkAssign).map(|mut name| local(name.name())).collect(),
            values: node.nodes().map(expression).collect(),
            span,
        },
        Kind::LocalFuncStat => Stmt::LocalFunction {
            local: local(node.node().name()),
            function: function(None, node.node()),
            span,
        },
        Kind::AssignStat => Stmt::Assign {
            targets: node.nodes_before(TkAssign).map(expression).collect(),
            values: node.nodes().map(expression).collect(),
            span,
        },
        Kind::FuncStat => function_statement(node),
        Kind::CallExprStat => Stmt::Call { call: expression(node.node()), span },
        Kind::DoStat => Stmt::Do { body: block(None, node.try_node()), span },
        Kind::IfStat => if_statement(node),
        Kind::WhileStat => Stmt::While {
            condition: expression(node.node()),
            body: block(None, node.try_node()),
            span,
        },
        Kind::ForStat | Kind::ForRangeStat => for_statement(node),
        Kind::RepeatStat => {
            let mut body = block(None, node.nodes_before(TkUntil).last());
            let condition = node.node();
            body.statements.push(Stmt::Until {
                span: condition.span.clone(),
                condition: expression(condition),
            });
            Stmt::Repeat { body, span }
        }
        Kind::ReturnStat => Stmt::Return { values: node.nodes().map(expression).collect(), span },
        Kind::BreakStat => Stmt::Break { span },
        Kind::GotoStat => Stmt::Goto { label: node.name().text.into(), span },
        Kind::LabelStat => Stmt::Label { label: node.name().text.into(), span },
        other => unreachable!("{other:?} is not a statement of Lua 5.4"),
    }
}

/// `function a:b() end` is `a.b = function(self) end`.
fn function_statement(mut node: Cursor) -> Stmt {
    let (name, closure) = (node.node(), node.node());
    let (target, receiver) = match expression(name.clone()) {
        Expr::Method { object, method, span } => (
            Expr::Field { table: object, field: method, span },
            Some(implicit("self", name.clone().token().span)),
        ),
        target => (target, None),
    };
    let value =
        Expr::Function { span: closure.span.clone(), function: function(receiver, closure) };
    Stmt::Assign { targets: vec![target], values: vec![value], span: node.span }
}

fn if_statement(mut node: Cursor) -> Stmt {
    let condition = expression(node.node());
    let (blocks, mut clauses): (Vec<_>, Vec<_>) = node.nodes().partition(|n| n.kind == Kind::Block);
    let last = clauses.pop_if(|clause| clause.kind == Kind::ElseClauseStat);
    let mut otherwise = last.map(|mut clause| block(None, clause.try_node()));
    let count = clauses.len();
    if count > 0 {
        let elseif = |(mut clause, number): (Cursor, usize)| Stmt::If {
            elseif: true,
            condition: expression(clause.node()),
            body: block(None, clause.try_node()),
            otherwise: otherwise.take_if(|_| number == count),
            span: clause.span.start..node.span.end,
        };
        otherwise = Some(Block { statements: clauses.into_iter().zip(1..).map(elseif).collect() });
    }
    let body = block(None, blocks.into_iter().next());
    Stmt::If { elseif: false, condition, body, otherwise, span: node.span }
}

fn for_statement(mut node: Cursor) -> Stmt {
    let numeric = node.kind == Kind::ForStat;
    let head = node.before(if numeric { TkAssign } else { TkIn });
    let names: Vec<_> = head.filter_map(Part::into_token).filter(Token::is_name).collect();
    let iterate = Stmt::Iterate {
        span: names[0].span.start..names[names.len() - 1].span.end,
        locals: names.into_iter().map(local).collect(),
    };
    Stmt::For {
        numeric,
        values: node.nodes_before(TkDo).map(expression).collect(),
        body: block(Some(iterate), node.try_node()),
        span: node.span,
    }
}

fn function(receiver: Option<Local>, mut node: Cursor) -> Function {
    let mut list = node.node();
    let named = list.nodes().map(|mut parameter| local(parameter.name()));
    let locals = receiver.into_iter().chain(named).collect();
    let parameters = Stmt::Parameters { locals, span: list.span };
    Function { body: block(Some(parameters), node.try_node()), span: node.span }
}

fn expression(mut node: Cursor) -> Expr {
    let span = node.span.clone();
    let operand = |node: &mut Cursor| Box::new(expression(node.node()));
    match node.kind {
        Kind::NameExpr | Kind::LiteralExpr => match node.token() {
            token if token.is_name() => Expr::Variable { name: name(token), span },
            token => Expr::Literal { text: token.text.into(), span },
        },
        Kind::IndexExpr => {
            let table = operand(&mut node);
            match node.token().kind {
                TkDot => Expr::Field { table, field: node.name().text.into(), span },
                TkColon => Expr::Method { object: table, method: node.name().text.into(), span },
                _ => Expr::Index { table, key: operand(&mut node), span },
            }
        }
        Kind::CallExpr
        | Kind::AssertCallExpr
        | Kind::ErrorCallExpr
        | Kind::RequireCallExpr
        | Kind::SetmetatableCallExpr
        | Kind::TypeCallExpr => Expr::Call {
            callee: operand(&mut node),
            arguments: node.node().nodes().map(expression).collect(),
            span,
        },
        Kind::ClosureExpr => Expr::Function { function: function(None, node), span },
        Kind::TableEmptyExpr | Kind::TableArrayExpr | Kind::TableObjectExpr => {
            Expr::Table { entries: node.nodes().map(entry).collect(), span }
        }
        Kind::UnaryExpr => {
            Expr::Unary { operator: node.token().text.into(), operand: operand(&mut node), span }
        }
        Kind::BinaryExpr => Expr::Binary {
            left: operand(&mut node),
            operator: node.token().text.into(),
            right: operand(&mut node),
            span,
        },
        Kind::ParenExpr => Expr::Paren { inner: operand(&mut node), span },
        other => unreachable!("{other:?} is not an expression of Lua 5.4"),
    }
}

fn entry(mut node: Cursor) -> Entry {
    let span = node.span.clone();
    if node.kind == Kind::TableFieldValue {
        return Entry::Item { value: expression(node.node()), span };
    }
    match node.token() {
        field if field.is_name() => {
            Entry::Field { field: field.text.into(), value: expression(node.node()), span }
        }
        _ => Entry::Index { key: expression(node.node()), value: expression(node.node()), span },
    }
}

fn local(token: Token) -> Local {
    Local { name: name(token) }
}

/// A parameter that is not written out.
fn implicit(text: &str, span: Span) -> Local {
    Local { name: Name { text: text.into(), span } }
}

fn name(token: Token) -> Name {
    Name { text: token.text.into(), span: token.span }
}
