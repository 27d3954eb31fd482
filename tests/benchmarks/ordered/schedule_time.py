#!/usr/bin/env python3
"""Time the build of UHC's main grammar, the benchmark of "Linearly Ordered Attribute Grammars".

Each figure is the CPU time of cargo for the one crate, so it includes reading the source and tracing the equations.
"""

import argparse
import os
import statistics
from pathlib import Path

from real import PRELUDE, UHC, RealGrammar
from scratch import ONLY_SCHEDULE, cargo, write_schedules

OPTIMIZED = ["--config", "profile.dev.build-override.opt-level=3"]


def children_cpu_time() -> float:
    times = os.times()
    return times.children_user + times.children_system


def build_time(crate: Path, arguments: list[str], rounds: int) -> float:
    def once() -> float:
        (crate / "src" / "main.rs").touch()
        start = children_cpu_time()
        cargo(crate, *arguments)
        return children_cpu_time() - start

    return statistics.median(once() for _ in range(rounds))


def programs(path: Path) -> dict[str, tuple[str, str]]:
    """For each row, cargo's command and the source."""
    grammar = RealGrammar(path)
    whole = grammar.module("uhc", given=False)
    checked = grammar.module("uhc", given=False, attributes=ONLY_SCHEDULE)
    # A root without attributes needs no code, but the whole module is still scheduled.
    idle = checked.replace(f"root = N{grammar.root}", "root = Idle").replace("use super::*;", "#[derive(Node)] struct Idle;")
    # The call is never made, but keeps the evaluator in the program.
    call = f"std::hint::black_box(uhc::evaluate as fn(uhc::N{grammar.root}Ref<'_>) -> _);"
    rows = {
        "to the schedule": ("check", idle, ""),
        "to the evaluator's code": ("check", checked, ""),
        "a debug build": ("build", whole, call),
        "the same without `#[ordered]`": ("build", whole.partition("\n")[2], ""),
    }
    return {row: (command, f"{PRELUDE}{module}fn main() {{ {main} }}\n") for row, (command, module, main) in rows.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grammar", type=Path, default=UHC, help="another `.deps` file")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--optimized", action="store_true", help="optimize the macros, which cargo does not by default")
    arguments = parser.parse_args()
    options = OPTIMIZED if arguments.optimized else []

    print("| | CPU seconds |\n| --- | --: |")
    for row, (command, source) in programs(arguments.grammar).items():
        # An empty program builds the dependencies.
        cargo(write_schedules("uhc", "fn main() {}"), command, *options)
        seconds = build_time(write_schedules("uhc", source), [command, *options], arguments.rounds)
        print(f"| {row} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
