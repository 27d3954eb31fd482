//! Collections under a root so large that an edit surveys only a part of it again.

use super::on_some_threads;
use crate::support::cases;
use ag_runtime::prelude::*;
use fastrand::Rng;
use std::cell::Cell;

#[derive(Node, Clone)]
struct Program {
    decls: Vec<Decl>,
    top: Block,
}

#[derive(Node, Clone)]
struct Decl;

#[derive(Node, Clone)]
struct Block {
    uses: Vec<Use>,
    blocks: Vec<Block>,
    calls: Vec<Call>,
}

#[derive(Node, Clone)]
struct Use {
    decl: usize,
    tag: u32,
}

/// It is rewritten, and has higher-order nodes that contribute.
#[derive(Node, Clone)]
struct Call {
    times: u32,
    block: Option<Box<Block>>,
}

const DECLS: usize = 40;

thread_local! {
    /// How often a `to` or a `when` ran.
    static TESTS: Cell<usize> = const { Cell::new(0) };
}

fn counted<T>(value: T) -> T {
    TESTS.set(TESTS.get() + 1);
    value
}

#[aspect]
impl ProgramRef<'_> {
    #[coll(op = Vec::push)]
    fn undeclared(self) -> Vec<u32>;
}

#[aspect]
impl DeclRef<'_> {
    #[coll(op = Vec::push)]
    fn users(self) -> Vec<u32>;
}

#[aspect]
impl BlockRef<'_> {
    #[coll(op = |sum, more| *sum += more, item = usize)]
    fn weight(self) -> usize;
}

#[aspect]
impl CallRef<'_> {
    #[syn_attr]
    #[higher_order(contributes = DeclRef::users)]
    fn expansion(self) -> Vec<Use> {
        let decl = |tag| tag as usize % DECLS;
        (0..self.times())
            .map(|tag| Use {
                decl: decl(tag),
                tag,
            })
            .collect()
    }

    #[rewrite]
    fn even(self) -> Option<Call> {
        (self.times() % 2 == 1).then(|| Call {
            times: self.times() + 1,
            ..self.to_node()
        })
    }
}

#[aspect]
impl<'t> UseRef<'t> {
    fn target(self) -> Option<DeclRef<'t>> {
        counted(self.enclosing::<Program>()?.decls().get(self.decl()))
    }

    #[contributes(DeclRef::users, to = self.target())]
    fn as_user(self) -> u32 {
        self.tag()
    }

    #[contributes(ProgramRef::undeclared, when = self.target().is_none())]
    fn as_error(self) -> u32 {
        self.tag()
    }

    #[contributes(BlockRef::weight, when = self.tag().is_multiple_of(8))]
    fn as_weight(self) -> usize {
        self.decl()
    }
}

fn random_use(rng: &mut Rng) -> Use {
    Use {
        decl: rng.usize(..=DECLS),
        tag: rng.u32(..),
    }
}

fn block(rng: &mut Rng, uses: usize, depth: u32) -> Block {
    let call = |rng: &mut Rng| Call {
        times: [0, 3, 301][rng.usize(..3)],
        block: rng.bool().then(|| Box::new(block(rng, 100, 0))),
    };
    Block {
        uses: (0..uses).map(|_| random_use(rng)).collect(),
        blocks: (0..depth)
            .map(|_| block(rng, uses / 6, depth - 1))
            .collect(),
        calls: (0..depth / 2).map(|_| call(rng)).collect(),
    }
}

fn program(top: Block) -> Program {
    Program {
        decls: vec![Decl; DECLS],
        top,
    }
}

/// Changes the plain block, and adds the same change to the edit.
fn change(rng: &mut Rng, plain: &mut Block, block: BlockRef<'_>, edit: &mut Edit) {
    let (id, index, new) = (block.id(), rng.usize(..=plain.uses.len()), random_use(rng));
    let inner = rng.usize(..plain.blocks.len().max(1));
    match (
        rng.u8(..12),
        block.uses().get(index),
        block.blocks().get(inner),
    ) {
        (0..4, _, Some(handle)) => change(rng, &mut plain.blocks[inner], handle, edit),
        (4, _, Some(handle)) => {
            let moved = plain.blocks.remove(inner);
            plain.blocks.insert(0, moved);
            edit.move_into(handle.id(), id, BlockRef::BLOCKS, 0);
        }
        (5, Some(old), _) => {
            plain.uses[index].decl = new.decl;
            edit.set(old.id(), UseRef::DECL, new.decl);
        }
        (6, Some(old), _) => {
            plain.uses[index] = new.clone();
            edit.replace(old.id(), new);
        }
        (7, Some(old), _) => {
            plain.uses.remove(index);
            edit.remove(old.id());
        }
        (8, ..) => {
            plain.uses.rotate_left(index);
            plain.uses.truncate([20, 2000, 2000][rng.usize(..3)]);
            edit.update(id, plain.clone());
        }
        (9, ..) if !plain.calls.is_empty() => {
            plain.calls[0].times = rng.u32(..600);
            let call = block.calls().first().unwrap().original().id();
            edit.set(call, CallRef::TIMES, plain.calls[0].times);
        }
        (choice, ..) => {
            let index = if choice == 10 {
                plain.uses.len()
            } else {
                index
            };
            for offset in 0..[1, 1, 700][rng.usize(..3)] {
                let new = random_use(rng);
                plain.uses.insert(index + offset, new.clone());
                edit.insert(id, BlockRef::USES, index, new);
            }
        }
    }
}

fn answer(tree: &Tree<Program>, question: usize) -> Vec<u32> {
    match tree.root().decls().get(question) {
        Some(decl) => decl.users(),
        None if question.is_multiple_of(2) => tree.root().undeclared(),
        None => vec![tree.root().top().weight() as u32],
    }
}

fn run(rng: &mut Rng, threads: bool) {
    let mut model = program(block(rng, 900, 3));
    let mut tree = Tree::incremental(model.clone());
    for step in 0..25 {
        let fresh = Tree::new(model.clone());
        on_some_threads(rng, threads, |rng| {
            for _ in 0..[0, 3, 30][rng.usize(..3)] {
                let question = rng.usize(..DECLS + 10);
                let (found, expected) = (answer(&tree, question), answer(&fresh, question));
                assert_eq!(found, expected, "question {question} at step {step}");
            }
        });
        let mut edit = Edit::new();
        change(rng, &mut model.top, tree.root().top(), &mut edit);
        tree.apply(edit).unwrap();
    }
}

#[test]
fn large_surveys_follow_edits() {
    cases(4, |rng| run(rng, false));
    cases(1, |rng| run(rng, true));
}

#[test]
fn an_edit_surveys_only_what_is_near_it() {
    const USES: usize = 20_000;
    let rng = &mut Rng::with_seed(0);
    let mut tree = Tree::incremental(program(block(rng, USES, 0)));
    let tests = |tree: &Tree<Program>| {
        (0..=DECLS).for_each(|question| _ = answer(tree, question));
        TESTS.take()
    };
    assert_eq!(tests(&tree), 2 * USES);
    let top = tree.root().top();
    let (top, middle) = (top.id(), top.uses().get(USES / 2).unwrap().id());
    let edits: [Edit; 3] = [
        Edit::new().set(middle, UseRef::DECL, DECLS).into(),
        Edit::new()
            .insert(top, BlockRef::USES, USES, random_use(rng))
            .into(),
        Edit::new().remove(middle).into(),
    ];
    for edit in edits {
        tree.apply(edit).unwrap();
        assert!((1..USES / 8).contains(&tests(&tree)));
    }
}
