"""What a user sees of a grammar in rust-analyzer and in rustdoc. `.ci/steps/62-editor` runs it."""

import html
import os
import re
import unittest
from pathlib import Path

from analyzer import Analyzer

HIDDEN = re.compile(r"\b__\w|plumbing|Checked|Gate")
PROJECT = Path(__file__).parents[2]


def setUpModule():
    global editor
    root = Path(os.environ["RUST_WEB"])
    os.environ["LD_LIBRARY_PATH"] = str(next(root.glob("usr/lib/*-linux-*")))
    options = {
        "cargo": {"sysrootSrc": str(root / "usr/lib/rustlib/src/rust/library")},
        "cachePriming": {"enable": False},
        "checkOnSave": False,
        "completion": {"autoimport": {"enable": False}},
    }
    editor = Analyzer(str(root / "usr/bin/rust-analyzer"), Path(os.environ["FIXTURE"]), options)
    unittest.addModuleCleanup(editor.close)


class Completion(unittest.TestCase):
    def offers(self, old, new, *expected):
        """Gives the type of each name."""
        with self.subTest(new):
            items = (editor.ask("completion", old, new) or {"items": []})["items"]
            offered = {re.split(r"[( ]", it["label"])[0]: it.get("detail") for it in items}
            self.assertLessEqual(set(expected), set(offered))
            self.assertEqual([it for it in offered.items() if HIDDEN.search(str(it))], [])
            return offered

    def test_body(self):
        types = self.offers("self.arity() + 1", "self.$0", "arity", "frame_size", "lookup")
        self.assertEqual(types["name"], "fn(self) -> &'t str")
        self.assertEqual(types["locals"], "fn(self) -> List<'t, Local>")
        self.offers("self.arity() + 1", "$0", "self", "FunctionRef")
        self.offers("local.label() == wanted", "local.$0", "label", "uses")

    def test_when(self):
        old = "when = !self.is_constant()"
        for value in ["self.$0", "self.is$0", "!self.$0 && true"]:
            self.offers(old, f"when = {value}", "is_constant", "view")
        self.offers(old, "when = $0", "text", "self")
        self.offers(old, "when = text.$0", "starts_with")
        self.offers("child = body", "when = wan$0, child = body", "wanted")

    def test_to(self):
        old = "to = self.lookup(text)"
        self.offers(old, "to = self.$0", "lookup")
        self.offers(old, "to = self.lookup($0)", "text")
        self.offers(old, "to = self.lookup(text).unwrap().$0", "label")

    def test_on(self):
        old = "on = ExprView::Variable(text)"
        self.offers(old, "on = $0", "ExprView::Variable")
        for value in ["ExprView::$0", "ExprView::V$0", "ExprView::Number(_) | ExprView::$0"]:
            self.offers(old, f"on = {value}", "Variable", "Call")
        self.offers("{ callee, .. }", "{ callee, $0 }", "arguments")

    def test_child(self):
        for value in ["$0", "b$0", "[locals, $0]"]:
            self.offers("child = body", f"child = {value}", "body", "guard", "result")
        for value in ["$0", "c$0"]:
            self.offers("child = callee", f"child = {value}", "callee")

    def test_collection(self):
        self.offers("LocalRef::uses", "LocalRef::$0", "uses")
        self.offers("op = Vec::push", "op = |all, one| one.$0", "is_constant")

    def test_refinement(self):
        old = "pub fn client"
        refinement = "#[aspect] impl LocalRef<'_> { #[refine] fn weight(self) -> u8 { refined().$0 } }"
        self.offers(old, f"{refinement} {old}", "count_ones")


class Hover(unittest.TestCase):
    def test_signatures(self):
        for place, signature in {
            "function.na$0me()": "fn name(self) -> &'t str",
            "function.lo$0cals()": "List<'t, Local>",
            "function.bo$0dy()": "FieldRef<'t, Expr>",
            "function.res$0ult()": "PartRef<'t, Local>",
            "ExprView::Ca$0ll { arguments": "callee: ExprRef<'t>",
            "pub fn fra$0me_size": "One more than the arity.",
            "fn look$0up(self, wanted": "The local that a name means here.",
            "child = cal$0lee": "callee: ExprRef<'_>",
        }.items():
            with self.subTest(place):
                text = editor.ask("hover", place)["contents"]["value"]
                self.assertIn(signature, text)
                self.assertNotRegex(text, HIDDEN)


class Definition(unittest.TestCase):
    def test_the_users_own_token_is_the_only_target(self):
        lines = editor.source.split("\n")
        for place, target in {
            "function.na$0me()": "name: String",
            "self.ari$0ty()": "arity: usize",
            "function.fl$0ags()": "flags: Vec<String>",
            "ExprView::Nu$0mber(number)": "Number(i64)",
            "on = ExprView::Vari$0able": "Variable(String)",
            "function.body().vi$0ew()": "Expr {",
            "function: Func$0tionRef": "Function {",
            "function.fr$0ame_size()": "frame_size(self)",
            "child = bo$0dy": "body: Expr",
            "LocalRef::u$0ses": "uses(self) -> Vec",
            "fn look$0up(self, wanted": "lookup(self, _wanted",
        }.items():
            with self.subTest(place):
                found = editor.ask("definition", place)
                self.assertEqual([it["uri"] for it in found], [editor.uri])
                start = found[0]["range"]["start"]
                self.assertEqual(lines[start["line"]][start["character"] :][: len(target)], target)

    def test_a_field_of_a_view(self):
        found = editor.ask("definition", "{ arguments, .. }", "{ argu$0ments: arguments, .. }")
        lines = [editor.source.split("\n")[it["range"]["start"]["line"]] for it in found]
        self.assertEqual(lines, ["    Call { callee: Box<Expr>, arguments: Vec<Expr> },"])


class Diagnostics(unittest.TestCase):
    def test_right_grammars_have_none(self):
        self.assertEqual(editor.diagnostics(editor.source), [])
        for file in ["examples/shapes.rs", "examples/ordered.rs", "tests/strict/cases/every_marker.rs"]:
            with self.subTest(file):
                self.assertEqual(editor.diagnostics((PROJECT / file).read_text()), [])

    def test_a_mistake_is_shown(self):
        [message] = editor.diagnostics(editor.source.replace("op = Vec::push", "op = Vec::push, rot = X"))
        self.assertIn("did you mean `root`?", message)


class Rustdoc(unittest.TestCase):
    def page(self, name):
        page = (Path(os.environ["DOCS"]) / name).read_text()
        headers = re.findall(r'class="(?:code-header|rust item-decl)">(.*?)</(?:h\d|pre)>', page, re.S)
        # Any derive has such names there.
        headers = [it for it in headers if not re.search(">(hash|fmt)<", it)]
        return html.unescape(re.sub(r"<[^>]*>", "", "\n".join(headers)))

    def test_signatures(self):
        for name, signatures in {
            "struct.FunctionRef.html": [
                "fn name(self) -> &'t str",
                "fn arity(self) -> usize",
                "fn locals(self) -> List<'t, Local>",
                "fn guard(self) -> Option<PartRef<'t, Expr>>",
                "fn body(self) -> FieldRef<'t, Expr>",
                "fn result(self) -> PartRef<'t, Local>",
            ],
            "enum.ExprView.html": ["Number(i64)", "Variable(&'t str)", "callee: ExprRef<'t>"],
            "trait.Scope.html": ["fn lookup(self, _wanted: &str) -> Option<LocalRef<'t>>"],
        }.items():
            with self.subTest(name):
                for signature in signatures:
                    self.assertIn(signature, self.page(name))

    def test_no_page_has_a_hidden_name(self):
        pages = sorted(Path(os.environ["DOCS"]).glob("*.*.html"))
        self.assertGreater(len(pages), 5)
        for page in pages:
            with self.subTest(page.name):
                lines = self.page(page.name).split("\n")
                leaks = [it for it in lines if HIDDEN.search(it) or re.search(r"\bRead<", it)]
                self.assertEqual(leaks, [])
