"""Random attribute grammars that are linearly ordered by construction, as Rust source.

Each type gets a secret sequence of visits. Each production then takes its children's visits in a
random order, and an equation reads only what is known by then.
"""

from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

PRELUDE = """#![allow(unused)]
use ag_runtime::prelude::*;

/// Not `Copy`, so that the compiler checks each move.
#[derive(Clone, Debug, PartialEq)]
pub struct Hash(u64);

pub fn mix(parts: &[u64]) -> Hash {
    Hash(parts.iter().fold(1_u64, |sum, part| (sum.rotate_left(23) ^ part).wrapping_mul(0x9e3779b97f4a7c15)))
}
"""

FIELD_TYPES = {"one": "Box<N{}>", "option": "Option<Box<N{}>>", "list": "Vec<N{}>"}


class Size(NamedTuple):
    types: int
    productions: int
    attributes: int
    most_visits: int
    most_children: int
    # The mean number of attributes that an equation reads.
    reads: float


class Visit(NamedTuple):
    inherited: list[str]
    synthesized: list[str]


class Child(NamedTuple):
    name: str
    type: int
    arity: str


class Known(NamedTuple):
    """An attribute of `child`, or else of the node itself."""

    child: Child | None
    attribute: str


@dataclass
class Production:
    type: int
    name: str
    children: list[Child]
    inherited: list[str] = field(default_factory=list)
    synthesized: dict[str, str] = field(default_factory=dict)

    def pattern(self, flag: str = "_") -> str:
        children = "".join(f", {child.name}" for child in self.children)
        return f"N{self.type}View::{self.name}(seed, {flag}{children})"


class Grammar:
    def __init__(self, seed: int, size: Size) -> None:
        self.rng, self.size = Random(seed), size
        self.dependencies = 0
        # The attributes that pass between a node and its parent, by type and name.
        self.passed: set[tuple[int, str]] = set()
        self.visits = [self.choose_visits(type) for type in range(size.types)]
        self.productions = [self.choose_children(number) for number in range(size.productions)]
        self.passed |= {(0, name) for name in self.results()}
        for production in self.productions:
            self.write_equations(production)

    def results(self) -> list[str]:
        return [name for visit in self.visits[0] for name in visit.synthesized]

    def choose_visits(self, type: int) -> list[Visit]:
        count = len(range(type, self.size.attributes, self.size.types))
        visits = [Visit([], []) for _ in range(self.rng.randint(1, self.size.most_visits))]
        for number in range(count):
            visit = self.rng.choice(visits)
            (visit.inherited if number % 2 else visit.synthesized).append(f"{'si'[number % 2]}{number}")
        return visits

    def choose_children(self, number: int) -> Production:
        """A type's first production is a leaf, and its second holds the next type."""
        rank, type = divmod(number, self.size.types)
        count = self.rng.randint(1, self.size.most_children) if rank else 0
        types = [self.rng.randrange(self.size.types) for _ in range(count)]
        if rank == 1:
            types[0] = (type + 1) % self.size.types
        arities = self.rng.choices(list(FIELD_TYPES), [3, 1, 2], k=count)
        children = [Child(f"c{place}", *it) for place, it in enumerate(zip(types, arities))]
        return Production(type, f"P{rank}", children)

    def write_equations(self, production: Production) -> None:
        own = self.visits[production.type]
        turns = [child for child in production.children for _ in self.visits[child.type]]
        self.rng.shuffle(turns)
        ends = [*sorted(self.rng.randint(0, len(turns)) for _ in own[1:]), len(turns)]
        remaining = {child: iter(self.visits[child.type]) for child in production.children}
        known: list[Known] = []
        for visit, start, end in zip(own, [0, *ends], ends):
            known += [Known(None, name) for name in visit.inherited]
            for child in turns[start:end]:
                self.visit_child(production, child, next(remaining[child]), known)
            for name in visit.synthesized:
                production.synthesized[name] = self.value(production, known, [])
                known.append(Known(None, name))

    def visit_child(self, production: Production, child: Child, visit: Visit, known: list[Known]) -> None:
        neighbours = self.rng.choice(
            [
                ["place.checked_sub(1).and_then(|it| {}.get(it))", "{}.iter().take(place)"],
                ["{}.get(place + 1)", "{}.iter().skip(place + 1)"],
            ]
        )
        for name in visit.inherited:
            can_copy = Known(None, name) in known and self.rng.random() < 0.5
            if can_copy:
                self.dependencies += 1
                if self.rng.random() < 0.8:
                    continue
            index, parameter, extra = "", "", []
            if child.arity == "list" and self.rng.random() < 0.25:
                index, parameter, extra = ", index = place", ", place: usize", ["place as u64"]
                if self.rng.random() < 0.6:
                    source = Known(child, self.rng.choice(visit.synthesized + visit.inherited[: visit.inherited.index(name) + 1]))
                    extra.append(self.read(production, source, self.rng.choice(neighbours)))
            on = production.pattern("true" if can_copy else "_")
            production.inherited.append(
                f"#[inh(on = {on}, child = {child.name}{index})]\n"
                f"fn {name}(self{parameter}) -> Hash {{ {self.value(production, known, extra)} }}"
            )
        known += [Known(child, name) for name in visit.inherited + visit.synthesized]

    def value(self, production: Production, known: list[Known], extra: list[str]) -> str:
        count = int(self.size.reads + self.rng.random())
        unread = [it for it in known if self.crossing(production, it) not in self.passed | {None}] if count else []
        sources = [self.rng.choice(unread)] if unread else []
        sources += self.rng.sample(known, min(len(known), count - len(sources)))
        reads = [self.read(production, source, None) for source in dict.fromkeys(sources)]
        return f"mix(&[{', '.join([f'seed + {self.dependencies}', *reads, *extra])}])"

    def crossing(self, production: Production, source: Known) -> tuple[int, str] | None:
        """The entry of `passed` that reading `source` makes."""
        if (source.child is None) != source.attribute.startswith("i"):
            return None
        return (source.child.type if source.child else production.type, source.attribute)

    def read(self, production: Production, source: Known, elements: str | None) -> str:
        self.dependencies += 1
        if crossing := self.crossing(production, source):
            self.passed.add(crossing)
        child, name = source
        if child is None or child.arity == "one":
            return f"{child.name if child else 'self'}.{name}().0"
        if elements is None:
            elements = self.rng.choice(["{}", "{}.first()", "{}.last()"]) if child.arity == "list" else "{}"
        elements = elements.format(child.name)
        if elements.endswith(("first()", "last()", "get(it))", "get(place + 1)")) or child.arity == "option":
            return f"{elements}.map_or(0, |it| it.{name}().0)"
        return f"{elements}.into_iter().fold(0, |sum, it| sum / 3 ^ it.{name}().0)"

    def module(self) -> str:
        """The inside of the ordered module. Its root is `N0`."""
        names = sorted({name for visits in self.visits for visit in visits for name in visit.inherited})
        lines = ["use super::*;", "#[aspect]", "pub trait Context<'t> {"]
        lines += [f"#[inh{by_ref(name)}] fn {name}(self) -> Hash {{ Hash({name[1:]}) }}" for name in names]
        lines.append("}")
        for type, visits in enumerate(self.visits):
            productions = self.productions[type :: self.size.types]
            lines.append(f"#[derive(Node)] pub enum N{type} {{")
            for it in productions:
                fields = "".join(", " + FIELD_TYPES[child.arity].format(child.type) for child in it.children)
                lines.append(f"{it.name}(u64, bool{fields}),")
            lines += ["}", f"#[aspect] impl N{type}Ref<'_> {{"]
            lines += [equation for it in productions for equation in it.inherited]
            for name in (name for visit in visits for name in visit.synthesized):
                lines.append(f"#[syn_attr{by_ref(name)}] pub fn {name}(self) -> Hash {{ match self.view() {{")
                lines += [f"{it.pattern()} => {it.synthesized[name]}," for it in productions]
                lines.append("} }")
            lines.append("}")
        return "\n".join(lines)

    def tree(self, type: int, depth: int) -> str:
        """An expression for a random tree."""
        productions = self.productions[type :: self.size.types]
        production = self.rng.choice(productions[1:]) if depth and self.rng.random() < 0.85 else productions[0]
        fields = [str(self.rng.randrange(1000)), self.rng.choice(["true", "false"])]
        for child in production.children:
            count = {"one": 1, "option": self.rng.randint(0, 1), "list": self.rng.randint(0, 4)}[child.arity]
            nodes = ", ".join(self.tree(child.type, depth - 1) for _ in range(count))
            boxed = f"Box::new({nodes})"
            optional = f"Some({boxed})" if nodes else "None"
            fields.append({"one": boxed, "option": optional, "list": f"vec![{nodes}]"}[child.arity])
        return f"N{type}::{production.name}({', '.join(fields)})"


def by_ref(attribute: str) -> str:
    return "(by_ref)" if int(attribute[1:]) % 3 == 0 else ""
