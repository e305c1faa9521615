"""Commissioning a wall through the real window, against what the simulated displays hold."""

import json
import re
import unittest

from driver import HEIGHT, WIDTH, App, desktop
from simulator import Simulator

NAMES = [f"T {number}" for number in range(1, 10)]
TRIMS = {"color-temperature": "native", "red-gain": 240, "brightness": 70}


class WallTest(unittest.TestCase):
    """Each test has its own window on a chain of nine, which is the wall "W" unless it says no."""

    def start(self, wall=True, profile="philips-sicp2", tab=None):
        chain = {"name": "T", "profile": profile, "count": 9, "values": TRIMS}
        walls = [{"name": "W", "columns": 3, "rows": 3, "tiles": NAMES}] if wall else []
        self.sim = self.enterContext(
            Simulator({"connections": [{"serial": True, "displays": [chain]}], "walls": walls})
        )
        self.app = self.enterContext(App(self.sim.site, home=self.sim.folder / "home"))
        if wall:
            self.app.select("W")
        if tab:
            self.app.open_tab(tab)

    def tile(self, position, saying=""):
        return self.app.find("push button", re.compile(f"^Position {position},.*{saying}"))

    def wait_held(self, setting, values):
        self.app.wait(
            lambda: [self.sim.get(name, setting) for name in NAMES] == values,
            f"{setting} is {values}",
        )

    def wait_saved(self, **wanted):
        def saved():
            walls = json.loads(self.sim.site.read_text()).get("walls", [])
            return walls and all(walls[0][key] == value for key, value in wanted.items())

        self.app.wait(saved, f"the site file has {wanted}")

    def wait_tiles(self, *numbers):
        self.wait_saved(tiles=[f"T {number}" if number else None for number in numbers])

    def answer(self, title, verb):
        self.app.dialog(title).press(verb)
        self.app.wait_closed()


class Layout(WallTest):
    def test_forms_refuse_what_another_program_has_removed(self):
        def rewrite(change):
            site = json.loads(self.sim.site.read_text())
            change(site)
            self.sim.site.write_text(json.dumps(site))

        def is_refused(title, verb, saying):
            dialog = self.app.dialog(title)
            dialog.press(verb)
            dialog.find_text(saying)
            self.answer(title, "Cancel")

        self.start()
        self.app.key("F2")
        self.app.dialog("Rename Wall")
        rewrite(lambda site: site.update(name="First", walls=[]))
        self.app.find("label", "First")
        is_refused("Rename Wall", "Rename", "Another program has removed this")

        self.app.pick("Add", "New Wall…")
        self.app.dialog("New Wall")
        rewrite(lambda site: (site.update(name="Second"), site["connections"][0]["displays"].pop()))
        self.app.find("label", "Second")
        is_refused("New Wall", "Create", "T 9: Another program has removed this")

    def test_a_snake_is_built_and_applied(self):
        self.start(wall=False)
        self.app.pick("Add", "New Wall…")
        self.app.dialog("New Wall").fill("Name", "Foyer <b>")
        self.assertEqual(self.app.unnamed_controls(), [])
        self.answer("New Wall", "Create")
        self.wait_tiles(1, 2, 3, 6, 5, 4, 7, 8, 9)
        self.tile(4, "T 6, ID 6, Tiling off")
        self.app.find_text("(3 − 1) × 15 + 3 = 33 = 0x21")
        self.assertEqual(self.app.unnamed_controls(), [])

        self.app.find(None, "Frame compensation").parent.find("check box").activate()
        self.wait_saved(**{"frame-compensation": True})
        self.sim.fault("T 5", "ignored", on="set", count=1)
        self.app.press("Apply")
        self.tile(5, "Failed")
        self.tile(9, "Confirmed")
        self.app.press("Retry Failed")
        self.app.find_text("Every display holds the plan.")
        self.wait_held("tile-position", [1, 2, 3, 6, 5, 4, 7, 8, 9])
        self.wait_held("frame-compensation", ["on"] * 9)

        self.sim.set("T 2", tile_position=7)
        self.tile(2, "Differs from plan")

        self.app.key("F2")
        self.app.dialog("Rename Wall").fill("Name", "Atrium")
        self.answer("Rename Wall", "Rename")
        self.wait_saved(name="Atrium")
        self.app.pick("Selection Menu", "Remove")
        self.app.wait_gone("list item", "Atrium")
        self.app.key("ctrl+z")
        self.app.row("Atrium")

    def test_tiles_are_moved_with_no_display_answering(self):
        self.start()
        self.sim.run("unplug", "all")
        first, middle, last = (self.tile(position).point() for position in (1, 5, 9))
        self.app.input("mousemove", *first, "mousedown", 1, "mousemove", *middle)
        self.app.input("mousemove", *last, "mouseup", 1)
        self.wait_tiles(9, 2, 3, 4, 5, 6, 7, 8, 1)
        self.app.key("Up", "shift+Left")
        self.wait_tiles(9, 2, 3, 4, 6, 5, 7, 8, 1)
        self.app.key("Delete")
        self.wait_tiles(9, 2, 3, 4, 0, 5, 7, 8, 1)
        self.app.key("ctrl+z")
        self.wait_tiles(9, 2, 3, 4, 6, 5, 7, 8, 1)

        self.app.find("spin button", "Columns").set_value(1)
        self.wait_tiles(9, 4, 7)
        self.app.press("Undo")
        self.wait_tiles(9, 2, 3, 4, 6, 5, 7, 8, 1)

        self.app.pick("Arrange", "Fill From Cabling…")
        self.answer("Fill From Cabling", "Fill")
        self.wait_tiles(1, 2, 3, 6, 5, 4, 7, 8, 9)

    def test_a_wall_too_large_for_its_stride_is_explained(self):
        self.start(profile="philips-sicp1")
        self.app.find("spin button", "Columns").set_value(6)
        self.app.find_text("Stride 15 would fit")
        self.tile(1, "Cannot be tiled")
        self.assertFalse(self.app.find("push button", "Apply").has("sensitive"))

        self.app.focus()
        self.app.press("Stride")
        self.app.find("label", "15 (up to 15 × 10)")
        self.app.key("Down", "Return")
        self.app.find_text("(3 − 1) × 15 + 6 = 36 = 0x24")
        self.assertEqual(self.sim.stats()["sets"], 0)

    def test_a_display_is_picked_for_a_tile(self):
        self.start()
        self.app.focus()
        self.app.press("Display")
        self.app.window.find("label", "Empty")
        self.assertEqual(self.app.unnamed_controls(), [])
        self.app.type("T 8")
        self.app.window.wait_gone("label", "Empty")
        self.app.tab_to(self.app.find("combo box", "Display").find("list item"))
        self.app.key("Return")
        self.wait_tiles(8, 2, 3, 4, 5, 6, 7, 1, 9)

    def test_a_wall_is_read_from_its_displays(self):
        self.start()
        for name, position in zip(NAMES, (9, 8, 7, 6, 5, 4, 3, 2, 2)):
            self.sim.set(name, tiling="on", wall_columns=3, wall_rows=3, tile_position=position)
        self.app.pick("Arrange", "Read From Displays…")
        self.app.dialog("Read From Displays").press("Read")
        self.app.find_text("T 9: The display holds position 2, and so does T 8")
        self.app.press("Use Layout")
        self.wait_tiles(0, 8, 7, 6, 5, 4, 3, 2, 1)
        self.assertEqual(self.sim.stats()["sets"], 0)


class Identify(WallTest):
    def wait_blinking(self, name):
        self.app.wait(
            lambda: any(r["values"] == {"screen-mute": "on"} for r in self.sim.log(name, "set")),
            f"{name} blinks",
        )

    def guide(self):
        self.app.pick("Arrange", "Map by Blinking…")
        self.answer("Map by Blinking", "Start")

    def test_the_guided_mode_builds_the_map(self):
        self.start()
        self.tile(6).click()
        self.app.find_text("Position 6 · ID 6")
        self.app.press("Identify")
        self.wait_blinking("T 6")

        self.guide()
        for name, position in zip(NAMES, (7, 4, 1, 2, 5, 8, 9, 6, 3)):
            self.app.find_text(f"{name} is blinking")
            self.wait_blinking(name)
            self.tile(position).click()
        self.wait_tiles(3, 4, 9, 2, 5, 8, 1, 6, 7)
        self.wait_held("screen-mute", ["off"] * 9)

    def test_quitting_puts_the_display_back(self):
        self.start()
        self.guide()
        self.app.press("Skip")
        self.sim.run("delay", "T 2", 300)
        self.sim.wait_for("T 2", "screen-mute", "on")
        self.app.process.terminate()
        self.app.process.wait()
        self.assertEqual([self.sim.get(name, "screen-mute") for name in NAMES], ["off"] * 9)


class Color(WallTest):
    def test_a_tile_is_matched_and_that_is_undone(self):
        self.start(tab="Color")
        self.tile(2, "R 240").click()
        self.app.find_text("also sets “Color temperature”")
        for gain in (235, 231):
            self.app.find("spin button", "Red gain").set_value(gain)
        self.tile(2, "R 231")
        self.wait_held("red-gain", [240, 231] + [240] * 7)
        self.assertEqual(self.app.unnamed_controls(), [])

        self.app.pick("Reference", "Make This Tile the Reference")
        self.tile(2, "Reference")
        self.app.pick("Reference", "Copy Reference to All Tiles")
        self.wait_held("red-gain", [231] * 9)
        self.app.press("Undo")
        self.wait_held("red-gain", [240, 231] + [240] * 7)
        self.wait_held("color-temperature", ["native", "user"] + ["native"] * 7)
        self.app.press("Undo")
        self.wait_held("red-gain", [240] * 9)
        self.wait_held("color-temperature", ["native"] * 9)


class Operate(WallTest):
    def test_the_wall_is_run_as_one(self):
        self.start(tab="Operate")
        self.sim.set("T 3", brightness=64)
        for level, others, third in ((0, 6, 0), (70, 70, 64)):
            self.app.wait_status("Power", "Confirmed")
            self.app.find("slider", "Dimmer").set_value(level)
            self.wait_held("brightness", [others] * 2 + [third] + [others] * 6)

        for button, setting, values in (
            ("One Picture", "tile-position", list(range(1, 10))),
            ("Single Screens", "tiling", ["off"] * 9),
            ("Store as Switch-On Delays", "switch-on-delay", list(range(2, 20, 2))),
            ("Lock", "keypad-lock", ["locked"] * 9),
        ):
            self.app.press(button)
            self.wait_held(setting, values)
        self.tile(9, "Locked")
        self.assertEqual(self.app.unnamed_controls(), [])

        self.sim.set("all", power="off")
        self.tile(9, "Standby")
        self.app.find("spin button", "Seconds apart").set_value(0)
        self.app.press("Switch On in Turn")
        self.wait_held("power", ["on"] * 9)

    def test_dimming_asks_before_it_leaves_a_tile_behind(self):
        self.start(tab="Operate")
        self.app.wait_status("Power", "Confirmed")
        self.sim.fault("T 1", "refuse", opcode="33")
        self.app.find("slider", "Dimmer").set_value(20)
        self.app.find("push button", "Dim the Others")
        self.assertEqual(self.sim.stats()["sets"], 0)
        self.app.press("Dim the Others")
        self.wait_held("brightness", [70] + [20] * 8)


class TestPicture(WallTest):
    def test_the_picture_is_saved_and_shown(self):
        self.start()
        self.app.find("spin button", "Columns").set_value(6)
        self.wait_saved(columns=6)
        path = self.sim.folder / "picture.png"
        self.app.press("Test Picture…")
        self.app.dialog("Test Picture").press("Save as PNG…")
        self.app.choose_file("Save Test Picture", path, saving=True)
        self.app.find_text("Saved as picture.png")

        # On 6 × 3 screens the large circle spans 27 of the wall's 96 units, less its rim.
        looks = "%w %h %[fx:p{1387,1060}.r>0.9] %[fx:p{2452,1060}.r>0.9] %[fx:p{860,1060}.r>0.9]"
        self.assertEqual(desktop().run("identify", "-format", looks, path), "3840 2160 1 1 0")

        # An earlier picture is known as one, and may be replaced.
        first = path.stat().st_ino
        self.app.dialog("Test Picture").press("Save as PNG…")
        self.app.dialog("Save Test Picture")
        self.app.key("ctrl+a")
        self.app.type(str(path))
        self.app.key("Return")
        self.app.press("Replace")
        self.app.wait(lambda: path.stat().st_ino != first, "the picture is replaced")

        self.app.dialog("Test Picture").press("Show")
        self.app.wait_gone("push button", "Show")
        self.app.key("space", "space", "space", "space")
        corner = f"%[fx:p{{{WIDTH - 1},{HEIGHT - 1}}}.r] %[fx:p{{0,0}}.g]"
        self.app.wait(
            lambda: desktop().run("import", "-window", "root", "-format", corner, "info:") == "1 0",
            "the screen is red",
        )
        self.app.key("Escape")
        self.app.wait_closed()
        self.app.wait_gone("push button", "Close It")
