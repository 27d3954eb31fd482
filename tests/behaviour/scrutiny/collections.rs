//! Items that do not reach their receiver.

use super::*;

#[derive(Node)]
struct Program {
    globals: Vec<Decl>,
    functions: Vec<Function>,
}

#[derive(Node)]
struct Function {
    decls: Vec<Decl>,
    uses: Vec<Use>,
}

#[derive(Node)]
struct Decl(String);

#[derive(Node)]
struct Use(String);

#[aspect]
impl ProgramRef<'_> {
    #[syn_attr]
    #[higher_order(contributes = DeclRef::included)]
    fn prelude(self) -> Function {
        function(&["print"], &["print", "x"])
    }
}

#[aspect]
impl DeclRef<'_> {
    #[coll(op = Vec::push, root = Function)]
    fn local(self) -> Vec<()>;

    #[coll(op = Vec::push)]
    fn anywhere(self) -> Vec<()>;

    #[coll(op = Vec::push)]
    fn included(self) -> Vec<()>;
}

#[aspect]
impl<'t> UseRef<'t> {
    fn decl(self) -> Option<DeclRef<'t>> {
        let own = self.enclosing::<Function>()?.decls().iter();
        let all = self.enclosing::<Program>()?.descendants();
        let mut decls = own.chain(all.filter_map(AnyRef::cast::<Decl>));
        decls.find(|it| it._0() == self._0().trim_start_matches('_'))
    }

    #[contributes(DeclRef::local, to = self.decl(), when = !self._0().starts_with('_'))]
    #[contributes(DeclRef::anywhere, to = self.decl())]
    #[contributes(DeclRef::included, to = self.decl())]
    fn as_use(self) -> () {}
}

fn function(decls: &[&str], uses: &[&str]) -> Function {
    Function {
        decls: decls.iter().map(|&it| Decl(it.into())).collect(),
        uses: uses.iter().map(|&it| Use(it.into())).collect(),
    }
}

fn program(globals: &[&str], second_uses: &str) -> Tree<Program> {
    let functions = vec![function(&["a"], &["a"]), function(&["b"], &[second_uses])];
    Tree::incremental(Program {
        globals: function(globals, &[]).decls,
        functions,
    })
}

fn ask_all(tree: &Tree<Program>) {
    tree.all::<Decl>()
        .for_each(|it| _ = (it.local(), it.anywhere(), it.included()));
}

#[test]
fn items_that_arrive_or_are_not_sent_are_no_mistake() {
    check_tree(program(&[], "b"), ask_all).unwrap();
    check_tree(program(&[], "_a"), ask_all).unwrap();
}

#[test]
fn a_receiver_under_another_root() {
    assert_eq!(
        report(program(&[], "a"), ask_all),
        [
            "Decl::local (declared at PLACE) at Decl#0 \"a\" lacks the item of Use::as_use at Use#1 \"a\" \
          (at PLACE), which is not under the receiver's root, Function#0"
        ]
    );
}

#[test]
fn a_root_that_is_not_above_the_receiver() {
    assert_eq!(
        report(program(&["g"], "g"), ask_all),
        [
            "Decl::local (declared at PLACE) has `root = Function`, but no Function is at or above its \
          receiver Decl#0 \"g\", so the whole tree contributes to that"
        ]
    );
}

#[test]
fn a_collection_in_a_higher_order_tree() {
    let found = report(program(&[], "b"), |tree| {
        let print = tree.root().prelude().decls().first().unwrap();
        let counts = [print.local(), print.anywhere(), print.included()].map(|it| it.len());
        assert_eq!(counts, [1, 0, 1]);
    });
    let [only] = found.as_slice() else {
        panic!("{found:?}")
    };
    assert!(
        only.starts_with("Decl::anywhere (declared at PLACE) at Decl#h"),
        "{only}"
    );
    assert!(
        only.ends_with("does not enter the higher-order tree that holds both"),
        "{only}"
    );
}

#[test]
fn a_higher_order_tree_may_keep_its_items_from_outside() {
    let ask = |tree: &Tree<Program>| {
        let global = tree.root().globals().first().unwrap();
        assert_eq!((global.anywhere().len(), global.included().len()), (0, 1));
        assert_eq!(
            tree.root().prelude().decls().first().unwrap().local().len(),
            1
        );
    };
    check_tree(program(&["x"], "b"), ask).unwrap();
}
