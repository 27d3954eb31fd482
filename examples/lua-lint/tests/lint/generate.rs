//! Random valid Lua, with so few names that scopes, closures and jumps keep meeting.

use fastrand::Rng;

/// A program with one simple statement, or one part of a compound one, on each line.
pub fn program(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), labels: 0 };
    (0..6).map(|_| format!("do\n{}end\n", generator.block(&Place::function(3)))).collect()
}

/// `text`, then endless versions that each insert, delete or replace a few lines of the one before.
/// All parse, but a jump may lose its label. The first `fixed` lines stay.
#[allow(dead_code, reason = "not every user of this file edits programs")]
pub fn versions(text: &str, fixed: usize, seed: u64) -> impl Iterator<Item = String> + use<> {
    let mut generator = Generator { rng: Rng::with_seed(seed), labels: 1000 };
    std::iter::successors(Some(text.to_owned()), move |text| {
        loop {
            let mut lines: Vec<_> = text.lines().map(String::from).collect();
            let start = generator.rng.usize(fixed..=lines.len());
            let end = lines.len().min(start + generator.rng.usize(..4));
            let depth = generator.rng.u32(..5) / 3;
            let new = generator.statement(&Place::function(depth));
            lines.splice(start..end, (generator.rng.u8(..4) > 0).then_some(new));
            let text = lines.join("\n");
            if lua_lint::parse("", text.as_str().into()).is_ok() {
                return Some(text);
            }
        }
    })
}

#[derive(Clone)]
struct Place {
    depth: u32,
    in_loop: bool,
    labels: Vec<String>,
}

impl Place {
    fn function(depth: u32) -> Self {
        Self { depth, in_loop: false, labels: Vec::new() }
    }
}

struct Generator {
    rng: Rng,
    labels: u32,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn name(&mut self) -> &'static str {
        self.pick(&["a", "a", "a", "a", "b", "b", "b", "c", "c", "_", "_d", "self"])
    }

    fn list(&mut self, mut item: impl FnMut(&mut Self) -> String) -> String {
        let length = 1 + self.rng.usize(..7) / 5;
        (0..length).map(|_| item(self)).collect::<Vec<_>>().join(", ")
    }

    fn names(&mut self) -> String {
        self.list(|this| this.name().into())
    }

    fn block(&mut self, place: &Place) -> String {
        let mut place = place.clone();
        // A label comes first, or last after an inner block, so no jump enters a local's scope.
        let (mut before, mut after) = (String::new(), String::new());
        if self.rng.u8(..5) == 0 {
            self.labels += 1;
            let label = format!("l{}", self.labels);
            (before, after) = match self.rng.bool() {
                true => (format!("::{label}::\n"), after),
                false => ("do\n".into(), format!("end\n::{label}::\n")),
            };
            place.labels.push(label);
        }
        let length = self.rng.u32(..=2 + place.depth * 2);
        let body: String = (0..length).map(|_| self.statement(&place) + "\n").collect();
        before + &body + &after
    }

    fn statement(&mut self, place: &Place) -> String {
        let value = |this: &mut Self| this.expression(place.depth);
        match self.rng.u8(..if place.depth == 0 { 17 } else { 26 }) {
            0..3 => format!("local {}", self.names()),
            3..5 => format!("local {} = {}", self.names(), self.list(value)),
            5..9 => format!("{} = {}", self.names(), self.list(value)),
            9 => format!(
                "{}{} = {}",
                self.name(),
                self.pick(&[".x", "[b]", ".x.y", "().x"]),
                value(self)
            ),
            10..13 => format!("print({}){}", self.list(value), self.pick(&["", "", "", ";", ";;"])),
            13 => format!("do return {} end", value(self)),
            14 if place.in_loop => self.pick(&["break", "if print then break end"]).into(),
            14..17 => match self.rng.choice(&place.labels) {
                Some(label) if self.rng.bool() => format!("goto {label}"),
                Some(label) => format!("if print then goto {label} end"),
                None => format!("print({})", self.name()),
            },
            _ => self.compound(place),
        }
    }

    fn compound(&mut self, place: &Place) -> String {
        let depth = place.depth - 1;
        let inner = Place { depth, ..place.clone() };
        let looping = Place { in_loop: true, ..inner.clone() };
        let test = self.expression(0);
        match self.rng.u8(..10) {
            0 => format!("if {test} then\n{}end", self.block(&inner)),
            1 => format!("if {test} then\n{}else\n{}end", self.block(&inner), self.block(&inner)),
            2 => {
                let (first, second) = (self.block(&inner), self.block(&inner));
                format!("if {test} then\n{first}elseif {} then\n{second}end", self.expression(0))
            }
            3 => format!("while {test} do\n{}end", self.block(&looping)),
            4 => format!("repeat\n{}until {test}", self.block(&looping)),
            5 => format!("for {} = 1, {test} do\n{}end", self.name(), self.block(&looping)),
            6 => format!("for {} in {test} do\n{}end", self.names(), self.block(&looping)),
            7 => format!("local function {}{}", self.name(), self.function(depth)),
            _ => format!(
                "function {}{}{}",
                self.name(),
                self.pick(&["", "", "", ".f", ":m"]),
                self.function(depth)
            ),
        }
    }

    fn function(&mut self, depth: u32) -> String {
        let parameters = match self.rng.u8(..6) {
            0 => self.names(),
            1 => "...".into(),
            _ => String::new(),
        };
        let dots = if parameters == "..." { self.pick(&["", "local a, b = ...\n"]) } else { "" };
        format!("({parameters})\n{dots}{}end", self.block(&Place::function(depth / 2)))
    }

    fn expression(&mut self, depth: u32) -> String {
        match self.rng.u8(..12) {
            0..3 => self.pick(&["1", "nil", "true", "false", "{}", "'é'", "(true)"]).into(),
            3 => format!("{}()", self.name()),
            4 => format!("({}{})", self.name(), self.pick(&["", "()", ":m()", " or {}"])),
            5..7 if depth > 0 => format!("function{}", self.function(depth - 1)),
            7 => format!("function() return {} end", self.name()),
            _ => self.name().into(),
        }
    }
}
