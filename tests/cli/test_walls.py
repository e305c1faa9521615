"""The wall commands of mullionctl, against simulated displays."""

import json
import signal
import subprocess
import unittest

from ctl import PATIENCE_S, command, ctl, lines
from simulator import Simulator, wait_until

SNAKE = [1, 2, 3, 6, 5, 4, 7, 8, 9]


class WallTest(unittest.TestCase):
    def start(self, count=9, profile="philips-sicp1", **keys):
        """A chain of "T 1", "T 2" and so on."""
        self.sim = self.enterContext(
            Simulator.of({"name": "T", "profile": profile, "count": count, **keys}, serial=True)
        )
        self.names = [f"T {number}" for number in range(1, count + 1)]
        self.all = ("--site", self.sim.site, "--all")
        self.wall = ("--site", self.sim.site, "--wall", "W")

    def held(self, setting):
        return [self.sim.get(name, setting) for name in self.names]

    def walls(self):
        return json.loads(self.sim.site.read_text()).get("walls", [])

    def test_a_snake_is_applied_with_two_frames_a_tile(self):
        self.start()
        made = ctl(*self.all, "make-wall", "W", "3x3", "--snake", "--frame-compensation")
        self.assertIn("4: T 6 (ID 6)", made.stdout)
        self.assertIn("(3 − 1) × 5 + 3 = 13 = 0x0D", made.stdout)
        results = lines(*self.wall, "apply-wall")
        self.assertEqual([r["values"]["tile-position"] for r in results], list(range(1, 10)))
        self.assertEqual(self.held("tile-position"), SNAKE)
        self.assertEqual(self.held("frame-compensation"), ["on"] * 9)
        self.assertEqual(self.sim.stats()["requests"], 18)

        ctl(*self.wall, "untile")
        self.assertEqual(self.held("tiling"), ["off"] * 9)
        self.assertEqual(self.held("tile-position"), SNAKE)

    def test_a_dry_run_gives_the_manuals_frame_with_no_contact(self):
        self.start(2, **{"tiling-stride": 15})
        ctl("--site", self.sim.site, "--display", "T 2", "T 1", "make-wall", "W", "3×2")
        self.sim.run("unplug", "all")
        results = lines(*self.wall, "--dry-run", "apply-wall")
        self.assertEqual(results[1]["frames"], ["08 01 22 01 00 02 12 3A"])

    def test_a_wall_that_cannot_be_applied_writes_nothing(self):
        self.start(6)
        ctl(*self.all, "make-wall", "W", "6x1")
        self.assertIn("Stride 15 would fit", ctl(*self.wall, "apply-wall", status=2).stderr)
        ctl("--site", self.sim.site, "--yes", "make-wall", "W", "2x2")
        self.assertIn("no displays", ctl(*self.wall, "apply-wall", status=2).stderr)
        self.assertEqual(self.sim.stats()["requests"], 0)

    def test_a_dead_tile_fails_alone(self):
        self.start(2)
        ctl(*self.all, "make-wall", "W", "2x1")
        self.sim.run("kill", "T 1")
        dead, alive = lines(*self.wall, "apply-wall", status=1)
        self.assertEqual(dead["error"]["kind"], "no-reply")
        self.assertEqual(alive["values"]["tile-position"], 2)

    def test_a_bad_layout_leaves_the_site_alone(self):
        self.start(4)
        ctl(*self.all, "make-wall", "W", "2x2")
        before = self.sim.site.read_text()
        for words, cause in [
            (("W", "4x1"), "--yes"),
            (("V", "4x1"), "T 1 hangs in the wall “W”"),
            (("V", "3x1", "--yes"), "4 displays do not fit"),
            (("V", "4"), "no size"),
            (("V", "0x4"), "1 to 32"),
            (("V", "2x2", "--start", "middle"), "bottom-right"),
        ]:
            self.assertIn(cause, ctl(*self.all, "make-wall", *words, status=2).stderr)
        self.assertEqual(self.sim.site.read_text(), before)

    def test_a_removed_wall_is_read_back_from_its_displays(self):
        self.start(6)
        ctl(*self.all, "make-wall", "W", "3x2", "--start", "bottom-right", "--order", "columns")
        ctl(*self.wall, "apply-wall")
        planned = lines(*self.wall, "show-wall")
        ctl(*self.wall, "remove-wall")
        self.assertEqual(self.walls(), [])
        ctl(*self.all, "read-wall", "--save", "W")
        self.assertEqual(self.walls()[0]["tiles"], ["T 6", "T 4", "T 2", "T 5", "T 3", "T 1"])
        self.assertEqual(lines(*self.wall, "show-wall"), planned)

        self.sim.set("T 2", tile_position=6)
        said = ctl(*self.all, "read-wall", status=1).stderr
        self.assertIn("T 2: The display holds position 6, and so does T 1", said)
        self.assertIn("No display holds position 3.", said)

    def test_an_interrupted_identify_puts_the_display_back(self):
        self.start(2, values={"brightness": 63})
        for number in (signal.SIGINT, signal.SIGTERM):
            words = command(*self.all, "identify", "--blinks", 1000)
            with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
                wait_until(lambda: self.sim.get("T 1", "brightness") == 0)
                child.send_signal(number)
                child.communicate(timeout=PATIENCE_S)
            self.assertEqual(self.held("brightness"), [63, 63])
        self.assertEqual(self.sim.log("T 2", "set"), [])

    def test_a_dry_run_writes_nothing(self):
        self.start(2, "philips-sicp2")
        self.sim.set("T 1", brightness=12)
        for words in ("identify", "dim 90", "power-on", "stagger 2", "lock", "untile"):
            self.assertTrue(lines(*self.all, "--dry-run", *words.split())[1]["frames"], words)
        self.assertTrue(lines(*self.all, "--dry-run", "copy-trims", "T 1")[1]["frames"])
        self.assertEqual(self.sim.stats()["sets"], 0)

    def test_dimming_needs_consent_to_leave_a_tile_behind(self):
        self.start(2, values={"brightness": 60})
        self.sim.run("kill", "T 1")
        self.assertIn("--yes", ctl(*self.all, "dim", 20, status=1).stderr)
        self.assertEqual(self.held("brightness"), [60, 60])
        ctl(*self.all, "--yes", "dim", 20, status=1)
        self.assertEqual(self.held("brightness"), [60, 20])
        self.assertIn("0 to 100", ctl(*self.all, "dim", 101, status=2).stderr)

    def test_the_last_steps_of_commissioning(self):
        self.start(3, "philips-sicp2", values={"power": "off"})
        ctl(*self.all, "power-on", "--interval", 0)
        self.sim.set("T 2", color_temperature="user", red_gain=201)
        ctl(*self.all, "copy-trims", "T 2")
        ctl(*self.all, "stagger", 3)
        ctl(*self.all, "lock")
        self.assertEqual(self.held("red-gain"), [201] * 3)
        self.assertEqual(self.held("switch-on-delay"), [2, 5, 8])
        self.assertEqual(self.held("remote-lock") + self.held("keypad-lock"), ["locked"] * 6)
        ctl(*self.all, "unlock")
        self.assertEqual(self.held("remote-lock") + self.held("keypad-lock"), ["unlocked"] * 6)
