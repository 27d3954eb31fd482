//! Finds what is unchanged in front of and behind the changes, by walking both subtrees in step.
//!
//! That is most of a file after a keystroke, and it needs neither hashes nor matching.

use crate::incremental::place::FieldOf;
use crate::incremental::surgery::Surgery;
use crate::tree::{Difference, FieldKind, NodeKey, Store};
use smallvec::SmallVec;

/// With fewer twins below a node, the old node may well be meant to go inside the new one, as in
/// `f(x, y)` and `f(x, f(x, y))`. Matching finds that out.
const ENOUGH_TWINS: usize = 32;

/// An old and a new node.
type Pair = [NodeKey; 2];

/// Two nodes in the same place that differ in nothing but positions.
struct Twin {
    pair: Pair,
    /// A bit for each field that the old node takes over, counted within the variant.
    taken: u32,
    /// Those of them that a reader can tell from the old values.
    seen: u32,
}

/// Everything outside one [`Gap`].
#[derive(Default)]
pub(super) struct Twins {
    /// In document order. The gap's parent and its ancestors are among these.
    before: Vec<Twin>,
    /// In reverse document order.
    behind: Vec<Twin>,
}

/// The children of one node between which all the changes lie.
pub(super) struct Gap {
    pub(super) parent: Pair,
    /// The old and the new ones, in document order.
    children: [Vec<NodeKey>; 2],
    /// How many of them are twins, at the start and at the end.
    leading: usize,
    trailing: usize,
}

impl Gap {
    fn new(store: &Store, parent: Pair) -> Self {
        let children = parent.map(|node| {
            let mut children = Vec::new();
            store.push_children(node, &mut children);
            children.reverse();
            children
        });
        Self {
            parent,
            children,
            leading: 0,
            trailing: 0,
        }
    }

    /// The old and the new children within the gap.
    pub(super) fn within(&self) -> [&[NodeKey]; 2] {
        (self.children.each_ref()).map(|it| &it[self.leading..it.len() - self.trailing])
    }

    /// The old children in front of the gap, and those behind it.
    pub(super) fn around(&self) -> [&[NodeKey]; 2] {
        let [old, _] = &self.children;
        [&old[..self.leading], &old[old.len() - self.trailing..]]
    }

    /// The children at one end of the gap, if both are in one field.
    fn end(&self, store: &Store, end: fn(&[NodeKey]) -> Option<&NodeKey>) -> Option<Pair> {
        let [old, new] = self.within();
        let pair = [*end(old)?, *end(new)?];
        let [old, new] = pair.map(|child| store.link(child).holder().map(|(_, field)| field));
        (old == new).then_some(pair)
    }
}

impl Twins {
    /// The narrowest gap between two subtrees, unless too little is around it.
    pub(super) fn around_gap(store: &Store, tops: Pair) -> Option<(Self, Gap)> {
        let mut twins = Self::default();
        let Err(mismatch) = walk(store, tops, &mut twins.before) else {
            let mut gap = Gap::new(store, tops);
            gap.leading = gap.children[0].len();
            twins.before[0].taken = 0;
            return Some((twins, gap));
        };
        let parent = |pair: &Pair| {
            let [old, new] = pair.map(|node| store.link(node).parent());
            Some([old?, new?]).filter(|_| *pair != tops)
        };
        let mut path = Vec::from_iter(std::iter::successors(Some(mismatch), parent));

        // Down the path, for as long as all that follows it has twins too.
        let (mut place, mut narrowest) = (0, None);
        while let Some(pair) = path.pop() {
            let (mut gap, behind) = (Gap::new(store, pair), twins.behind.len());
            let (next, end_of_before) = match path.last() {
                Some(next) => {
                    let leading = gap.children[0].iter().position(|&it| it == next[0]);
                    gap.leading = leading.expect("the path leads to a child");
                    let ahead = twins.before[place..].iter().position(|it| it.pair == *next);
                    (
                        Some(*next),
                        ahead.map_or(twins.before.len(), |it| place + it),
                    )
                }
                None if is_one_sort(store, pair) => {
                    let (taken, seen) = (0, 0);
                    twins.before.push(Twin { pair, taken, seen });
                    twins.take_leading(store, &mut gap);
                    (None, twins.before.len())
                }
                None => break,
            };
            twins.take_trailing(store, &mut gap, next);
            let is_last = gap.within()[0].len() != 1;
            if end_of_before - place + twins.behind.len() - behind > ENOUGH_TWINS {
                narrowest = Some((gap, place, end_of_before, twins.behind.len()));
            }
            if is_last {
                break;
            }
            place = end_of_before;
        }
        let (gap, place, end_of_before, end_of_behind) = narrowest?;
        twins.before.truncate(end_of_before);
        twins.behind.truncate(end_of_behind);
        // The fields of the gap's parent are compared along with the gap.
        twins.before[place].taken = 0;
        Some((twins, gap))
    }

    fn take_leading(&mut self, store: &Store, gap: &mut Gap) {
        while let Some(pair) = gap.end(store, <[_]>::first)
            && walk_or_forget(store, pair, &mut self.before).is_some()
        {
            gap.leading += 1;
        }
    }

    /// It stops at the children that are known to be `changed`.
    fn take_trailing(&mut self, store: &Store, gap: &mut Gap, changed: Option<Pair>) {
        while let Some(pair) = gap
            .end(store, <[_]>::last)
            .filter(|&it| Some(it) != changed)
            && let Some(added) = walk_or_forget(store, pair, &mut self.behind)
        {
            added.reverse();
            gap.trailing += 1;
        }
    }

    /// Gives the old nodes their new positions.
    pub(super) fn hand_over(&self, surgery: &mut Surgery<'_>) {
        for twin in (self.before.iter().chain(&self.behind)).filter(|twin| twin.taken != 0) {
            let ([node, new], mut taken) = (twin.pair, twin.taken);
            let first = surgery.store().variant(node).fields.start;
            while taken != 0 {
                let offset = taken.trailing_zeros();
                taken &= taken - 1;
                let number = first + offset as u16;
                surgery.store().swap_field(node, new, number);
                if twin.seen >> offset & 1 == 1 {
                    surgery.field_changed(FieldOf { node, number }, Difference::Seen);
                }
            }
        }
    }

    /// All the new nodes in reverse document order, given those `within` the gap in that order.
    pub(super) fn new_nodes_backward(
        &self,
        within: impl Iterator<Item = NodeKey>,
    ) -> impl Iterator<Item = NodeKey> {
        let new = |twin: &Twin| twin.pair[1];
        (self.behind.iter().map(new).chain(within)).chain(self.before.iter().rev().map(new))
    }
}

/// Gives the twins that it has added, if the subtrees are twins throughout. Otherwise it adds none.
fn walk_or_forget<'t>(
    store: &Store,
    tops: Pair,
    twins: &'t mut Vec<Twin>,
) -> Option<&'t mut [Twin]> {
    let start = twins.len();
    if walk(store, tops, twins).is_err() {
        twins.truncate(start);
        return None;
    }
    Some(&mut twins[start..])
}

/// Adds twins in document order, up to the first pair that are none.
fn walk(store: &Store, tops: Pair, twins: &mut Vec<Twin>) -> Result<(), Pair> {
    let mut pending = Pending::from_elem(tops, 1);
    while let Some(pair) = pending.pop() {
        twins.push(as_twin(store, pair, &mut pending).ok_or(pair)?);
    }
    Ok(())
}

type Pending = SmallVec<[Pair; 32]>;

fn is_one_sort(store: &Store, [old, new]: Pair) -> bool {
    old.kind() == new.kind() && store.variant_number(old) == store.variant_number(new)
}

/// Pushes the children so that they pop in document order.
fn as_twin(store: &Store, pair @ [old, new]: Pair, pending: &mut Pending) -> Option<Twin> {
    let (old_row, new_row) = (store.row(old), store.row(new));
    let (schema, variant) = (&store.node_type(old).schema, old_row.variant());
    if old.kind() != new.kind() || variant != new_row.variant() {
        return None;
    }
    let (numbers, mut taken, mut seen) = (&schema.variants[variant].fields, 0, 0);
    for number in numbers.clone().rev() {
        let kind = &schema.fields[usize::from(number)].kind;
        let (old, new) = (old_row.field(number)?, new_row.field(number)?);
        let bit = || 1_u32.checked_shl(u32::from(number - numbers.start));
        match (kind, kind.difference(old, new)) {
            (FieldKind::Nodes(..), Difference::None) => {
                let mut next = pending.len();
                old.scan(None, true, &mut |child| {
                    pending.push([child; 2]);
                    true
                });
                // With equal outlines, both fields have equally many children.
                new.scan(None, true, &mut |child| {
                    pending[next][1] = child;
                    next += 1;
                    true
                });
            }
            (FieldKind::Nodes(..), _) => return None,
            (_, Difference::None) => {}
            (_, Difference::Unseen) => taken |= bit()?,
            (FieldKind::Position(_), Difference::Seen) => {
                (taken, seen) = (taken | bit()?, seen | bit()?);
            }
            _ => return None,
        }
    }
    Some(Twin { pair, taken, seen })
}
