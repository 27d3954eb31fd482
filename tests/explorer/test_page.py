"""The explorer's page, in Chromium. $FIXTURE is the program built from `fixture.rs`."""

import os
import subprocess
import unittest

from browser import PATIENCE_SECONDS, Browser

HOSTILE = r"""</script><img src=x onerror="document.title='broken'">\N&lt;'\ """.strip()
CURSOR = "#tree [aria-selected]"
HEADING = "#details h3"


def form(name: str) -> str:
    return f"form[data-name={name}]"


class Page(unittest.TestCase):
    page: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.page = Browser()
        cls.addClassCleanup(cls.page.close)

    def open(self, tree: str = "small") -> Browser:
        self.program = subprocess.Popen(
            [os.environ["FIXTURE"], tree], text=True, encoding="utf-8", bufsize=1,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert self.program.stdout
        self.url = self.program.stdout.readline().strip()
        self.addCleanup(self.leave)
        self.page.events.clear()
        self.page.call("Page.navigate", url=self.url)
        self.page.expect(HEADING, "Sheet#0")
        self.page.expect("#tree", "cells[0]")
        return self.page

    def leave(self) -> None:
        """No test may leave an exception, a blocked resource or a request to another place."""
        try:
            self.page.call("Page.navigate", url="about:blank")
            for event in self.page.events:
                method, params = event.get("method"), event.get("params", {})
                self.assertNotEqual(method, "Runtime.exceptionThrown", params)
                if method == "Log.entryAdded":
                    self.assertNotEqual(params["entry"]["source"], "security", params)
                if method == "Network.requestWillBeSent" and params["documentURL"].startswith(self.url):
                    self.assertTrue(params["request"]["url"].startswith(self.url), params)
            if self.program.returncode is None:
                self.program.communicate(timeout=PATIENCE_SECONDS)
            self.assertEqual(self.program.returncode, 0)
        finally:
            self.program.kill()

    def tell(self, line: str) -> None:
        print(line, file=self.program.stdin)

    def select(self, name: str) -> None:
        self.page.click("#tree .name", name)
        self.page.expect(HEADING, name)

    def compute(self, name: str, outcome: str) -> None:
        self.page.click(f"{form(name)} .compute")
        self.page.expect(f"{form(name)} .outcome", outcome)

    def test_attributes_are_computed_and_references_followed(self) -> None:
        page = self.open()
        self.select("größe")
        page.expect(form("total"), "The sum of the terms.")
        self.assertEqual(page.text(f"{form('total')} .outcome"), "")
        self.compute("total", "87")
        self.compute("sealed", "<Option<Opaque>>")
        page.expect(form("hidden"), "cannot be written as text")
        self.compute("mentioned", "tax")
        page.click(f"{form('mentioned')} a", "tax")
        page.expect(CURSOR, 'Cell#2 "tax"')
        page.expect(f"{form('total')} .outcome", "7")
        page.value("history.back()")
        page.expect(HEADING, "größe")

    def test_higher_order_nodes_appear_in_the_tree(self) -> None:
        page = self.open()
        self.select("price")
        self.compute("folded", "Term::Number#h")
        page.click(f"{form('folded')} a")
        page.expect(CURSOR, "folded Term::Number#h")
        page.expect("#details .field", "40")

    def test_failures_are_messages(self) -> None:
        page = self.open()
        self.select("ping")
        self.compute("total", "attributes depend on themselves")
        self.compute("share", 'cannot read "" as `parts: i64`')
        self.select("tax")
        page.click(f"{form('share')} input")
        page.press("0", "Tab", *"true")
        self.compute("share", "panicked: attempt to divide by zero")
        self.compute("total", "7")

    def test_an_explanation_opens_step_by_step(self) -> None:
        page = self.open()
        self.select("ping")
        page.click(f"{form('needs')} .explain")
        for text in ('needs of Cell#3 "ping" = {"ping", "pong", "tax"}', "bottom: {}", "round 2: ", "sheet.rs:"):
            page.expect("#explanation", text)
        closed = "#explanation [aria-expanded=false]"
        rows = page.value("document.querySelectorAll('#explanation .row').length")
        page.click(f"{closed} .twist")
        page.wait(f"document.querySelectorAll('#explanation .row').length > {rows}")
        page.click("#explanation a", "pong")
        page.expect(HEADING, "pong")
        self.select("ping")
        page.click(f"{form('total')} .explain")
        page.expect("#failure", "attributes depend on themselves")
        page.expect("#explanation", 'total of Cell#3 "ping" failed')

    def test_source_and_tree_are_linked_both_ways(self) -> None:
        page = self.open()
        self.select("pong")
        page.expect("#source .marked", "pong")
        self.assertEqual(page.text("#source .marked"), "pong = ping + tax")
        # After letters of two bytes.
        page.click("#source span", "price")
        page.expect(CURSOR, 'Term::Name#1 "price"')
        page.expect(HEADING, "Term::Name#1")
        self.assertEqual(page.text("#source .marked"), "price")
        page.click("#source span", "tax")
        page.expect("#details > header", "rewritten from Term::Group#2")

    def test_everything_works_by_keyboard(self) -> None:
        page = self.open()
        page.press("ArrowDown", "ArrowRight")
        page.expect("#tree", "Term::Twice")
        page.press("ArrowRight")
        page.expect(HEADING, "Term::Twice")
        page.press("ArrowLeft")
        page.expect(HEADING, "größe")
        page.press("c")
        page.expect(f"{form('total')} .outcome", "87")
        page.press("/", *"share", "Escape", "a", "Tab", "Tab", "3", "Tab", *"true", "Enter")
        page.expect(f"{form('share')} .outcome", "-29")
        page.press("Escape", "a", "Tab", "Enter")
        page.expect("#explanation", "share(3, true)")
        page.press("Escape")
        self.assertTrue(page.value("document.getElementById('explanation-pane').hidden"))
        page.press("s", "ArrowDown", "ArrowRight", "ArrowRight", "Enter")
        page.expect(CURSOR, "Term::Number")
        page.expect("#source .marked", "40")

    def test_text_stays_text(self) -> None:
        page = self.open()
        self.assertEqual(page.text("#title"), "</title><b>sheet</b>")
        page.expect("#source", HOSTILE)
        self.select("</script>")
        quoted = HOSTILE.replace("\\", "\\\\").replace('"', '\\"')
        page.expect("#details .field", quoted)
        page.click(f"{form('cell_named')} input")
        page.press(*HOSTILE)
        page.click(f"{form('cell_named')} .explain")
        page.expect("#explanation", f'cell_named("{quoted}") inherited from Sheet#0 = Some(Cell#5')
        self.assertEqual(page.value("document.querySelectorAll('body script, main img, b').length"), 0)

    def test_it_answers_during_long_evaluations(self) -> None:
        page = self.open()
        self.select("price")
        self.compute("slow", "computing…")
        self.compute("total", "40")
        # More than the browser has connections.
        for _ in range(8):
            page.click(f"{form('slow')} .compute")
        self.select("tax")
        self.select("price")
        self.tell("release")
        page.expect(f"{form('slow')} .outcome", "true")

    def test_it_follows_edits(self) -> None:
        page = self.open()
        self.select("größe")
        page.click(f"{form('total')} .explain")
        page.expect("#explanation", "= 87")
        self.tell("first = 1|größe = 2*price + (tax)|price = 50|tax = 7")
        page.expect(f"{form('total')} .outcome", "107")
        page.expect("#explanation", "= 107")
        page.expect(CURSOR, 'cells[1] Cell#0 "größe"')
        page.expect("#source", "price = 50")
        page.expect("#source-place", "line 2")
        self.tell("first = 1|price = 50|tax = 7")
        page.expect(HEADING, "Sheet#0")
        page.expect("#failure", "not in the tree any more")
        self.assertNotIn("größe", page.text("#tree"))
        self.program.communicate(timeout=PATIENCE_SECONDS)
        page.expect("#notice", "does not answer")

    def test_a_million_nodes_are_loaded_as_they_are_opened(self) -> None:
        page = self.open("large")
        page.expect("#size", "1,000,001 nodes")
        page.click("#tree .more", "499,900 more")
        page.expect(HEADING, '"c100"')
        page.click("#tree .more", "to the last")
        page.expect("#source .marked", "c499999 = 499999")
        page.press("s", "Home", "ArrowDown", "ArrowRight", "ArrowRight", "Enter")
        page.expect(CURSOR, "Term::Number#1")
        self.assertLess(page.value("document.querySelectorAll('*').length"), 3000)

    def test_a_deep_node_is_shown_from_near_it(self) -> None:
        page = self.open("deep")
        page.click("#source span", "1")
        page.expect(CURSOR, "Term::Number#100000")
        page.click("#tree .more", "nodes above")
        page.expect(CURSOR, "Term::Twice#99951")

    def test_light_and_dark(self) -> None:
        page = self.open()
        for scheme in ("dark", "light"):
            page.set_scheme(scheme)
            text, ground = (
                page.value(f"+getComputedStyle(document.querySelector('.pane')).{name}.match(/\\d+/)[0]")
                for name in ("color", "backgroundColor"))
            self.assertGreater(text - ground if scheme == "dark" else ground - text, 150)
