//! An equation's body, parsed once for all the productions that it serves.

use proc_macro2::TokenStream;
use syn::{Block, Expr, ExprMatch, Pat, Result, Stmt};

use super::pattern::Site;
use crate::ordered::catalog::ProductionId;

pub struct Body {
    /// Without the arms, if it is one `match self.view()`.
    block: Block,
    /// Each with the variant at the head of its pattern.
    arms: Vec<(Option<ProductionId>, syn::Arm)>,
}

impl Body {
    pub fn parse(tokens: TokenStream, site: Site<'_>) -> Result<Self> {
        let variants = &site.catalog.types[site.this().ty].variants;
        let variant = |pat: &Pat| variants.get(&head(pat)?).copied();
        let mut block: Block = syn::parse2(tokens)?;
        let arms = view_match(&mut block).map(|it| std::mem::take(&mut it.arms));
        let arms = arms.into_iter().flatten().map(|it| (variant(&it.pat), it));
        Ok(Self {
            arms: arms.collect(),
            block,
        })
    }

    pub fn of_guard(guard: &Expr) -> Self {
        let stmts = vec![Stmt::Expr(guard.clone(), None)];
        Self {
            block: Block {
                brace_token: Default::default(),
                stmts,
            },
            arms: Vec::new(),
        }
    }

    /// A copy without the arms that are plainly for other variants. To copy them all would take
    /// time in the square of their number.
    pub(super) fn at(&self, site: Site<'_>) -> Block {
        let arms = (self.arms.iter()).filter(|it| it.0.is_none_or(|it| it == site.production));
        let mut block = self.block.clone();
        if let Some(it) = view_match(&mut block) {
            it.arms.extend(arms.map(|(_, arm)| arm.clone()));
        }
        block
    }
}

fn view_match(block: &mut Block) -> Option<&mut ExprMatch> {
    let [Stmt::Expr(Expr::Match(it), None)] = &mut block.stmts[..] else {
        return None;
    };
    is_own_view(&it.expr).then_some(it)
}

/// `self.view()`
pub fn is_own_view(expr: &Expr) -> bool {
    matches!(expr, Expr::MethodCall(call) if call.method == "view"
        && matches!(&*call.receiver, Expr::Path(it) if it.path.is_ident("self")))
}

fn head(pat: &Pat) -> Option<String> {
    let path = match pat {
        Pat::Path(it) => &it.path,
        Pat::TupleStruct(it) => &it.path,
        Pat::Struct(it) => &it.path,
        _ => return None,
    };
    Some(path.segments.last()?.ident.to_string())
}
