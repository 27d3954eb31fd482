//! Inputs, and the trees that are loaded from them.

use super::{NOTHING, change, ran, runs};
use crate::support::{Trap, both, failure, race};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, catch};
use std::collections::HashMap;
use std::panic::{catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

#[derive(Default)]
struct Outside {
    files: Mutex<HashMap<String, String>>,
    clock: AtomicU32,
    trap: Option<Trap>,
}

#[derive(Node)]
struct Project {
    #[token]
    outside: Arc<Outside>,
    main: String,
}

#[derive(Node)]
struct Line {
    words: Vec<Word>,
}

#[derive(Node)]
struct Word {
    text: String,
}

#[aspect]
impl<'t> ProjectRef<'t> {
    #[syn_attr(input)]
    fn text(self, path: &str) -> String {
        ran(format!("read {path}"));
        let text = self.outside().files.lock().unwrap().get(path).cloned();
        text.unwrap_or_else(|| resume_unwind(Box::new("no such file")))
    }

    #[syn_attr(input)]
    fn time(self, _zone: u32, _name: &str) -> u32 {
        let time = self.outside().clock.fetch_add(1, Relaxed);
        self.outside().trap.iter().for_each(Trap::pass);
        time
    }

    #[syn_attr(input)]
    #[higher_order]
    fn stamp(self) -> Word {
        let text = self.outside().clock.fetch_add(1, Relaxed).to_string();
        Word { text }
    }

    #[syn_attr]
    fn size(self, path: &str) -> Option<usize> {
        ran(format!("size {path}"));
        catch_unwind(|| self.text(path).len()).ok()
    }

    #[syn_attr]
    #[higher_order]
    fn lines(self, path: &str) -> Vec<Line> {
        let word = |text: &str| Word { text: text.into() };
        let line = |line: &str| Line {
            words: line.split(' ').map(word).collect(),
        };
        self.text(path).lines().map(line).collect()
    }

    /// The lines of the main file, and of those that its words name with `@`.
    #[syn_attr]
    fn reachable(self) -> Vec<LineRef<'t>> {
        let main = self.lines(self.main());
        let words = main.iter().flat_map(LineRef::words);
        let imports = words.filter_map(|word| word.text().strip_prefix('@'));
        (main.iter().chain(imports.flat_map(|path| self.lines(path)))).collect()
    }

    #[coll(op = Vec::push, root = Project, over = ProjectRef::reachable)]
    fn shouts(self) -> Vec<String>;
}

#[aspect]
impl WordRef<'_> {
    #[syn_attr]
    fn loud(self) -> String {
        ran(format!("loud {}", self.text()));
        self.text().to_uppercase()
    }

    #[contributes(ProjectRef::shouts, when = !self.text().starts_with('@'))]
    fn shout(self) -> String {
        self.loud()
    }
}

fn project(files: &[(&str, &str)]) -> Project {
    let files = files.iter().map(|&(path, text)| (path.into(), text.into()));
    let outside = Arc::new(Outside {
        files: Mutex::new(files.collect()),
        ..Outside::default()
    });
    let main = "main".into();
    Project { outside, main }
}

fn write(tree: &Tree<Project>, path: &str, text: &str) {
    let mut files = tree.root().outside().files.lock().unwrap();
    files.insert(path.into(), text.into());
}

fn save(tree: &mut Tree<Project>, path: &str, text: &str) {
    write(tree, path, text);
    let id = tree.root().id();
    change(tree, |edit| edit.refresh(id, ProjectRef::TEXT, path));
}

fn sizes(tree: &Tree<Project>) -> [usize; 2] {
    ["a", "b"].map(|path| tree.root().size(path).unwrap())
}

#[test]
fn an_input_is_read_again_only_when_it_is_refreshed_and_needed() {
    let mut tree = Tree::incremental(project(&[("a", "1"), ("b", "22")]));
    assert_eq!((sizes(&tree), runs().len()), ([1, 2], 4));
    write(&tree, "b", "unseen");
    save(&mut tree, "a", "333");
    assert_eq!(runs(), NOTHING);
    assert_eq!(sizes(&tree), [3, 2]);
    assert_eq!(runs(), ["read a", "size a"]);

    change(&mut tree, |edit| edit.refresh_all(ProjectRef::TEXT));
    assert_eq!(sizes(&tree), [3, 6]);
    assert_eq!(runs(), ["read a", "read b", "size b"]);
}

#[test]
fn a_refresh_names_its_arguments_and_a_node_of_this_tree() {
    let mut tree = Tree::incremental(project(&[]));
    let (id, name) = (tree.root().id(), "b".to_owned());
    let times = |tree: &Tree<Project>| [(1, "a"), (1, "b")].map(|it| tree.root().time(it.0, it.1));
    assert_eq!(times(&tree), [0, 1]);
    change(&mut tree, |edit| {
        edit.refresh(id, ProjectRef::TIME, (1, &name))
    });
    assert_eq!(times(&tree), [0, 2]);

    let mut other = Tree::incremental(project(&[]));
    let error = other.apply(Edit::new().refresh(id, ProjectRef::STAMP, ()));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::StaleId);
}

#[test]
fn a_failed_read_is_not_stored_and_whoever_caught_it_sees_the_refresh() {
    for mut tree in both(|| project(&[])) {
        assert_eq!(tree.root().size("a"), None);
        save(&mut tree, "a", "1");
        assert_eq!(tree.root().size("a"), Some(1));
        assert!(catch_unwind(|| tree.root().text("b")).is_err());
        write(&tree, "b", "2");
        assert_eq!(tree.root().text("b"), "2");
    }
}

#[test]
fn threads_that_read_different_things_get_one_value() {
    let trapped = || Project {
        outside: Arc::new(Outside {
            trap: Some(Trap::default()),
            ..Outside::default()
        }),
        main: String::new(),
    };
    for tree in both(trapped) {
        let (root, trap) = (tree.root(), tree.root().outside().trap.as_ref().unwrap());
        assert_eq!(trap.hold(|| root.time(0, ""), || root.time(0, "")), (1, 1));
    }
    for mut tree in both(|| project(&[])) {
        for _ in 0..30 {
            let root = tree.root();
            let read = |_| {
                (
                    root.stamp().loud(),
                    Vec::from_iter((0..50).map(|it| root.time(it, ""))),
                )
            };
            let seen = race(3, read);
            assert!(seen.iter().all(|it| *it == read(0)));
            change(&mut tree, |edit| {
                edit.refresh_all(ProjectRef::TIME)
                    .refresh_all(ProjectRef::STAMP)
            });
        }
    }
}

#[test]
fn a_shared_tree_takes_a_refresh() {
    let shared = SharedTree::new(Tree::incremental(project(&[("a", "1"), ("b", "")])));
    assert_eq!(shared.read(sizes).unwrap(), [1, 0]);
    shared.write(|tree| save(tree, "b", "22"));
    assert_eq!(shared.read(sizes).unwrap(), [1, 2]);
}

#[test]
fn a_new_tree_keeps_the_ids_and_values_of_what_is_unchanged() {
    let mut tree = Tree::incremental(project(&[("main", "a b\nc d\ne")]));
    assert_eq!(tree.root().shouts(), ["A", "B", "C", "D", "E"]);
    let words = tree.root().lines("main").iter().flat_map(LineRef::words);
    let ids = Vec::from_iter(words.map(NodeRef::id));
    runs();

    save(&mut tree, "main", "new\na b\nx c d");
    // The ids are the first to be asked for.
    let place = |tree: &Tree<Project>, id| {
        let word: WordRef<'_> = tree.get(id)?;
        word.parent()?.list_index().zip(word.list_index())
    };
    let places = [Some((1, 0)), Some((1, 1)), Some((2, 1)), Some((2, 2)), None];
    assert_eq!(
        Vec::from_iter(ids.iter().map(|&id| place(&tree, id))),
        places
    );
    failure(ErrorKind::StaleId, || tree.root().at(ids[4]));
    assert_eq!(tree.root().shouts(), ["NEW", "A", "B", "X", "C", "D"]);
    assert_eq!(runs(), ["loud new", "loud x", "read main"]);

    save(&mut tree, "other", "");
    assert_eq!(
        Vec::from_iter(ids.iter().map(|&id| place(&tree, id))),
        places
    );
    assert_eq!((tree.root().shouts().len(), runs()), (6, vec![]));
}

#[test]
fn an_id_gives_nothing_while_its_tree_cannot_be_made() {
    let mut tree = Tree::incremental(project(&[("main", "a")]));
    let id = tree.root().lines("main").first().unwrap().id();
    tree.root().outside().files.lock().unwrap().clear();
    change(&mut tree, |edit| edit.refresh_all(ProjectRef::TEXT));
    assert!(tree.get(id).is_none());
    save(&mut tree, "main", "a");
    assert!(tree.get(id).is_some());
}

#[test]
fn a_collection_surveys_the_listed_trees_once_whatever_else_is_loaded() {
    for mut tree in both(|| project(&[("main", "a @lib @lib"), ("lib", "b"), ("other", "c")])) {
        tree.root().lines("other");
        assert_eq!(tree.root().shouts(), ["A", "B"]);
        save(&mut tree, "main", "@other a");
        assert_eq!(catch(|| tree.root().shouts()).unwrap(), ["A", "C"]);
    }
}

#[test]
fn a_tree_that_nothing_reads_is_dropped() {
    let mut tree = Tree::incremental(project(&[("main", "a @lib"), ("lib", "b")]));
    tree.root().shouts();
    let [main, lib] = ["main", "lib"].map(|path| tree.root().lines(path).first().unwrap().id());
    for _ in 0..100 {
        save(&mut tree, "main", "a");
        assert_eq!(tree.root().shouts(), ["A"]);
    }
    assert!(tree.get(main).is_some() && tree.get(lib).is_none());
}
