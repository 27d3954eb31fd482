#!/usr/bin/env python3
"""Time `#[ordered]` on grammars the size of the largest in "Linearly Ordered Attribute Grammars".

The time is the CPU time of `cargo check`, so it includes reading the source and tracing the equations.
A second macro then drops all but `SCHEDULE`, so rustc checks no types.
"""

import os
import statistics
from pathlib import Path

from grammar import PRELUDE, Grammar, Size
from scratch import cargo, write_crate, write_program

SIZE = Size(types=30, productions=134, attributes=1332, most_visits=4, most_children=2, reads=1.58)
# The first that have all the attributes, 9,800 dependencies, and need ten to be added.
SEEDS = [0, 3, 5]
ROUNDS = 3
OPTIMIZED = ["--config", "profile.dev.build-override.opt-level=3"]

KEEP = """use proc_macro::{TokenStream, TokenTree};

#[proc_macro_attribute]
pub fn schedule(_: TokenStream, module: TokenStream) -> TokenStream {
    let Some(TokenTree::Group(body)) = module.into_iter().last() else { panic!("no module") };
    let mut rest = body.stream().into_iter().skip_while(|it| !matches!(it, TokenTree::Ident(it) if it.to_string() == "SCHEDULE"));
    let text = rest.find(|it| matches!(it, TokenTree::Literal(_))).expect("a schedule");
    format!("const SCHEDULE: &str = {text};").parse().expect("a constant")
}
"""


def children_cpu_time() -> float:
    times = os.times()
    return times.children_user + times.children_system


def check_time(crate: Path, options: list[str]) -> float:
    def once() -> float:
        (crate / "src" / "main.rs").touch()
        start = children_cpu_time()
        cargo(crate, "check", *options)
        return children_cpu_time() - start

    once()
    return statistics.median(once() for _ in range(ROUNDS))


def program(grammar: Grammar, root: str) -> Path:
    items = f"{grammar.module()}\n#[derive(Node)] pub struct Idle;"
    module = f"#[ordered(root = {root})]\n#[keep::schedule]\nmod large {{\n{items}\n}}\n"
    source = PRELUDE + module + 'fn main() { print!("{SCHEDULE}") }\n'
    return write_program("large", source, 'keep.path = "../keep"')


def main() -> None:
    write_crate("keep", "[lib]\nproc-macro = true\n", "lib.rs", KEEP)
    print(f"{SIZE.types} types, {SIZE.productions} productions; seconds, optimized / unoptimized\n")
    print("| seed | attributes | dependencies | added | to the schedule | to the evaluator |")
    print("| --- | --: | --: | --: | --: | --: |")
    for seed in SEEDS:
        grammar = Grammar(seed, SIZE)
        added = cargo(program(grammar, "N0"), "run").partition("added dependencies")[2].count("->")
        cells = [str(it) for it in (seed, len(grammar.passed), grammar.dependencies, added)]
        # A root without attributes needs no code, but the whole module is still scheduled.
        for root in ("Idle", "N0"):
            crate = program(grammar, root)
            cells.append(" / ".join(f"{check_time(crate, options):.2f}" for options in (OPTIMIZED, [])))
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
