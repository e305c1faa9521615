"""Layouts, portrait walls and bezels through the real window, against simulated displays."""

import json
import re
import unittest

from driver import BUTTONS, App, desktop
from simulator import Simulator

NAMES = [f"T {number}" for number in range(1, 7)]
ZONE = {"column": 2, "row": 1, "columns": 2, "rows": 2}
SPLIT = {"name": "Split", "zones": [{**ZONE, "source": "hdmi2"}]}


class WallTest(unittest.TestCase):
    """Each test has its own window on the wall "W" of 3 × 2."""

    def start(self, tab=None, **keys):
        chain = {"name": "T", "profile": "philips-sicp2", "count": 6}
        walls = [{"name": "W", "columns": 3, "rows": 2, "tiles": NAMES, **keys}]
        self.sim = self.enterContext(
            Simulator({"connections": [{"serial": True, "displays": [chain]}], "walls": walls})
        )
        self.app = self.enterContext(App(self.sim.site, home=self.sim.folder / "home"))
        self.app.select("W")
        if tab:
            self.app.open_tab(tab)

    def tile(self, number, saying=""):
        return self.app.find("push button", re.compile(f", T {number}\\b.*{saying}"))

    def saved(self, key="walls"):
        return (json.loads(self.sim.site.read_text()).get(key) or [{}])[0]

    def wait_saved(self, key, value, among="walls"):
        self.app.wait(lambda: self.saved(among).get(key) == value, f"the file has {key}: {value}")

    def wait_held(self, setting, values):
        self.app.wait(
            lambda: [self.sim.get(name, setting) for name in NAMES] == values,
            f"{setting} is {values}",
        )

    def answer(self, title, verb, name):
        self.app.dialog(title).fill("Name", name)
        self.app.dialog(title).press(verb)
        self.app.wait_closed()

    def choose(self, button, item, *keys):
        self.app.focus()
        self.app.press(button)
        self.app.find("label", item)
        self.app.key(*keys, "Return")


class Zones(WallTest):
    def wait_zones(self, *zones):
        self.wait_saved("layouts", [{"name": "Layout 1", "zones": list(zones)}])

    def test_zones_are_drawn_by_mouse_and_by_keyboard(self):
        self.start("Zones")
        self.app.find_text("no layouts yet")
        first, middle, last = (self.tile(number).point() for number in (6, 5, 2))
        self.app.input("mousemove", *first, "mousedown", 1, "mousemove", *middle)
        self.app.input("mousemove", *last, "mouseup", 1)
        self.wait_zones(ZONE)
        self.app.find_text("(2 − 1) × 15 + 2 = 17 = 0x11")
        self.app.find("push button", "Position 3, T 5, Zone 1, 0x11")

        self.app.key("Left", "shift+Right", "Escape", "Left", "shift+Down")
        self.app.find_text("press Enter to make the zone")
        self.app.key("Return")
        column = {"column": 1, "row": 1, "columns": 1, "rows": 2}
        self.wait_zones(ZONE, column)
        self.app.key("shift+Right", "Return")
        self.wait_zones({"column": 1, "row": 2, "columns": 2, "rows": 1})
        self.app.key("ctrl+z")
        self.wait_zones(ZONE, column)
        self.app.key("Left", "Delete")
        self.wait_zones(ZONE)

        self.choose("Source of zone 1", "HDMI 2", "Down", "Down")
        self.wait_zones(*SPLIT["zones"])
        self.assertEqual(self.sim.stats()["sets"], 0)
        self.assertEqual(self.app.unnamed_controls(), [])
        self.app.press("Apply")
        self.app.find_text("The displays hold the layout “Layout 1”.")
        self.app.screenshot("zones")
        self.wait_held("tiling", ["off", "on", "on"] * 2)
        self.wait_held("source", ["hdmi1", "hdmi2", "hdmi2"] * 2)
        self.tile(1, "Single screen")

        self.app.press("Test Picture for Zone 1")
        self.app.dialog("Test Picture").find_text("for the zone of 2 × 2 at column 2, row 1")
        preview = self.app.dialog("Test Picture").find("image", "Preview")
        self.assertAlmostEqual(preview.box[2] / preview.box[3], 16 / 9, delta=0.05)
        self.app.dialog("Test Picture").press("Cancel")
        self.app.wait_closed()
        self.app.open_tab("Layout")
        self.app.press("Test Picture…")
        self.app.dialog("Test Picture").find_text("the wall is split as “Layout 1”")

    def test_a_layout_is_recalled_and_kept_in_a_preset(self):
        self.start("Operate", layouts=[SPLIT])
        split = self.app.find(BUTTONS, "Split")
        self.app.press("Split")
        self.app.find_text("The displays hold the layout “Split”.")
        self.assertTrue(split.has("pressed"))
        self.app.screenshot("zones-operate")
        self.sim.set("T 2", source="hdmi1")
        self.app.find_text("1 display is on another source")
        self.assertFalse(split.has("pressed"))
        self.app.press("Split")
        self.app.find_text("The displays hold the layout “Split”.")

        self.app.pick("Selection Menu", "Save as Preset…")
        self.app.dialog("New Preset")
        self.app.screenshot("zones-preset")
        self.answer("New Preset", "Save", "Match")

        def wait_named(name):
            def layouts():
                return [entry.get("layout") for entry in self.saved("presets").get("entries", [])]

            self.app.wait(lambda: layouts()[:1] == [name], f"the preset names {name}")

        wait_named("Split")
        self.app.open_tab("Layout")
        self.tile(1, "In “Split”")
        self.app.find("spin button", "Columns").set_value(2)
        self.app.find_text("reaches off the wall")
        self.app.press("Undo")
        self.wait_saved("columns", 3)

        self.app.open_tab("Zones")
        self.app.pick("Layout Menu", "Rename Layout…")
        self.answer("Rename Layout", "Rename", "<b>_Bar")
        wait_named("<b>_Bar")
        self.app.pick("Layout Menu", "Remove Layout")
        wait_named(None)
        self.app.key("ctrl+z")
        wait_named("<b>_Bar")
        self.wait_saved("layouts", [{**SPLIT, "name": "<b>_Bar"}])


class Bezels(WallTest):
    def test_a_tile_that_fails_costs_the_others_no_nudge(self):
        self.start()
        self.sim.set("all", bezel_horizontal=3)
        self.app.find("label", "3")
        self.sim.fault("T 6", "deaf", on="set")
        # GTK takes one activation in 250 ms through AT-SPI, so these are clicks.
        wider = self.app.find("push button", "Wider Left and Right Bezels").point()
        self.app.input("mousemove", *wider, "click", "--repeat", 4, "--delay", 20, 1)
        self.wait_held("bezel-horizontal", [7] * 5 + [3])
        self.app.find("label", "3–7")


class Portrait(WallTest):
    def test_a_turned_wall_is_applied_checked_and_nudged(self):
        self.start(**{"frame-compensation": True})
        self.sim.set("all", bezel_horizontal=3, bezel_vertical=10)
        self.sim.set("T 6", bezel_vertical=12)
        self.choose("Orientation", "Portrait, turned right", "Down")
        self.wait_saved("rotation", 90)
        self.app.find_text("2 × 3 to the displays: (3 − 1) × 15 + 2 = 32 = 0x20")
        self.app.press("Apply")
        self.app.find("push button", "Position 1, T 3, ID 3, Confirmed")
        self.wait_held("tile-position", [5, 3, 1, 6, 4, 2])
        self.app.wait(lambda: self.tile(3).box[3] > self.tile(3).box[2], "the tiles are upright")

        self.app.find("label", "10–12")
        wider = self.app.find("push button", "Wider Left and Right Bezels").point()
        self.app.input("mousemove", *wider, "click", "--repeat", 3, "--delay", 20, 1)
        self.app.find("label", "13–15")
        self.wait_held("bezel-vertical", [13] * 5 + [15])
        self.assertEqual(self.app.unnamed_controls(), [])
        self.app.screenshot("portrait")

        path = self.sim.folder / "picture.png"
        self.app.press("Test Picture…")
        self.app.dialog("Test Picture").find_text("assumes a source that sends the picture turned")
        self.app.screenshot("portrait-form")
        self.app.dialog("Test Picture").press("Save as PNG…")
        self.app.choose_file("Save Test Picture", path, saving=True)
        self.app.find_text("Saved as picture.png")
        # Screens that are turned clockwise have their left side up. The first is 1920 × 720 of the
        # signal, and its arrow is 3.5 of 16 units from its middle.
        looks = "%[fx:p{540,345}.r>0.9] %[fx:p{1380,345}.r>0.9]"
        self.assertEqual(desktop().run("identify", "-format", looks, path), "1 0")

        self.app.dialog("Test Picture").press("Show")
        self.app.wait_gone("push button", "Show")
        self.app.key("shift+Down", "shift+Left")
        self.wait_held("bezel-horizontal", [2] * 6)
        self.app.find("image", "Left and right bezels: 12–14\nTop and bottom bezels: 2")
        self.app.screenshot("portrait-picture")
        self.app.key("Escape")
        self.app.wait_closed()
