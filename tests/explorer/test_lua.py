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

        page.click("#source [data-number='10'] span", "=")
        page.expect(HEADING, "Stmt::Assign")
        page.press("c")
        page.click(f"{form('reaching')} input")
        page.press(*local)
        page.click(f"{form('reaching')} .explain")
        page.expect("#explanation", "round 2")
        # The declaration, and the doubling in an earlier turn of the loop.
        page.wait(f"document.querySelectorAll('{form('reaching')} .value a').length === 2")
        if picture := os.environ.get("SCREENSHOT"):
            page.screenshot(Path(picture))
