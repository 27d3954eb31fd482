//! A long session of a server that opens, edits and closes files, against fresh trees.

use super::on_some_threads;
use crate::support::{cases, scale};
use ag_runtime::prelude::*;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

type Disk = Arc<Mutex<BTreeMap<u32, File>>>;

#[derive(Node)]
struct Project {
    #[token]
    disk: Disk,
    open: Vec<Open>,
}

#[derive(Node)]
struct Open {
    path: u32,
}

#[derive(Node, Clone, Debug, PartialEq)]
struct File {
    imports: Vec<u32>,
    items: Vec<Item>,
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Item {
    name: char,
    calls: char,
    #[position]
    line: u32,
    items: Vec<Item>,
}

#[aspect]
trait Nesting<'t> {
    #[inh]
    fn prefix(self) -> String {
        String::new()
    }
}

#[aspect]
impl<'t> ProjectRef<'t> {
    #[syn_attr(input, by_ref)]
    fn source(self, path: u32) -> Option<File> {
        self.disk().lock().unwrap().get(&path).cloned()
    }

    #[syn_attr]
    #[higher_order]
    fn file(self, path: u32) -> Option<File> {
        self.source(path).clone()
    }

    #[syn_attr]
    fn files(self) -> Vec<FileRef<'t>> {
        let roots = self.open().iter().filter_map(|it| self.file(it.path()));
        let mut paths = BTreeSet::from_iter(self.open().iter().map(OpenRef::path));
        paths.extend(roots.flat_map(FileRef::closure));
        paths
            .into_iter()
            .filter_map(|path| self.file(path))
            .collect()
    }

    #[coll(op = Vec::push, root = Project, over = ProjectRef::files)]
    fn errors(self) -> Vec<String>;
}

#[aspect]
impl<'t> FileRef<'t> {
    #[syn_attr]
    fn imported(self) -> Vec<FileRef<'t>> {
        let project = self.enclosing::<Project>().unwrap();
        self.imports()
            .iter()
            .filter_map(|path| project.file(path))
            .collect()
    }

    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    fn closure(self) -> BTreeSet<u32> {
        let further = self.imported().into_iter().flat_map(FileRef::closure);
        further.chain(self.imports()).collect()
    }

    #[syn_attr]
    fn defines(self, name: char) -> Option<ItemRef<'t>> {
        self.items().iter().find(|item| item.name() == name)
    }
}

#[aspect]
impl<'t> ItemRef<'t> {
    #[inh(child = items)]
    fn prefix(self) -> String {
        self.path()
    }

    #[syn_attr]
    fn path(self) -> String {
        format!("{}{}{:?}", self.prefix(), self.name(), self.list_index())
    }

    #[syn_attr]
    fn target(self) -> Option<ItemRef<'t>> {
        let file = self.enclosing::<File>().unwrap();
        let mut files = std::iter::once(file).chain(file.imported());
        files.find_map(|file| file.defines(self.calls()))
    }

    /// Trees within the trees that are loaded.
    #[syn_attr]
    #[higher_order]
    fn inlined(self) -> Vec<Item> {
        self.target().map_or(Vec::new(), |it| it.items().to_nodes())
    }

    #[syn_attr]
    fn summary(self) -> String {
        let next = self.next_sibling().and_then(|it| it.cast::<Item>());
        let (next, below) = (next.map(ItemRef::name), self.descendants().count());
        format!("{} {next:?} {below} {}", self.path(), self.line())
    }

    #[coll(op = Vec::push, root = Project, over = ProjectRef::files)]
    fn callers(self) -> Vec<String>;

    #[contributes(ItemRef::callers, to = self.target())]
    fn call(self) -> String {
        self.path()
    }

    #[contributes(ProjectRef::errors, when = self.target().is_none())]
    fn error(self) -> String {
        format!("{} at {}", self.calls(), self.line())
    }
}

fn answer(item: ItemRef<'_>, question: u8) -> String {
    match question {
        0 => item.summary(),
        1 => format!("{:?}", item.target().map(ItemRef::summary)),
        2 => format!(
            "{:?}",
            Vec::from_iter(item.inlined().iter().map(ItemRef::summary))
        ),
        3 => format!("{:?}", item.callers()),
        4 => format!("{:?}", item.to_node()),
        _ => format!("{:?}", item.enclosing::<Project>().unwrap().errors()),
    }
}

fn item(rng: &mut Rng, depth: u32) -> Item {
    Item {
        name: rng.char('a'..='e'),
        calls: rng.char('a'..='f'),
        line: rng.u32(..9),
        items: (0..rng.u32(..=depth))
            .map(|_| item(rng, depth - 1))
            .collect(),
    }
}

fn edit_items(rng: &mut Rng, items: &mut Vec<Item>) {
    let (index, new) = (rng.usize(..=items.len()), item(rng, 1));
    match (rng.u8(..9), items.get_mut(index)) {
        (0 | 1, Some(old)) => edit_items(rng, &mut old.items),
        (2, Some(old)) => old.name = new.name,
        (3, Some(old)) => old.calls = new.calls,
        (4, Some(old)) => old.line = new.line,
        (5, Some(_)) => items.swap(0, index),
        (6, Some(old)) => {
            *old = Item {
                items: vec![old.clone()],
                ..new
            }
        }
        (_, Some(_)) => drop(items.remove(index)),
        (_, None) => items.insert(rng.usize(..=index), new),
    }
}

struct Session {
    tree: Tree<Project>,
    disk: Disk,
    /// New files get higher and higher paths.
    newest: u32,
    /// What an editor has kept from earlier answers.
    kept: Vec<(u32, Id<Item>)>,
}

impl Session {
    fn new() -> Self {
        let (disk, open) = (Disk::default(), Vec::new());
        Self {
            tree: Tree::incremental(Project {
                disk: disk.clone(),
                open,
            }),
            disk,
            newest: 0,
            kept: Vec::new(),
        }
    }

    /// Opens, edits or closes a file, and tends toward `wanted` open ones.
    fn change(&mut self, rng: &mut Rng, wanted: usize) {
        let (project, mut edit) = (self.tree.root(), Edit::new());
        let (id, open, mut disk) = (project.id(), project.open(), self.disk.lock().unwrap());
        let some = open.get(rng.usize(..open.len().max(1)));
        let path = match some {
            Some(some) if rng.u8(..3) > 0 => {
                let file = disk.get_mut(&some.path()).unwrap();
                match rng.u8(..8) {
                    0 => file.imports = vec![some.path() + rng.u32(..3), some.path() - 1],
                    _ => edit_items(rng, &mut file.items),
                }
                some.path()
            }
            Some(some) if open.len() >= wanted => {
                edit.remove(some.id());
                disk.remove(&some.path());
                some.path()
            }
            _ => {
                self.newest += 1;
                let (path, imports) = (self.newest, vec![self.newest - 1]);
                let items = (0..rng.usize(..4)).map(|_| item(rng, 2)).collect();
                disk.insert(path, File { imports, items });
                edit.insert(id, ProjectRef::OPEN, open.len(), Open { path });
                path
            }
        };
        drop(disk);
        (self.tree.apply(edit.refresh(id, ProjectRef::SOURCE, path))).unwrap();
    }

    fn check(&mut self, rng: &mut Rng, threads: bool) {
        let paths = Vec::from_iter(self.tree.root().open().iter().map(OpenRef::path));
        let open = paths.iter().map(|&path| Open { path }).collect();
        let fresh = Tree::new(Project {
            disk: self.disk.clone(),
            open,
        });
        let (tree, kept) = (&self.tree, Mutex::new(Vec::new()));
        fn items(tree: &Tree<Project>, path: u32) -> Vec<ItemRef<'_>> {
            let nodes = tree
                .root()
                .file(path)
                .into_iter()
                .flat_map(NodeRef::descendants);
            nodes.filter_map(|it| it.cast::<Item>()).collect()
        }
        on_some_threads(rng, threads, |rng| {
            for _ in 0..[0, 1, 4][rng.usize(..3)] {
                let question = rng.u8(..6);
                let old = rng.choice(&self.kept).filter(|_| rng.bool());
                let old = old.and_then(|&(path, id)| Some((path, tree.get(id)?)));
                let new = || {
                    let path = *rng.choice(&paths)?;
                    Some((path, rng.choice(items(tree, path))?))
                };
                let Some((path, item)) = old.or_else(new) else {
                    continue;
                };
                let found = answer(item, question);
                let place = items(tree, path).iter().position(|&it| it == item).unwrap();
                assert_eq!(
                    found,
                    answer(items(&fresh, path)[place], question),
                    "{question}"
                );
                kept.lock().unwrap().push((path, item.id()));
            }
        });
        self.kept.extend(kept.into_inner().unwrap());
        self.kept.drain(..self.kept.len().saturating_sub(8));
    }

    fn run(&mut self, rng: &mut Rng, steps: u64, wanted: usize, threads: bool) {
        for _ in 0..steps {
            self.change(rng, wanted);
            self.check(rng, threads);
        }
    }
}

#[test]
fn trees_that_are_loaded_on_demand_follow_their_inputs() {
    cases(6, |rng| Session::new().run(rng, 100, 3, false));
}

/// `AG_TEST_SCALE=200` makes it 100,000 steps.
#[test]
fn a_long_session_is_read_from_several_threads() {
    Session::new().run(&mut Rng::with_seed(1), 500 * scale(), 5, true);
}

#[test]
fn memory_follows_the_open_files() {
    let (mut session, rng) = (Session::new(), &mut Rng::with_seed(2));
    let mut grown = |phase: &mut dyn FnMut(&mut Session, &mut Rng)| {
        allocation_counter::measure(|| phase(&mut session, rng)).bytes_current
    };
    let many = grown(&mut |session, rng| {
        (0..3000).for_each(|_| session.change(rng, 1000));
        session.tree.root().errors();
    });
    let few = many
        + grown(&mut |session, rng| {
            while session.tree.root().open().len() > 3 {
                session.change(rng, 3);
            }
            session.tree.root().errors();
            session.run(rng, 200, 3, false);
        });
    let later = few + grown(&mut |session, rng| session.run(rng, 200 * scale(), 3, false));
    assert!(few.max(later) < many / 4, "{many}, {few} and {later} bytes");
}
