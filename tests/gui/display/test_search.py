"""Finding a setting, its line of explanation, and the tab that is kept from run to run."""

import re
import unittest

from driver import App, WindowTest
from fleet import describe, display, site

WALL = {"name": "Wall", "columns": 2, "rows": 1, "tiles": ["Hall", "Shop"]}


class Search(WindowTest):
    description = describe(display("Hall", black_level=41), display("Shop"), walls=[WALL])

    def search(self, text):
        self.app.key("ctrl+k")
        self.app.wait(lambda: self.app.find(None, "Search settings").has("focused"), "it asks")
        self.app.type(text)

    def test_a_result_is_a_live_control_and_alone_is_polled(self):
        app, sim = self.app, self.sim
        app.select("Hall")
        self.search("shadows")
        slider = app.find("slider", "Black level")
        app.wait(lambda: slider.value == 41, "it is read")
        self.assertEqual(len(app.find_all("slider")), 1)
        self.assertIn("darkest parts", slider.description)
        app.find("label", slider.description)
        self.assert_all_named()

        app.key("Return", "Right")
        sim.wait_for("Hall", "black-level", 42)
        app.wait_status("Black level", "Confirmed")
        sim.run("forget")
        for level in (7, 8):
            sim.set("Hall", black_level=level)
            app.wait(lambda: slider.value == level, "the remote's change shows")
        asked = {request["command"] for request in sim.log("Hall", "get")}
        self.assertEqual(asked - {"power", "source", "protocol-version"}, {"picture"})

        app.key("Escape")
        app.find("slider", "Volume")
        app.wait_gone(None, "Search settings")

    def test_nothing_and_too_much(self):
        app = self.app
        app.select("Hall")
        self.search("<b>teapot")
        app.find("label", "No Setting Found")
        app.screenshot("search-empty")
        self.search("schedule")
        app.find("label", re.compile(r"^\d+ more settings match"))
        self.search("standby")
        app.find("label", "Set-Up › Power")
        app.screenshot("search")
        app.press("End the Search")
        app.find("page tab", "Controls")

    def test_a_wall_is_searched_as_a_whole(self):
        app = self.app
        app.row("Wall").click()
        app.find("page tab", "Layout")
        self.search("monitor id")
        app.find("label", "Show monitor ID")
        self.assertEqual(app.find_all("label", "Change monitor ID"), [])
        self.search("treble")
        app.find("slider", "Treble").set_value(9)
        for name in WALL["tiles"]:
            self.sim.wait_for(name, "treble", 9)
        app.press("End the Search")
        # The button moves the focus a moment after it is pressed.
        app.wait_gone(None, "Search settings")


class Tabs(unittest.TestCase):
    def test_both_are_remembered(self):
        sim = self.enterContext(site(display("Hall"), display("Shop"), walls=[WALL]))
        with App(sim.site, home=sim.folder / "home") as app:
            app.row("Wall").click()
            app.open_tab("Operate")
            app.row("Shop").click()
            app.open_tab("Sound")
        with App(home=sim.folder / "home") as app:
            app.find("slider", "Treble")
            app.row("Wall").click()
            self.assertTrue(app.find("page tab", "Operate").has("selected"))
