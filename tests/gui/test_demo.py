"""What the demo has to show, in the real window."""

import tempfile
import unittest
from pathlib import Path

from driver import BUTTONS, App


class Demo(unittest.TestCase):
    def test_it_shows_all_this_and_leaves_no_file(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "tmp").mkdir()
        with App("--demo", home=folder / "home", env={"TMPDIR": str(folder / "tmp")}) as app:
            app.select("Overview")
            app.find(BUTTONS, "Hot (1)")
            app.find(BUTTONS, "Not Answering (1)")
            app.screenshot("overview")
            app.select("Backups")
            app.find_text("Lobby 5: The panel was replaced")
            app.screenshot("backups")
            app.press("Compare…")
            app.find_text("3 displays differ")
            app.screenshot("drift")
        self.assertEqual(list((folder / "tmp").iterdir()), [])
        self.assertFalse((folder / "home/data/mullion").exists())
