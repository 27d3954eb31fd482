//! An equation's body, parsed once for all the productions that it serves.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Group;
use quote::ToTokens;
use syn::{Block, Expr, ExprMatch, Pat, Result, Stmt};

use super::needs::Traced;
use super::pattern::{Bindings, Matches, Site};
use super::plain;
use super::value::Value;
use crate::ordered::catalog::{ProductionId, TypeId};

pub struct Body {
    /// Without the arms, if it is one `match self.view()`.
    block: Block,
    /// Each with the variant at the head of its pattern.
    arms: Vec<(Option<ProductionId>, syn::Arm)>,
    /// The traces that serve more than one production: by type, and by arm if only one can run.
    pub(super) common: HashMap<(TypeId, Option<usize>), Rc<Traced>>,
}

/// The arm of `match self.view()` that runs for every node of a production.
pub(super) struct Arm<'b> {
    /// Its place among the arms.
    pub(super) number: usize,
    pub(super) pat: &'b Pat,
    pub(super) bindings: Bindings,
    pub(super) body: &'b Expr,
}

impl Body {
    pub fn parse(braces: Option<&Group>, site: Site<'_>) -> Result<Self> {
        let variants = &site.catalog.types[site.this().ty].variants;
        let variant = |pat: &Pat| variants.get(&head(pat)?).copied();
        let plain = braces.and_then(plain::block);
        let mut block = plain.map_or_else(|| syn::parse2(braces.to_token_stream()), Ok)?;
        let arms = view_match(&mut block).map(|it| std::mem::take(&mut it.arms));
        let arms = arms.into_iter().flatten().map(|it| (variant(&it.pat), it));
        Ok(Self {
            arms: arms.collect(),
            block,
            common: HashMap::new(),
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
            common: HashMap::new(),
        }
    }

    /// All of it, if it has no statements and no arms.
    pub(super) fn expression(&self) -> Option<&Expr> {
        match &self.block.stmts[..] {
            [Stmt::Expr(expr, None)] if self.arms.is_empty() => Some(expr),
            _ => None,
        }
    }

    pub(super) fn arm_at(&self, site: Site<'_>) -> Option<Arm<'_>> {
        for (number, (variant, arm)) in self.arms.iter().enumerate() {
            if variant.is_some_and(|it| it != site.production) {
                continue;
            }
            let (pat, is_guarded) = match &arm.pat {
                Pat::Guard(it) => (&*it.pat, true),
                pat => (pat, false),
            };
            let mut bindings = Bindings::new();
            match site
                .bind(pat, Value::View(site.this()), &mut bindings)
                .ok()?
            {
                Matches::Never => {}
                // An arm with an attribute may have a `#[cfg]` that removes it.
                Matches::Always if !is_guarded && arm.attrs.is_empty() => {
                    let body = &arm.body;
                    return Some(Arm {
                        number,
                        pat,
                        bindings,
                        body,
                    });
                }
                _ => return None,
            }
        }
        None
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
fn is_own_view(expr: &Expr) -> bool {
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
