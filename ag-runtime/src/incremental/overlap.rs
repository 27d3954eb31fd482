//! Whether the changes of one edit get in each other's way.

use super::change::{Action, Change, Spot};
use super::place::FieldOf;
use crate::error::{Error, ErrorKind};
use crate::tree::{NodeKey, Store};
use rustc_hash::FxHashMap;

/// What an edit does to a node. The numbers are those of changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Stays,
    Dropped(usize),
    /// An update decides.
    Updated(usize),
    /// It would be below itself.
    Circular,
}

pub(super) struct Overlaps<'e> {
    store: &'e Store,
    changes: &'e [Change],
    /// The nodes whose place a change takes over.
    displaced: FxHashMap<NodeKey, usize>,
    /// The nodes that move, with their changes and their new fields.
    moved: FxHashMap<NodeKey, (usize, Option<FieldOf>)>,
    set: FxHashMap<FieldOf, usize>,
    fates: FxHashMap<NodeKey, Fate>,
}

impl<'e> Overlaps<'e> {
    /// Refuses changes that overlap. All their ids must be those of loaded nodes.
    pub(super) fn check(store: &'e Store, changes: &'e [Change]) -> Result<Self, Error> {
        let mut overlaps = Self {
            store,
            changes,
            displaced: FxHashMap::default(),
            moved: FxHashMap::default(),
            set: FxHashMap::default(),
            fates: FxHashMap::default(),
        };
        // Spares the commonest edit the walk to the root.
        if matches!(changes, [only] if only.moved().is_none()) {
            return Ok(overlaps);
        }
        (0..changes.len()).try_for_each(|number| overlaps.enter(number))?;
        (0..changes.len()).try_for_each(|number| overlaps.check_site(number))?;
        Ok(overlaps)
    }

    pub(super) fn is_moved(&self, node: NodeKey) -> bool {
        self.moved.contains_key(&node)
    }

    fn enter(&mut self, number: usize) -> Result<(), Error> {
        let change = &self.changes[number];
        let (target, site) = (change.target.key(), site(self.store, change));
        let rival = match change.action {
            Action::Put(Spot::Over, _)
            | Action::Move(Spot::Over, _)
            | Action::Update(_)
            | Action::Remove => self.displaced.insert(target, number),
            Action::Set(..) => site.and_then(|field| self.set.insert(field, number)),
            Action::Put(..) | Action::Move(..) => None,
        };
        let other_move =
            (change.moved()).and_then(|id| self.moved.insert(id.key(), (number, site)));
        match rival.or(other_move.map(|(other, _)| other)) {
            Some(other) => Err(self.overlap(number, other)),
            None => Ok(()),
        }
    }

    fn check_site(&mut self, number: usize) -> Result<(), Error> {
        let change = &self.changes[number];
        let fate = match change.action {
            Action::Set(..) => self.fate(change.target.key()),
            _ => self.fate_within(site(self.store, change)),
        };
        match fate {
            Fate::Stays => {}
            Fate::Dropped(other) | Fate::Updated(other) => return Err(self.overlap(number, other)),
            Fate::Circular => {
                let reason = "the edit moves a subtree into itself";
                return Err(change.refusal(self.store, ErrorKind::Edit, reason));
            }
        }
        let Some(node) = change.moved().map(|id| id.key()) else {
            return Ok(());
        };
        // A node may leave a subtree that is dropped, and may make way for another that moves.
        let displacer = self.displaced.get(&node).copied();
        let rival = match self.fate_within(FieldOf::holding(self.store, node)) {
            Fate::Updated(other) => Some(other),
            _ => displacer.filter(|&other| self.changes[other].moved().is_none()),
        };
        rival.map_or(Ok(()), |other| Err(self.overlap(number, other)))
    }

    /// The fate of whatever stays in this field, or at the root.
    pub(super) fn fate_within(&mut self, field: Option<FieldOf>) -> Fate {
        match field.map(|field| (field.node, self.set.get(&field))) {
            None => Fate::Stays,
            Some((_, Some(&number))) => Fate::Dropped(number),
            Some((node, None)) => self.fate(node),
        }
    }

    /// Climbs the tree as it will be, to the root or to the first change that takes a node away.
    fn fate(&mut self, mut node: NodeKey) -> Fate {
        let mut path = Vec::new();
        let fate = loop {
            if let Some(&fate) = self.fates.get(&node) {
                break fate;
            }
            // This is what a climb finds if it comes round to here again.
            self.fates.insert(node, Fate::Circular);
            path.push(node);
            let field = match (self.moved.get(&node), self.displaced.get(&node)) {
                (Some(&(_, field)), _) => field,
                (None, Some(&number)) => match self.changes[number].action {
                    Action::Update(_) => break Fate::Updated(number),
                    _ => break Fate::Dropped(number),
                },
                (None, None) => FieldOf::holding(self.store, node),
            };
            let Some(field) = field else {
                break Fate::Stays;
            };
            if let Some(&number) = self.set.get(&field) {
                break Fate::Dropped(number);
            }
            node = field.node;
        };
        self.fates.extend(path.into_iter().map(|node| (node, fate)));
        fate
    }

    fn overlap(&self, number: usize, other: usize) -> Error {
        let reason = format!(
            "it overlaps with {} in the same edit\n\
             help: drop one of them, or make them in two edits",
            self.changes[other].describe(self.store)
        );
        self.changes[number].refusal(self.store, ErrorKind::Edit, &reason)
    }
}

/// The field that a change alters. `None` if it alters which node is the root.
pub(super) fn site(store: &Store, change: &Change) -> Option<FieldOf> {
    let node = change.target.key();
    match change.action {
        Action::Set(number, _)
        | Action::Put(Spot::In { field: number, .. }, _)
        | Action::Move(Spot::In { field: number, .. }, _) => Some(FieldOf { node, number }),
        _ => FieldOf::holding(store, node),
    }
}
