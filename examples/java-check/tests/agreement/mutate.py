#!/usr/bin/env python3
"""Usage: mutate.py JAVA_CHECK JAVA_FACTS FOLDER COUNT [SEED]

Puts seeded mistakes into a copy of FOLDER, and compares java-check's errors with javac's. It stops once
javac has rejected COUNT mutations for a reason that java-check covers. It fails if java-check reports
the line of fewer than 98% of them, or reports an error in a file in which javac finds none.

javac takes seconds to start, so a round mutates every file, each in one place.
"""

import itertools
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

Replacement = str | Callable[[re.Match[str]], str]
# A name, a pattern for one line, and what replaces the match.
Mutation = tuple[str, str, Replacement]
Errors = dict[str, dict[int, str]]

BODY = r"^ {8,}"
NAME = r"[a-z]\w*"

OF_NAMES_AND_TYPES: list[Mutation] = [
    ("unknown variable", rf"({BODY}.*[(, ]{NAME})([,)].*;)$", r"\1Q\2"),
    ("unknown method", rf"({BODY}.*\.{NAME})\(", r"\1Q("),
    ("unknown type", rf"({BODY}[A-Z]\w+)( {NAME} = )", r"\1Q\2"),
    ("lost import", r"^import java\.[\w.]+;$", ""),
    ("ambiguous call", rf"({BODY}.*\.append\(){NAME}\)", r"\1null)"),
    ("private field", rf"({BODY}.*\b{NAME})\.(length|size)\(\)", r"\1.hash"),
    ("protected method", rf"({BODY}.*\b{NAME})\.toString\(\)", r"\1.clone()"),
    ("duplicate local", rf"({BODY}(?:int|boolean|String) ({NAME}) = .*;)$", r"\1 long \2;"),
    ("duplicate field", rf"^( {{4}}private \w+ ({NAME});)$", r"\1 private int \2;"),
    ("static context", r"^( {4}private) (\w+ \w+\(.*\{)$", r"\1 static \2"),
    ("wrong variable type", rf"({BODY})(?:String|int|boolean|[A-Z]\w+)( {NAME} = .*;)$", r"\1Thread\2"),
    ("narrower variable", rf"({BODY})int( {NAME} = .*;)$", r"\1short\2"),
    ("wrong type argument", rf"({BODY}\w+<)[A-Z]\w+(> {NAME} = (?!new))", r"\1Thread\2"),
    ("lost cast", rf"({BODY}.*= )\([A-Z]\w+\) ?(\w)", r"\1\2"),
    ("wrong result", rf"({BODY}return )[^;]+;$", r"\g<1>1.5;"),
    ("wrong condition", rf"({BODY}if \({NAME}) [!=]= null\)", r"\1)"),
    ("wrong operand", rf"({BODY}.*\w) && (\w)", r"\1 - \2"),
    ("lost argument", rf"({BODY}.*\w\({NAME}), {NAME}\)", r"\1)"),
    ("extra argument", rf"({BODY}.*\.{NAME}\()\)", r"\g<1>0, 0L)"),
    ("swapped arguments", rf"({BODY}.*\w\()({NAME}), ({NAME})\)", r"\1\3, \2)"),
    ("wrong lambda result", rf"({BODY}.*\b{NAME} -> ){NAME}[\w.]*(?:\(\))?\)", r'\1"")'),
    ("wrong method reference", rf"({BODY}.*\w::){NAME}", r"\1notify"),
    ("cyclic inheritance", r"^( {4}private (?:static )?class (\w+)) \{$", r"\1 extends \2 {"),
    ("missing override", r"^( {4}private (?:static )?class \w+(?: extends \w+)?) \{$", r"\1 implements Runnable {"),
    ("renamed override", r"^( {8,}public \w+ \w+)(\(.*\{)$", r"\1Q\2"),
    ("weaker override", r"^( {4,})public (String toString\(\)|int hashCode\(\))", r"\1\2"),
    ("override throws", r"^( {4,}public (?:String toString|int hashCode)\(\)) \{", r"\1 throws Exception {"),
]

OF_FLOW: list[Mutation] = [
    ("lost initializer", rf"({BODY}(?:int|boolean|[A-Z]\w+) {NAME}) = [^;]+;$", r"\1;"),
    ("lost assignment", rf"({BODY})(?:this\.)?{NAME} = [^;]+;$", r"\1;"),
    ("final local", rf"({BODY})((?:int|boolean|String) {NAME} = (?:0|false|null);)$", r"\1final \2"),
    ("final field", rf"^( {{4}}private) (\w+ {NAME}(?: = \w+)?;)$", r"\1 final \2"),
    ("unreachable statement", rf"({BODY}(?:return|throw|break|continue)\b[^;]*;)$", r"\1 System.gc();"),
    ("lost return", rf"({BODY})(?:return|throw) [^;]+;$", r"\1;"),
    ("lost throws", r"^( {4}private .*\)) throws \w+ \{$", r"\1 {"),
    ("checked exception", rf"({BODY}throw new )\w+\(", r"\1Exception("),
    ("narrower catch", r"(catch \()\w+Exception( \w+\))", r"\1IllegalStateException\2"),
]

# The kinds of rounds, each with the phase that javac stops after. Its flow analysis can crash where a type is unknown.
ROUNDS: list[tuple[list[Mutation], str]] = [(OF_NAMES_AND_TYPES, "ATTR"), (OF_FLOW, "FLOW")]

# Parts of javac's keys, for the errors that java-check covers.
COVERED = re.compile(
    r"cant\.resolve|doesnt\.exist|ref\.ambiguous|report\.access|not\.def\.public|already\.defined|non-static"
    r"|prob\.found\.req|operator\.cant|incomparable|cant\.deref|cant\.apply|invalid\.mref|cyclic\.inheritance"
    r"|override|var\.might|var\.not\.init|cant\.assign|final|unreachable|missing\.ret|unreported|except\.never"
)

# Parts of our messages, for the errors that javac finds only in its flow analysis.
ABOUT_FLOW = re.compile(r"unreported|never thrown|might not have been|might already|unreachable|missing return")


def errors_of(command: list[str], folder: Path) -> Errors:
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if output.returncode not in (0, 1) or output.returncode == 1 and not output.stdout:
        sys.exit(f"{command[0]} has failed: {output.stderr}")
    errors: Errors = defaultdict(dict)
    for found in re.finditer(r"^(.+?\.java):(\d+):(.*)$", output.stdout, re.MULTILINE):
        errors[found[1]].setdefault(int(found[2]), found[3].strip())
    return errors


def mutate(path: Path, mutations: list[Mutation], dice: random.Random, tally: Counter[str]) -> tuple[str, int] | None:
    """Makes the kind of mutation that has been made least, among those that fit the file."""
    lines = path.read_text(encoding="utf-8").split("\n")
    code = [number for number, line in enumerate(lines) if not re.search(r'^\s*\*|//|/\*|"', line)]
    for name, pattern, replacement in sorted(mutations, key=lambda it: tally[it[0]] + dice.random()):
        compiled = re.compile(pattern)
        fitting = [number for number in code if compiled.search(lines[number])]
        # After an `if` without braces, a second statement would cut off the `else`.
        fitting = [it for it in fitting if not lines[it + 1].strip().startswith("else")]
        if fitting:
            number = dice.choice(fitting)
            lines[number] = compiled.sub(replacement, lines[number], count=1)
            path.write_text("\n".join(lines), encoding="utf-8")
            tally[name] += 1
            return name, number + 1
    return None


def main() -> int:
    java_check, java_facts, source = (str(Path(it).resolve()) for it in sys.argv[1:4])
    wanted, dice = int(sys.argv[4]), random.Random(int(sys.argv[5]) if len(sys.argv) > 5 else 1)
    tally: Counter[str] = Counter()
    rejected = reported = spurious = 0
    for mutations, last_phase in itertools.cycle(ROUNDS):
        if rejected >= wanted and mutations is OF_NAMES_AND_TYPES:
            break
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(shutil.copytree(source, Path(scratch, Path(source).name)))
            files = sorted(folder.rglob("*.java"))
            dice.shuffle(files)
            made = {str(it.relative_to(folder)): done for it in files if (done := mutate(it, mutations, dice, tally))}
            theirs = errors_of([java_facts, "errors", ".", f"-XDshould-stop.ifError={last_phase}"], folder)
            ours = errors_of([java_check, "."], folder)
            before = rejected
            for file in sorted(theirs.keys() | ours.keys()):
                name, mutated = made.get(file, ("no mutation", 0))
                text = (folder / file).read_text(encoding="utf-8").split("\n")
                covered = {line: key for line, key in theirs[file].items() if COVERED.search(key)}
                if covered and file in made:
                    # Others may follow from the mutations of other files.
                    line = min(covered, key=lambda it: abs(it - mutated))
                    rejected += 1
                    reported += line in ours[file]
                    if line not in ours[file]:
                        print(f"missed ({name}) {file}:{line}: {covered[line]}\n{text[line - 1]}\n    ours: {sorted(ours[file])}")
                for line in sorted(ours[file].keys() - theirs[file].keys()):
                    if last_phase == "ATTR" and ABOUT_FLOW.search(ours[file][line]):
                        continue
                    spurious += not theirs[file]
                    print(f"{'extra' if theirs[file] else 'spurious'} ({name}) {file}:{line}:{ours[file][line]}\n{text[line - 1]}")
            if rejected == before:
                sys.exit("javac has rejected no mutation of a round for a covered reason")
    print(f"the line of {reported} of {rejected} mutations ({reported / rejected:.1%}); {spurious} spurious errors")
    return int(reported < 0.98 * rejected or spurious > 0)


if __name__ == "__main__":
    sys.exit(main())
