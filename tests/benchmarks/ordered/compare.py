#!/usr/bin/env python3
"""Check that `#[ordered]` accepts random ordered grammars, and that `evaluate` agrees with demand.

It must do so in plain trees, and in an incremental one after each of many edits.
`AG_TEST_SCALE` multiplies the number of grammars.
"""

import os

from grammar import PRELUDE, Grammar, Size
from scratch import cargo, write_program

GRAMMARS_A_BUILD = 20
SIZES = [Size(1, 3, 8, 3, 2, 1.2), Size(2, 6, 14, 3, 3, 1.5), Size(3, 8, 24, 4, 3, 1.0), Size(2, 5, 12, 1, 2, 2.0)]


def module(seed: int) -> str:
    grammar = Grammar(seed, SIZES[seed % len(SIZES)])
    trees = ", ".join(grammar.tree(0, 3) for _ in range(6))
    checks = "".join(f'assert_eq!(result.{it}.0, root.{it}().0, "seed {seed}");\n' for it in grammar.results())
    edits = "".join(
        f"for it in tree.all::<N{it.type}>().filter(|it| matches!(it.view(), N{it.type}View::{it.name}(..))) {{"
        f" if is_next() {{ edit.set(it.id(), N{it.type}Ref::{it.name}_0, step / 2).set(it.id(), N{it.type}Ref::{it.name}_1, step % 3 == 0); }} }}\n"
        for it in grammar.productions
    )
    return f"""#[ordered(root = N0)]
mod seed_{seed} {{
{grammar.module()}
fn compare(root: N0Ref<'_>) {{
    let result = evaluate(root);
    {checks}
}}
/// Changes the tokens of one node.
fn edit(tree: &Tree<N0>, step: u64) -> Edit {{
    let (mut edit, mut count) = (Edit::new(), 0);
    let chosen = mix(&[step]).0 % (tree.root().descendants().count() as u64 + 1);
    let mut is_next = || {{ count += 1; count == chosen + 1 }};
    {edits}
    edit
}}
pub fn check() {{
    let trees = [{trees}].map(Tree::new);
    let mut edited = Tree::incremental(trees[0].root().to_node());
    for tree in &trees {{
        tree.all::<N0>().for_each(compare);
        edited.update(tree.root().to_node());
        for step in 0..12 {{
            edited.all::<N0>().step_by(5).for_each(compare);
            edited.apply(edit(&edited, step)).unwrap();
        }}
    }}
    print!("{{SCHEDULE}}\\0");
}}
}}
"""


def main() -> None:
    schedules: list[str] = []
    for build in range(int(os.environ.get("AG_TEST_SCALE", "1"))):
        seeds = range(build * GRAMMARS_A_BUILD, (build + 1) * GRAMMARS_A_BUILD)
        calls = "".join(f"seed_{seed}::check();\n" for seed in seeds)
        source = PRELUDE + "".join(map(module, seeds)) + f"fn main() {{\n{calls}}}\n"
        schedules += cargo(write_program("compare", source), "run").split("\0")[:-1]
    counts = {
        "keep values between visits": sum("keep " in it for it in schedules),
        "run a list backward": sum("backward" in it for it in schedules),
        "need added dependencies": sum(not it.endswith("none\n") for it in schedules),
    }
    print(f"{len(schedules)} grammars agree:", ", ".join(f"{count} {what}" for what, count in counts.items()))
    assert all(counts.values()), "the grammars have become too easy"


if __name__ == "__main__":
    main()
