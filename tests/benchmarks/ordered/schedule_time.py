#!/usr/bin/env python3
"""Time the build of UHC's main grammar, the benchmark of "Linearly Ordered Attribute Grammars".

Each figure is the CPU time of cargo for the one crate, so it includes reading the source and tracing the equations.
"""

import os
import statistics
from pathlib import Path

from real import PRELUDE, UHC, RealGrammar
from scratch import ONLY_SCHEDULE, cargo, write_schedules

ROUNDS = 3
OPTIMIZED = ["--config", "profile.dev.build-override.opt-level=3"]


def children_cpu_time() -> float:
    times = os.times()
    return times.children_user + times.children_system


def build_time(crate: Path, arguments: list[str]) -> float:
    def once() -> float:
        (crate / "src" / "main.rs").touch()
        start = children_cpu_time()
        cargo(crate, *arguments)
        return children_cpu_time() - start

    once()
    return statistics.median(once() for _ in range(ROUNDS))


def programs() -> dict[str, tuple[str, str]]:
    """For each row, cargo's command and the source."""
    grammar = RealGrammar(UHC)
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
    print("| seconds | macros unoptimized, as by default | optimized |\n| --- | --: | --: |")
    for row, (command, source) in programs().items():
        crate = write_schedules("uhc", source)
        cells = [f"{build_time(crate, [command, *options]):.1f}" for options in ([], OPTIMIZED)]
        print(f"| {row} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
