"""The Color tab with a colorimeter: the real spotread in its sandbox, and the demo's own sensor."""

import json
import math
import os
import re
import tempfile
import unittest
from pathlib import Path

from driver import App
from simulator import Simulator

GAINS = ("red-gain", "green-gain", "blue-gain")
START = {"color-temperature": "user", **dict.fromkeys(GAINS, 230)}
PANELS = {"A": ("0.305,0.325", 440), "B <&>": ("0.320,0.335", 380)}


class SensorTest(unittest.TestCase):
    def start(self, profile="philips-sicp2", **env):
        displays = [
            {
                "name": name,
                "profile": profile,
                "values": START,
                "optics": {"white": white, "luminance": luminance, "gains": "linear"},
            }
            for name, (white, luminance) in PANELS.items()
        ]
        wall = {"name": "W", "columns": 2, "rows": 1, "tiles": list(PANELS)}
        connection = {"serial": True, "displays": displays}
        self.sim = self.enterContext(
            Simulator({"sensor": True, "connections": [connection], "walls": [wall]})
        )
        self.env = {
            "MULLION_TEST_PORTS": f"{self.sim.address} {self.sim.sensor}",
            "MULLION_SENSOR_PORT": "/dev/ttyUSB1",
            **env,
        }
        self.open_window()
        self.app.press("With a Sensor")

    def open_window(self):
        self.app = App(self.sim.site, home=self.sim.folder / "home", env=self.env)
        self.addCleanup(lambda app=self.app: app.errors.closed or app.close())
        self.app.select("W")
        self.app.open_tab("Color")

    def tile(self, name, saying):
        return self.app.find("push button", re.compile(f", {re.escape(name)}, .*{saying}"))

    def begin(self, verb):
        self.app.press(f"{verb}…")
        self.app.dialog(verb)
        self.app.key("Return")

    def visit(self, name, place=None):
        self.tile(name, "Sensor here")
        self.sim.place(place or name)
        self.app.key("space")

    def settings(self):
        return [self.sim.values(name, *GAINS, "brightness", "test-pattern") for name in PANELS]


class RealSpotread(SensorTest):
    def test_calibrate_reopen_replace_and_undo(self):
        self.start()
        before = self.settings()
        self.app.press("Calibrate…")
        self.app.dialog("Calibrate").fill("Luminance in cd/m² (optional)", "bright")
        self.app.key("Return")
        self.app.find_text("“bright” is no luminance")
        self.app.screenshot("calibrate-form")
        self.assertEqual(self.app.unnamed_controls(), [])
        self.app.dialog("Calibrate").fill("Luminance in cd/m² (optional)", "350")
        self.app.key("Return")
        self.visit("A", place="B <&>")
        self.app.find_text("seems to be on another")
        self.app.screenshot("wrong-tile")
        for name in (*PANELS, *PANELS):
            self.visit(name)
        self.app.find_text("Every tile is matched.")
        a, b = (self.sim.light(name) for name in PANELS)
        self.assertLess(math.hypot(a["u"] - b["u"], a["v"] - b["v"]), 0.002)
        self.assertAlmostEqual(a["Y"], 350, delta=5)
        self.assertAlmostEqual(b["Y"], 350, delta=5)

        self.app.close()
        self.sim.set("B <&>", serial="NEW00000000001")
        self.open_window()
        self.app.find_text("Calibrated on")
        self.tile("A", r"Matched · \+2\d\.\d% → [-+][01]\.\d%")
        self.tile("B <&>", "Panel replaced").click()
        self.app.find_text("B <&>: The panel has been replaced")
        self.begin("Calibrate")
        self.visit("B <&>")
        self.app.find_text("Every tile is matched.")
        self.assertAlmostEqual(self.sim.light("B <&>")["Y"], 350, delta=5)

        for _ in range(2):
            self.app.press("Undo Calibration")
            self.app.dialog("Undo the Calibration?").press("Put Back")
            self.tile("B <&>", "Panel replaced|Not measured")
        self.tile("A", "Not measured")
        self.assertEqual(self.settings()[0], before[0])

    def choose_target(self, steps):
        """By keyboard. The list opens on the wall’s own white."""
        self.app.press("Calibrate…")
        form = self.app.dialog("Calibrate")
        self.app.key("Tab", "Tab", "space")
        form.find("label", "Like a tile")
        self.app.key(*["Down"] * steps, "Return")
        return form

    def test_a_typed_white_and_then_like_a_tile(self):
        self.start()
        form = self.choose_target(1)
        entry = "White, such as 6500 or 0.3127,0.329"
        form.fill(entry, "warm")
        form.press("Start")
        form.find_text("“warm”")
        self.app.screenshot("typed-white")
        form.fill(entry, "0.300,0.315")
        form.press("Start")
        for name in (*PANELS, *PANELS):
            self.visit(name)
        self.app.find_text("Every tile is matched.")
        for light in map(self.sim.light, PANELS):
            self.assertLess(math.hypot(light["x"] - 0.300, light["y"] - 0.315), 0.003)

        self.sim.set("A", **{**START, "red-gain": 200, "brightness": 30})
        before, wanted = self.settings()[0], self.sim.light("A")
        self.tile("B <&>", "").click()
        form = self.choose_target(2)
        form.find("combo box", "Like").find("label", "A")
        self.app.screenshot("like-a-tile")
        form.press("Start")
        for name in PANELS:
            self.visit(name)
        self.app.find_text("Every tile is matched.")
        self.assertEqual(self.settings()[0], before)
        b = self.sim.light("B <&>")
        self.assertLess(math.hypot(wanted["u"] - b["u"], wanted["v"] - b["v"]), 0.002)
        self.assertAlmostEqual(b["Y"] / wanted["Y"], 1, delta=0.02)

    def test_its_backup_hides_no_full_one(self):
        self.start()
        self.sim.set("A", volume=33)
        self.app.pick("Selection Menu", "Back Up")
        folder = self.app.home / "data"
        self.app.wait(lambda: list(folder.rglob("2*.json")), "there is a full backup")
        self.begin("Calibrate")
        self.tile("A", "Sensor here")
        self.app.press("Cancel")
        self.app.find("label", "Cancelled")
        (file,) = folder.rglob("*before-calibration*.json")
        values = json.loads(file.read_text())["displays"][0]["values"]
        self.assertEqual((values["red-gain"], values["serial"]), (230, self.sim.get("A", "serial")))
        self.assertNotIn("volume", values)

        self.app.select("Backups")
        self.app.find_text("Only color and light")
        self.sim.set("A", volume=44)
        self.app.select("A")
        self.app.pick("Selection Menu", "Compare and Restore…")
        self.app.wait(lambda: len(self.app.children) == 2, "the comparison opens")
        self.app.children[-1].find_text("33")

    def test_the_test_picture_stays_white_and_passes_space_on(self):
        self.start("a6-signage")
        self.begin("Measure")
        self.app.find_text("Show the white test picture")
        self.app.press("Test Picture…")
        self.app.dialog("Test Picture").press("Show")
        self.app.find_text("The test picture is showing")
        self.app.key("space")
        for name in PANELS:
            self.visit(name)
        self.app.find_text("Just measured")
        self.tile("A", r"Measured · \+7\.\d%")

    def test_cancel_and_a_removed_wall_put_the_tile_back(self):
        self.start()
        before = self.settings()
        self.begin("Calibrate")
        self.tile("A", "Sensor here")
        self.app.press("Skip Tile")
        self.tile("B <&>", "Sensor here")
        self.assertEqual(self.sim.get("B <&>", "test-pattern"), "white")
        self.app.press("Cancel")
        self.app.find("label", "Cancelled")
        self.assertEqual(self.settings(), before)

        self.begin("Measure")
        self.tile("A", "Sensor here")
        self.sim.site.write_text(json.dumps({**json.loads(self.sim.site.read_text()), "walls": []}))
        self.app.wait(lambda: self.settings() == before, "the tile is put back")

    def test_no_instrument_says_what_to_get(self):
        self.start(MULLION_TEST_PORTS="", MULLION_SENSOR_PORT="")
        self.begin("Measure")
        self.app.dialog("Cannot Measure").find_text("No colorimeter was found. Plug in")


class Demo(SensorTest):
    def test_it_needs_no_other_program(self):
        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        env = {"PATH": str(Path(os.environ["MULLION_SIM"]).parent)}
        self.app = self.enterContext(App("--demo", home=home, env=env))
        self.app.select("Lobby")
        self.app.open_tab("Color")
        self.app.press("With a Sensor")
        self.begin("Measure")
        for number in 1, 2, 3:
            self.tile(f"Lobby {number}", "Sensor here")
            self.app.key("Return")
        self.tile("Lobby 6", "Sensor here")
        spread = self.app.find_text("Within").name
        color, luminance = map(float, re.findall(r"\d+\.\d+", spread))
        self.assertTrue(color > 0.01 and luminance > 10, spread)
        self.app.screenshot("demo-measuring")
