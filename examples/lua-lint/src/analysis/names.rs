//! Which local each name means, and all the names that mean each local.

use super::Context;
use crate::tree::*;
use ag_runtime::prelude::*;
use rustc_hash::FxHashMap;

/// How a local was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    /// By `local`.
    Variable,
    /// As a function's parameter.
    Parameter,
    /// By `for`.
    LoopVariable,
}

/// Lua's rules of visibility.
#[aspect]
pub trait Scopes<'t> {
    /// The local that `name` means here, or `None` for a global.
    #[inh(uncached)]
    fn lookup(self, _name: &str) -> Option<LocalRef<'t>> {
        None
    }
}

#[aspect]
impl<'t> BlockRef<'t> {
    /// A statement sees what the statements before it declare.
    #[inh(child = statements, index = position)]
    fn lookup(self, position: usize, name: &str) -> Option<LocalRef<'t>> {
        let namesakes = self.locals_named(name);
        let visible = &namesakes[..namesakes.partition_point(|&(at, _)| at < position)];
        match visible.last() {
            Some(&(_, local)) => Some(self.at(local)),
            None => self.lookup(name),
        }
    }

    /// This block's locals by name, in order, each with the position of its statement.
    #[syn_attr(by_ref)]
    fn locals(self) -> FxHashMap<String, Vec<(usize, Id<Local>)>> {
        let mut locals = FxHashMap::<_, Vec<_>>::default();
        for (position, statement) in self.statements().iter().enumerate() {
            for local in statement.declares() {
                let name = local.name().text().to_owned();
                locals.entry(name).or_default().push((position, local.id()));
            }
        }
        locals
    }

    fn locals_named(self, name: &str) -> &'t [(usize, Id<Local>)] {
        self.locals().get(name).map_or(&[], Vec::as_slice)
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    /// A local function sees itself.
    #[inh(on = StmtView::LocalFunction { local, function, .. }, child = function)]
    fn lookup(self, name: &str) -> Option<LocalRef<'t>> {
        if local.name().text() == name { Some(local) } else { self.lookup(name) }
    }

    /// The locals that this statement adds to its block.
    pub fn declares(self) -> impl Iterator<Item = LocalRef<'t>> {
        let (one, many) = match self.view() {
            StmtView::LocalFunction { local, .. } => (Some(local), None),
            StmtView::Local { locals, .. }
            | StmtView::Parameters { locals, .. }
            | StmtView::Iterate { locals, .. } => (None, Some(locals)),
            _ => (None, None),
        };
        one.into_iter().chain(many.into_iter().flatten())
    }
}

#[aspect]
impl<'t> NameRef<'t> {
    /// The local that this name means or declares, or `None` for a global.
    #[syn_attr]
    pub fn local(self) -> Option<LocalRef<'t>> {
        self.declares().or_else(|| self.statement()?.lookup(self.text()))
    }

    /// The local, if this is the name in its declaration.
    pub fn declares(self) -> Option<LocalRef<'t>> {
        self.parent()?.cast::<Local>()
    }

    /// Whether this name means a local of an outer function.
    pub fn is_captured(self) -> bool {
        self.local().is_some_and(|local| local.owner() != self.owner())
    }

    #[contributes(LocalRef::mentions, to = self.local())]
    fn as_mention(self) -> NameRef<'t> {
        self
    }
}

#[aspect]
impl<'t> LocalRef<'t> {
    /// Every name that means this local, in the order of the text. The first is its own.
    #[coll(op = Vec::push, root = File, by_ref)]
    pub fn mentions(self) -> Vec<NameRef<'t>>;

    /// The local that this one's name meant until here.
    #[syn_attr]
    pub fn hides(self) -> Option<LocalRef<'t>> {
        let name = self.name().text();
        let earlier = self.statement()?.declares().take_while(|&other| other != self);
        let twin = earlier.filter(|other| other.name().text() == name).last();
        twin.or_else(|| self.lookup(name))
    }

    /// How this local was declared.
    pub fn kind(self) -> LocalKind {
        match self.statement().map(StmtRef::view) {
            Some(StmtView::Parameters { .. }) => LocalKind::Parameter,
            Some(StmtView::Iterate { .. }) => LocalKind::LoopVariable,
            _ => LocalKind::Variable,
        }
    }
}
