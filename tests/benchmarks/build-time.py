#!/usr/bin/env python3
"""Time the build of a crate of 100 and of 1,000 attributes, and of as many salsa functions.

Each attribute calls the one before it. Dependencies are built first, off the clock, and
incremental compilation is off. Times are the CPU time of cargo, the compiler and the linker.
Each program is run, and its result is checked.
"""

import argparse
import os
import subprocess
from pathlib import Path
from typing import Callable, NamedTuple

REPOSITORY = Path(__file__).resolve().parents[2]
SCRATCH = REPOSITORY / "target" / "build-time"


def with_attributes(count: int) -> str:
    bodies = ["self.seed() + 1", *(f"self.a{i}() + 1" for i in range(count - 1))]
    attributes = "".join(
        f"    #[syn_attr]\n    fn a{i}(self) -> u64 {{ {body} }}\n" for i, body in enumerate(bodies)
    )
    return f"""use ag_runtime::prelude::*;
#[derive(Node)]
struct Item {{ seed: u64 }}
#[aspect]
impl ItemRef<'_> {{
{attributes}}}
fn main() {{
    println!("{{}}", Tree::new(Item {{ seed: 0 }}).root().a{count - 1}());
}}
"""


def with_salsa(count: int) -> str:
    bodies = ["item.seed(db) + 1", *(f"a{i}(db, item) + 1" for i in range(count - 1))]
    functions = "".join(
        "#[salsa::tracked(returns(copy))]\n"
        f"fn a{i}(db: &dyn salsa::Database, item: Item) -> u64 {{ {body} }}\n"
        for i, body in enumerate(bodies)
    )
    return f"""#[salsa::input]
struct Item {{ #[returns(copy)] seed: u64 }}
{functions}fn main() {{
    let db = salsa::DatabaseImpl::new();
    // From the bottom up, because salsa does not grow the stack.
    let (item, steps) = (Item::new(&db, 0), [{", ".join(f"a{i}" for i in range(49, count, 50))}]);
    steps.iter().for_each(|step| _ = step(&db, item));
    println!("{{}}", a{count - 1}(&db, item));
}}
"""


class Library(NamedTuple):
    name: str
    dependency: str
    program: Callable[[int], str]


LIBRARIES = [
    Library("ag", f"ag-runtime = {{ path = '{REPOSITORY / 'ag-runtime'}' }}", with_attributes),
    # With a later inventory, salsa's time would include a warning for each function.
    Library("salsa", 'salsa = "0.28"\ninventory = "=0.3.25"', with_salsa),
]


def children_cpu_time() -> float:
    times = os.times()
    return times.children_user + times.children_system


def build(library: Library, count: int, profile: str) -> float:
    """Build a program and check it. Return the seconds that the build took."""
    crate = SCRATCH / library.name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    (crate / "src" / "main.rs").write_text(library.program(count))
    (crate / "Cargo.toml").write_text(
        f'[package]\nname = "with-{library.name}"\nedition = "2024"\n'
        f"[dependencies]\n{library.dependency}\n[workspace]\n"
    )

    def cargo(command: str) -> str:
        return subprocess.check_output(
            ["cargo", command, "--quiet", "--profile", profile],
            cwd=crate,
            env={**os.environ, "CARGO_INCREMENTAL": "0", "CARGO_TARGET_DIR": str(SCRATCH / "out")},
            text=True,
        )

    start = children_cpu_time()
    cargo("build")
    seconds = children_cpu_time() - start
    if (result := int(cargo("run"))) != count:
        raise SystemExit(f"{library.name} gave {result} for {count} attributes")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profile", choices=["dev", "release"], default="dev")
    parser.add_argument("--only", choices=[library.name for library in LIBRARIES])
    arguments = parser.parse_args()
    profile: str = arguments.profile
    print(f"| {profile} build | 100 | 1,000 | growth |\n| --- | --: | --: | --: |")
    for library in LIBRARIES:
        if arguments.only not in (None, library.name):
            continue
        build(library, 50, profile)
        small, large = build(library, 100, profile), build(library, 1000, profile)
        print(f"| {library.name} | {small:.1f} s | {large:.1f} s | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main()
