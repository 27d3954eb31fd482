"""`lua-lint --explore`, which $LUA_LINT runs. $SCREENSHOT may name a file for the manual's picture."""

import os
import subprocess
import unittest
from pathlib import Path

from browser import Browser
from test_page import HEADING, form


class Lua(unittest.TestCase):
    def test_a_real_program_is_explored(self) -> None:
        command = [os.path.abspath(os.environ["LUA_LINT"]), "--explore", "retry.lua"]
        program = self.enterContext(
            subprocess.Popen(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE, text=True))
        self.addCleanup(program.kill)
        page = Browser()
        self.addCleanup(page.close)
        assert program.stdout
        page.call("Page.navigate", url=program.stdout.readline().strip())

        page.click("#source span", "delay")
        page.expect(HEADING, '"delay"')
        page.click(f"{form('local')} .compute")
        local = page.wait(f"document.querySelector('{form('local')} a')?.textContent")

        page.click("#source [data-number='8'] span", "=")
        page.expect(HEADING, "Stmt::Assign")
        page.click("#source [data-number='8'] span", "delay")
        page.expect(HEADING, '"delay"')
        doubling = page.text(HEADING).split()[0]

        # The doubling reaches the call only in the next turn of the loop.
        page.click("#source [data-number='6'] span", "=")
        page.expect(HEADING, "Stmt::Assign")
        page.press("c")
        reached = form("is_reached_by")
        page.click(f"{reached} input")
        page.press(*local.split()[0], "Tab", *doubling)
        page.click(f"{reached} .explain")
        page.expect("#explanation", "bottom: false")
        page.expect("#explanation", "round 1: true")
        page.expect(f"{reached} .value", "true")
        if picture := os.environ.get("SCREENSHOT"):
            page.screenshot(Path(picture))
