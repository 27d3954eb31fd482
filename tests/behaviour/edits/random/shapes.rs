//! Random edits, fitting or not, to every shape of field, against a rebuilding of the plain tree.

use crate::support::cases;
use ag_runtime::prelude::*;
use fastrand::Rng;
use std::collections::BTreeMap;

#[derive(Node, Clone, Debug, PartialEq)]
struct Item {
    tag: u32,
    body: Option<Box<Body>>,
    list: Vec<Item>,
}

#[derive(Node, Clone, Debug, PartialEq)]
enum Body {
    Required(Item),
    Optional(Option<Item>),
    Rows(Vec<Vec<Item>>),
    Holes(Vec<Option<Item>>),
}

fn tag_near(node: AnyRef<'_>) -> Option<u32> {
    node.cast::<Item>().map(ItemRef::tag)
}

/// Each way to navigate is an attribute of its own, so that none hides what another forgets to read.
#[aspect]
impl ItemRef<'_> {
    #[syn_attr]
    fn seen(self, way: u8) -> Vec<Option<u32>> {
        match way {
            0 => self.ancestors().map(tag_near).collect(),
            1 => self.descendants().map(tag_near).collect(),
            2 => self.children().map(tag_near).collect(),
            3 => self.prev_sibling().into_iter().map(tag_near).collect(),
            4 => self.next_sibling().into_iter().map(tag_near).collect(),
            5 => vec![self.list_index().map(|index| index as u32)],
            6 => vec![self.enclosing::<Item>().map(ItemRef::tag)],
            _ => self.list().iter().map(|item| Some(item.tag())).collect(),
        }
    }

    #[syn_attr]
    fn copy(self) -> Item {
        self.to_node()
    }
}

/// Items go by their tags, which are unique.
#[derive(Clone, Debug)]
enum Source {
    New(Item),
    Moved(u32),
}

#[derive(Clone, Debug)]
enum Action {
    Over(Source),
    Before(Source),
    After(Source),
    Into(usize, Source),
    Update(Item),
    Remove,
    SetList(Vec<Item>),
}

struct Maker<'r> {
    rng: &'r mut Rng,
    tags: u32,
}

impl Maker<'_> {
    fn item(&mut self, depth: u32) -> Item {
        self.tags += 1;
        let tag = self.tags;
        let body = (depth > 0 && self.rng.bool()).then(|| match self.rng.u8(..4) {
            0 => Body::Required(self.item(depth - 1)),
            1 => Body::Optional(self.items(depth).pop()),
            2 => Body::Rows(vec![self.items(depth), self.items(depth)]),
            _ => Body::Holes(vec![self.items(depth).pop(), self.items(depth).pop()]),
        });
        Item {
            tag,
            body: body.map(Box::new),
            list: self.items(depth),
        }
    }

    fn items(&mut self, depth: u32) -> Vec<Item> {
        let len = if depth == 0 { 0 } else { self.rng.usize(..4) };
        (0..len).map(|_| self.item(depth - 1)).collect()
    }

    fn action(&mut self, tags: &[u32]) -> Action {
        let source = match self.rng.bool() {
            true => Source::New(self.item(1)),
            false => Source::Moved(*self.rng.choice(tags).unwrap()),
        };
        match self.rng.u8(..10) {
            0 | 1 => Action::Over(source),
            2 | 3 => Action::Before(source),
            4 => Action::After(source),
            5 | 6 => Action::Into(self.rng.usize(..2), source),
            7 => Action::Update(self.item(2)),
            8 => Action::Remove,
            _ => Action::SetList(self.items(2)),
        }
    }
}

impl Item {
    fn all(&self) -> Vec<&Item> {
        let inner: Vec<&Item> = match self.body.as_deref() {
            None => vec![],
            Some(Body::Required(item)) => vec![item],
            Some(Body::Optional(item)) => item.iter().collect(),
            Some(Body::Rows(rows)) => rows.iter().flatten().collect(),
            Some(Body::Holes(holes)) => holes.iter().flatten().collect(),
        };
        let below = inner.into_iter().chain(&self.list).flat_map(Item::all);
        [self].into_iter().chain(below).collect()
    }
}

impl Action {
    fn moved(&self) -> Option<u32> {
        match self {
            Self::Over(Source::Moved(tag))
            | Self::Before(Source::Moved(tag))
            | Self::After(Source::Moved(tag))
            | Self::Into(_, Source::Moved(tag)) => Some(*tag),
            _ => None,
        }
    }
}

/// Builds the edited tree from the root, and uses each change up where it meets it. All methods
/// give `None` if the edit does not fit.
struct Oracle<'o> {
    items: BTreeMap<u32, &'o Item>,
    moved: Vec<u32>,
    changes: Vec<(u32, Action)>,
}

impl Oracle<'_> {
    fn apply(root: &Item, changes: &[(u32, Action)]) -> Option<Item> {
        let items: BTreeMap<_, _> = root
            .all()
            .into_iter()
            .map(|item| (item.tag, item))
            .collect();
        let moved: Vec<u32> = changes
            .iter()
            .filter_map(|(_, action)| action.moved())
            .collect();
        for &tag in &moved {
            let forbids = |(target, action): &(u32, Action)| match action {
                Action::Update(_) => items[target].all().iter().any(|item| item.tag == tag),
                Action::Remove | Action::Over(Source::New(_)) => *target == tag,
                _ => false,
            };
            if changes.iter().any(forbids) || moved.iter().filter(|&&it| it == tag).count() > 1 {
                return None;
            }
        }
        let mut oracle = Oracle {
            items,
            moved,
            changes: changes.to_vec(),
        };
        let root = oracle.occupant(root)??;
        oracle.changes.is_empty().then_some(root)
    }

    fn take(&mut self, tag: u32, wanted: impl Fn(&Action) -> bool) -> Option<Action> {
        let index = self
            .changes
            .iter()
            .position(|(target, it)| *target == tag && wanted(it))?;
        Some(self.changes.remove(index).1)
    }

    fn arrival(&mut self, source: Source) -> Option<Item> {
        match source {
            Source::New(item) => Some(item),
            Source::Moved(tag) => self.rebuild(self.items[&tag]),
        }
    }

    fn insertions(
        &mut self,
        tag: u32,
        list: &mut Vec<Item>,
        at: impl Fn(&Action) -> bool,
    ) -> Option<()> {
        while let Some(Action::Before(source) | Action::After(source) | Action::Into(_, source)) =
            self.take(tag, &at)
        {
            list.push(self.arrival(source)?);
        }
        Some(())
    }

    fn occupant(&mut self, old: &Item) -> Option<Option<Item>> {
        let displaces =
            |it: &Action| matches!(it, Action::Over(_) | Action::Update(_) | Action::Remove);
        match self.take(old.tag, displaces) {
            Some(Action::Over(source)) => self.arrival(source).map(Some),
            Some(Action::Update(item)) => Some(Some(item)),
            None if !self.moved.contains(&old.tag) => self.rebuild(old).map(Some),
            _ => Some(None),
        }
    }

    fn optional(&mut self, old: &Option<Item>) -> Option<Option<Item>> {
        old.as_ref().map_or(Some(None), |old| self.occupant(old))
    }

    /// No item has the tag 0, which stands for a list that has no name.
    fn list(&mut self, owner: u32, old: &[Item]) -> Option<Vec<Item>> {
        let mut list = Vec::new();
        for index in 0..=old.len() {
            self.insertions(
                owner,
                &mut list,
                |it| matches!(it, Action::Into(at, _) if *at == index),
            )?;
            if let Some(item) = old.get(index) {
                self.insertions(item.tag, &mut list, |it| matches!(it, Action::Before(_)))?;
                list.extend(self.occupant(item)?);
                self.insertions(item.tag, &mut list, |it| matches!(it, Action::After(_)))?;
            }
        }
        Some(list)
    }

    fn rebuild(&mut self, old: &Item) -> Option<Item> {
        let body = match old.body.as_deref() {
            None => None,
            Some(Body::Required(item)) => Some(Body::Required(self.occupant(item)??)),
            Some(Body::Optional(item)) => Some(Body::Optional(self.optional(item)?)),
            Some(Body::Rows(rows)) => Some(Body::Rows(
                rows.iter()
                    .map(|row| self.list(0, row))
                    .collect::<Option<_>>()?,
            )),
            Some(Body::Holes(holes)) => Some(Body::Holes(
                holes
                    .iter()
                    .map(|it| self.optional(it))
                    .collect::<Option<_>>()?,
            )),
        };
        let list = match self.take(old.tag, |it| matches!(it, Action::SetList(_))) {
            Some(Action::SetList(list)) => list,
            _ => self.list(old.tag, &old.list)?,
        };
        Some(Item {
            tag: old.tag,
            body: body.map(Box::new),
            list,
        })
    }
}

fn ids(tree: &Tree<Item>) -> BTreeMap<u32, Id<Item>> {
    tree.all::<Item>()
        .map(|item| (item.tag(), item.id()))
        .collect()
}

fn edit(ids: &BTreeMap<u32, Id<Item>>, changes: &[(u32, Action)]) -> Edit {
    let mut edit = Edit::new();
    for (target, action) in changes.iter().cloned() {
        let target = ids[&target];
        match action {
            Action::Over(Source::New(item)) => edit.replace(target, item),
            Action::Over(Source::Moved(tag)) => edit.move_over(ids[&tag], target),
            Action::Before(Source::New(item)) => edit.insert_before(target, item),
            Action::Before(Source::Moved(tag)) => edit.move_before(ids[&tag], target),
            Action::After(Source::New(item)) => edit.insert_after(target, item),
            Action::After(Source::Moved(tag)) => edit.move_after(ids[&tag], target),
            Action::Into(at, Source::New(item)) => edit.insert(target, ItemRef::LIST, at, item),
            Action::Into(at, Source::Moved(tag)) => {
                edit.move_into(ids[&tag], target, ItemRef::LIST, at)
            }
            Action::Update(item) => edit.update(target, item),
            Action::Remove => edit.remove(target),
            Action::SetList(list) => edit.set(target, ItemRef::LIST, list),
        };
    }
    edit
}

fn assert_is(tree: &Tree<Item>, model: &Item, rng: &mut Rng) {
    assert_eq!(&tree.root().copy(), model);
    let fresh = Tree::new(model.clone());
    assert_eq!(tree.all::<Item>().len(), fresh.all::<Item>().len());
    for (item, fresh) in tree.all::<Item>().zip(fresh.all::<Item>()) {
        for way in (0..8).filter(|_| rng.bool()) {
            assert_eq!(
                item.seen(way),
                fresh.seen(way),
                "way {way} from {}",
                item.tag()
            );
        }
    }
}

fn run(rng: &mut Rng, load: fn(Item) -> Tree<Item>, by_update: bool) {
    let mut maker = Maker { rng, tags: 0 };
    let mut model = maker.item(3);
    let mut tree = load(model.clone());
    for _ in 0..40 {
        let before = ids(&tree);
        let tags: Vec<u32> = before.keys().copied().collect();
        let changes: Vec<(u32, Action)> = (0..maker.rng.usize(1..4))
            .map(|_| (*maker.rng.choice(&tags).unwrap(), maker.action(&tags)))
            .collect();
        let expected = Oracle::apply(&model, &changes);
        if by_update {
            tree.update(expected.clone().unwrap_or(model.clone()));
        } else {
            let result = tree.apply(edit(&before, &changes));
            assert_eq!(
                result.is_ok(),
                expected.is_some(),
                "{result:?} for {changes:?} in {model:?}"
            );
        }
        model = expected.unwrap_or(model);
        assert_is(&tree, &model, maker.rng);

        if !by_update
            && !changes
                .iter()
                .any(|(_, it)| matches!(it, Action::Update(_)))
        {
            let after = ids(&tree);
            for (tag, id) in before {
                assert_eq!(tree.get(id).map(NodeRef::id), after.get(&tag).copied());
            }
        }
    }
}

#[test]
fn an_edit_is_made_exactly_if_it_fits() {
    cases(60, |rng| run(rng, Tree::incremental, false));
}

#[test]
fn a_tree_that_does_not_track_can_be_edited_too() {
    cases(15, |rng| run(rng, Tree::new, false));
}

#[test]
fn an_update_reaches_any_shape() {
    cases(30, |rng| run(rng, Tree::incremental, true));
}
