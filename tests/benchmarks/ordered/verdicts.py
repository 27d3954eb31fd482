#!/usr/bin/env python3
"""Check that `#[ordered]` gives UUAGC's verdict on each of its grammars, and orders UHC's."""

import csv
import json
from collections import Counter

from real import DATA, PRELUDE, UHC, RealGrammar
from scratch import ONLY_SCHEDULE, cargo, run_cargo, write_schedules

VERDICTS = {"direct cycle": "direct", "induced cycle": "induced", "no cycle, but no fixed order": "no-order"}


def verdicts(names: list[str]) -> dict[str, str]:
    source, at_line = PRELUDE, {}
    for number, name in enumerate(names):
        at_line[source.count("\n") + 1] = name
        source += RealGrammar(DATA / "uuagc" / f"{name}.deps").module(f"grammar_{number}", attributes=ONLY_SCHEDULE)
    found = dict.fromkeys(names, "ordered")
    done = run_cargo(write_schedules("verdicts", source + "fn main() {}\n"), "check", "--message-format=json")
    for line in done.stdout.splitlines():
        message = json.loads(line).get("message")
        if message and message["level"] == "error" and not message["message"].startswith("step "):
            verdict = VERDICTS.get(message["message"].partition(":")[0])
            assert verdict, message["rendered"]
            found[at_line[message["spans"][0]["line_start"]]] = verdict
    return found


def check_uuagc() -> None:
    with open(DATA / "uuagc" / "verdicts.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    expected = {it["grammar"]: it["ordered" if it["uuagc"] == "oracle-crashed" else "uuagc"] for it in rows}
    found = verdicts(list(expected))
    wrong = [f"{name}: {found[name]}, not {verdict}" for name, verdict in expected.items() if found[name] != verdict]
    assert not wrong, "\n".join(wrong)
    print(f"{len(found)} verdicts agree:", ", ".join(f"{count} {it}" for it, count in Counter(found.values()).items()))


def check_uhc() -> None:
    """UHC's own orders suffice if each type takes all that it declares, which is what they were chosen for."""
    grammar = RealGrammar(UHC)
    modules = grammar.module("alone", given=False, attributes=ONLY_SCHEDULE)
    modules += grammar.module("as_in_uuagc", reads_all=True, attributes=ONLY_SCHEDULE)
    main = 'fn main() { print!("{}\\0{}", alone::SCHEDULE, as_in_uuagc::SCHEDULE) }\n'
    schedules = cargo(write_schedules("uhc-orders", PRELUDE + modules + main), "run").split("\0")
    alone, as_in_uuagc = map(added, schedules)
    print(f"UHC's grammar is ordered with {alone} added dependencies; as UUAGC has it, with {as_in_uuagc} beside its own")
    assert alone > 0 and as_in_uuagc == 0 and not any("in vain" in it for it in schedules)


def added(schedule: str) -> int:
    lines = schedule.partition("added dependencies")[2].splitlines()
    return sum("->" in it and "(given)" not in it for it in lines)


if __name__ == "__main__":
    check_uuagc()
    check_uhc()
