"""Real attribute grammars, as Rust source.

A `.deps` file has only the names and dependencies of a grammar, so each equation here mixes the
numbers that it reads. The format is described beside the files, in `$SHARED/ordered/README.md`.
"""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from scratch import REPOSITORY

DATA = Path(os.environ.get("SHARED", REPOSITORY.parent / "shared")) / "ordered"
UHC = DATA / "uhc-main-2014.deps"

PRELUDE = """#![allow(warnings)]
use ag_runtime::prelude::*;

pub fn mix(parts: &[u64]) -> u64 {
    parts.iter().fold(1, |sum, part| (sum.rotate_left(23) ^ part).wrapping_mul(0x9e3779b97f4a7c15))
}
"""


@dataclass
class Production:
    name: str
    # The type of each child.
    children: dict[str, str] = field(default_factory=dict)
    # What each `node.attribute` needs.
    rules: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class Type:
    name: str
    inherited: list[str] = field(default_factory=list)
    synthesized: list[str] = field(default_factory=list)
    productions: list[Production] = field(default_factory=list)


class RealGrammar:
    def __init__(self, path: Path) -> None:
        self.types: dict[str, Type] = {}
        # The orders given by hand, as `augment` takes them.
        self.given: list[str] = []
        roots = []
        for line in path.read_text().splitlines():
            keyword, *words = re.sub(r"[^\w .<-]", "_", line).split()
            if keyword == "root":
                roots += words
            elif keyword == "type":
                type = self.types[words[0]] = Type(words[0])
            elif keyword in ("inh", "syn"):
                (type.inherited if keyword == "inh" else type.synthesized).extend(words)
            elif keyword == "production":
                type.productions.append(Production(words[0]))
            else:
                self.add(type.productions[-1], keyword, words)
        self.root = next(it for it in [*roots, *self.types, None] if it is None or it in self.types)

    def add(self, production: Production, keyword: str, words: list[str]) -> None:
        if keyword in ("child", "inst"):
            production.children[words[0]] = words[1]
        elif keyword == "before":
            (node, first), (other, second) = (it.split(".") for it in words)
            if node == other and node in production.children:
                ty = f"N{production.children[node]}"
                self.given.append(f"{ty}::s_{first} -> {ty}::i_{second}")
            else:
                production.rules.setdefault(words[1], []).append(words[0])
        else:
            arrow = words.index("<-")
            for target in words[:arrow]:
                production.rules.setdefault(target, []).extend(words[arrow + 1 :])

    def module(self, name: str, given: bool = True, reads_all: bool = False, attributes: str = "") -> str:
        """With `reads_all`, a type takes every inherited attribute that it declares, as in UUAGC."""
        options = f"root = N{self.root or ''}" + (f", augment = [{', '.join(self.given)}]" if given else "")
        inherited = sorted({it for type in self.types.values() for it in type.inherited})
        lines = [f"#[ordered({options})] {attributes}", f"pub mod {name} {{", "use super::*;"]
        lines += ["#[aspect]", "pub trait Context<'t> {"]
        lines += [f"#[inh] fn i_{it}(self) -> u64 {{ {number} }}" for number, it in enumerate(inherited)]
        lines.append("}")
        for type in self.types.values() or [Type("")]:
            lines += node(type) + aspect(type, reads_all)
        return "\n".join([*lines, "}\n"])


def node(type: Type) -> list[str]:
    def variant(production: Production) -> str:
        fields = "".join(f"c_{child}: Box<N{ty}>, " for child, ty in production.children.items())
        return f"P{production.name} {{ {fields}}},"

    variants = [variant(it) for it in type.productions] or ["Empty,"]
    return [f"#[derive(Node)] pub enum N{type.name} {{", *variants, "}"]


def aspect(type: Type, reads_all: bool) -> list[str]:
    lines = [f"#[aspect] impl N{type.name}Ref<'_> {{"]
    arms: dict[str, list[str]] = {f"s_{it}": [] for it in type.synthesized}
    for production in type.productions:
        for target, sources in production.rules.items():
            owner, attribute = target.split(".")
            # The attributes of a higher-order child need the rule that makes it.
            made = [f"inst.{it.split('.')[0]}" for it in sources]
            reads = [read(it) for it in dict.fromkeys([*sources, *(it for it in made if it in production.rules)])]
            value = f"mix(&[{', '.join(reads)}])" if len(reads) != 1 else reads[0]
            named = {it.split(".")[0] for it in [target, *sources]}
            bound = "".join(f"c_{it}, " for it in production.children if it in named)
            pattern = f"N{type.name}View::P{production.name} {{ {bound}.. }}"
            if owner not in production.children:
                arms.setdefault(own_name(target, "s"), []).append(f"{pattern} => {value},")
            elif sources != [f"lhs.{attribute}"]:
                lines.append(f"#[inh(on = {pattern}, child = c_{owner})] fn i_{attribute}(self) -> u64 {{ {value} }}")
    if reads_all:
        arms["all_inherited"] = [f"_ => mix(&[{', '.join(f'self.i_{it}()' for it in type.inherited)}]),"]
    for name, cases in arms.items():
        lines += [f"#[syn_attr] pub fn {name}(self) -> u64 {{ match self.view() {{", *cases, "_ => 0, } }"]
    return [*lines, "}"]


def own_name(text: str, direction: str) -> str:
    owner, attribute = text.split(".")
    return f"{direction if owner == 'lhs' else owner}_{attribute}"


def read(text: str) -> str:
    owner, attribute = text.split(".")
    return f"self.{own_name(text, 'i')}()" if owner in ("lhs", "loc", "inst") else f"c_{owner}.s_{attribute}()"
