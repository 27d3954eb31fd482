//! Expressions as messages quote them.

use quote::ToTokens;
use syn::Expr;
use syn::punctuated::Punctuated;

/// The outline of `expr`. Closures, blocks and reads that have been replaced are left out.
pub fn sketch(expr: &Expr) -> String {
    let text = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace(' ', "");
    let list = |all: &Punctuated<Expr, _>| all.iter().map(sketch).collect::<Vec<_>>().join(", ");
    match expr {
        Expr::Path(_) | Expr::Lit(_) => text(expr),
        Expr::MethodCall(it) => {
            format!("{}.{}({})", sketch(&it.receiver), it.method, list(&it.args))
        }
        Expr::Call(it) => format!("{}({})", sketch(&it.func), list(&it.args)),
        Expr::Binary(it) => format!(
            "{} {} {}",
            sketch(&it.left),
            text(&it.op),
            sketch(&it.right)
        ),
        Expr::Field(it) => format!("{}.{}", sketch(&it.base), text(&it.member)),
        Expr::Index(it) => format!("{}[{}]", sketch(&it.expr), sketch(&it.index)),
        Expr::Array(it) => format!("[{}]", list(&it.elems)),
        Expr::Tuple(it) => format!("({})", list(&it.elems)),
        Expr::Paren(it) => format!("({})", sketch(&it.expr)),
        Expr::Reference(it) => format!("&{}", sketch(&it.expr)),
        Expr::Try(it) => format!("{}?", sketch(&it.expr)),
        Expr::Group(it) => sketch(&it.expr),
        Expr::Struct(it) => format!("{} {{ .. }}", text(&it.path)),
        Expr::Macro(it) => format!("{}!(..)", text(&it.mac.path)),
        Expr::If(it) => format!("if {} {{ .. }}", sketch(&it.cond)),
        Expr::Match(it) => format!("match {} {{ .. }}", sketch(&it.expr)),
        _ => "..".into(),
    }
}
