"""Graphviz's own reading of what the library writes. $FIXTURE and $STATE_MACHINES are programs."""

import os
import subprocess
import unittest
from xml.etree import ElementTree

from test_page import HOSTILE

SVG = "{http://www.w3.org/2000/svg}"


class Graphs(unittest.TestCase):
    def texts(self, program: str, argument: str) -> list[str]:
        """Each line of text in the picture."""
        source = subprocess.check_output([os.environ[program], argument])
        drawn = subprocess.run(["dot", "-Tsvg"], input=source, capture_output=True, check=True)
        self.assertEqual(drawn.stderr, b"")
        return [text.text or "" for text in ElementTree.fromstring(drawn.stdout).iter(f"{SVG}text")]

    def test_a_tree_keeps_its_text(self) -> None:
        texts = self.texts("FIXTURE", "graph")
        for text in (HOSTILE, "größe", 'needs = {"price", "tax"}', "target"):
            self.assertIn(text, texts)

    def test_an_explanation_has_its_rounds(self) -> None:
        texts = self.texts("FIXTURE", "explanation")
        for text in ('needs of Cell#3 "ping"', "bottom: {}", 'round 2: {"ping", "pong", "tax"}'):
            self.assertIn(text, texts)
        self.assertTrue(any(text.startswith(r'total of Cell#5 "</script><img src=x onerror=\"') for text in texts))

    def test_both_languages_get_a_state_diagram(self) -> None:
        self.assertCountEqual(
            self.texts("STATE_MACHINES", "flat"),
            ["open", "closed", "locked", "broken", "close", "open", "lock", "unlock", "force"])
        self.assertCountEqual(
            self.texts("STATE_MACHINES", "nested"),
            ["Phone.Idle", "Phone.Call", "Phone.Call.Ringing", "Phone.Call.Talking", "Phone.Off",
             "dial", "power", "connect", "no signal", "answer", "busy", "hang up"])
