"""measure and calibrate, with ArgyllCMS's own spotread reading the simulator's colorimeter."""

import json
import math
import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from ctl import PATIENCE_S, command, ctl, lines
from simulator import Simulator

NAMES = ["T 1", "T 2"]
SAMPLE = Path(__file__).parent.parent / "data" / "site-calibrated.json"


def records(site):
    displays = json.loads(site.read_text())["connections"][0]["displays"]
    return [display.get("calibration") for display in displays]


class InstrumentTest(unittest.TestCase):
    def start(self, profile="philips-sicp2"):
        chain = {"serial": True, "displays": [{"name": "T", "profile": profile, "count": 2}]}
        wall = {"name": "W", "columns": 2, "rows": 1, "tiles": NAMES}
        self.sim = self.enterContext(
            Simulator({"sensor": True, "connections": [chain], "walls": [wall]})
        )
        self.wall = ("--site", self.sim.site, "--wall", "W")
        # spotread sees the displays' port too, as it would on a laptop.
        self.env = {
            "MULLION_TEST_PORTS": f"{self.sim.address} {self.sim.sensor}",
            "MULLION_SENSOR_PORT": "/dev/ttyUSB1",
            "XDG_DATA_HOME": str(self.sim.folder),
        }

    def state(self):
        return [self.sim.values(name) for name in NAMES]

    def spawn(self, *words):
        process = subprocess.Popen(
            command(*words, "--settle", 0),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env={**os.environ, **self.env},
        )
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def converse(self, *words, status=0, meddle=None):
        """Answers each prompt, unless `meddle(number, process)` has. Gives prompts and results."""
        process = self.spawn("--json", *words)
        prompts, results = [], []
        for line in map(json.loads, process.stdout):
            (prompts if "prompt" in line else results).append(line)
            if "prompt" in line:
                self.sim.place(line["display"])
                if not (meddle and meddle(len(prompts), process)):
                    print(file=process.stdin, flush=True)
        self.errors = process.stderr.read()
        self.assertEqual(process.wait(PATIENCE_S), status, self.errors)
        return prompts, results

    def assert_close(self, first, second):
        self.assertLessEqual(math.hypot(first["u"] - second["u"], first["v"] - second["v"]), 0.002)
        self.assertLessEqual(max(first["Y"], second["Y"]) / min(first["Y"], second["Y"]), 1.02)

    def report(self):
        ctl(*self.wall, "report", self.sim.folder / "report.html", env=self.env)
        page = (self.sim.folder / "report.html").read_text()
        return page.partition("Color calibration: W")[2].partition("</section>")[0]

    def test_a_wall_from_its_calibration_to_a_replaced_panel(self):
        self.start()
        dimmest = min(self.sim.light(name)["Y"] for name in NAMES)

        def edit_the_site(number, _):
            if number == 3:
                ctl("--site", self.sim.site, "details", "client=Meanwhile")

        prompts, results = self.converse(*self.wall, "calibrate", meddle=edit_the_site)
        self.assertEqual(prompts, [{"prompt": "place-sensor", "display": n} for n in NAMES * 2])
        self.assert_close(*map(self.sim.light, NAMES))
        self.assertGreaterEqual(self.sim.light("T 1")["Y"], 0.9 * dimmest)
        self.assertEqual(self.sim.run("sensor")["readings"], sum(r["readings"] for r in results))
        self.assertEqual(json.loads(self.sim.site.read_text())["client"], "Meanwhile")
        self.assertTrue(Path(results[0]["backup"]).is_file())
        for name, result, record in zip(NAMES, results, records(self.sim.site), strict=True):
            self.assertLessEqual(result["readings"], 15)
            self.assertAlmostEqual(result["after"]["x"], self.sim.light(name)["x"], delta=0.001)
            self.assertEqual(record["serial"], self.sim.get(name, "serial"))
            self.assertEqual(record["values"]["red-gain"], self.sim.get(name, "red-gain"))
        self.assertEqual(self.report().count(">Matched<"), 2)

        self.sim.set("T 2", {"serial": "<NEW>", "blue-gain": 100})
        self.sim.set("T 1", light_sensor="on")
        self.assertRegex(self.report(), "(?s)Settings changed since.*Panel replaced since")
        self.sim.set("T 1", light_sensor="off")

        before = self.state()
        prompts, _ = self.converse("--site", self.sim.site, "--display", "T 2", "calibrate")
        self.assertEqual(prompts, [{"prompt": "place-sensor", "display": "T 2"}])
        self.assert_close(*map(self.sim.light, NAMES))
        self.assertIn("<td>&lt;NEW&gt;</td>", self.report())

        self.assertEqual([r["display"] for r in lines(*self.wall, "calibrate", "--undo")], ["T 2"])
        self.assertEqual(self.state(), before)
        self.assertNotEqual(records(self.sim.site)[1]["serial"], "<NEW>")

    def test_a_given_target_for_people(self):
        self.start("a6-signage")
        before = self.state()
        process = self.spawn(*self.wall, "calibrate", "--white", "5000K", "--luminance", 200)
        for line in process.stderr:
            if place := re.search(r"on the middle of (T \d)", line):
                self.sim.place(place[1])
            if "press Enter" in line:
                print(file=process.stdin, flush=True)
        self.assertRegex(process.stdout.read(), r"T 2 .* matched\n.*\(5000 K\), 200 cd/m²")
        self.assertEqual(process.wait(PATIENCE_S), 0)
        for name in NAMES:  # D50
            self.assert_close(self.sim.light(name), {"u": 0.2092, "v": 0.4881, "Y": 200})
        ctl(*self.wall, "calibrate", "--undo")
        self.assertEqual((self.state(), records(self.sim.site)), (before, [None, None]))

    def test_measuring_notices_the_wrong_tile_and_leaves_all(self):
        self.start("iiyama-prolite")
        before = self.state()

        def slip(number, _):
            if number == 3:
                self.sim.place("T 1")
                self.sim.run("sensor", "misread", 1)

        prompts, results = self.converse(*self.wall, "measure", meddle=slip)
        self.assertEqual(prompts[0], {"prompt": "show-white", "display": "T 1"})
        self.assertEqual([p.get("problem") for p in prompts], [None, None, None, "wrong-tile"])
        for name, result in zip(NAMES, results, strict=True):
            light = self.sim.light(name)
            self.assertAlmostEqual(result["white"]["luminance"] / light["Y"], 1, delta=0.01)
        self.assertEqual(self.state(), before)
        self.assertEqual(records(self.sim.site), [None, None])

    def test_a_tile_that_cannot_get_there_is_named(self):
        self.start()
        one = ("--site", self.sim.site, "--display", "T 1")
        _, (result,) = self.converse(*one, "calibrate", "--luminance", 9000, status=1)
        self.assertRegex(result["error"]["message"], r"at \d+\.\d cd/m² instead of 9000\.0")
        self.assertLess(result["after"]["delta-percent"], -50)

    def test_every_way_of_stopping_puts_the_tile_back(self):
        self.start()
        self.sim.set("all", smart_power="high")
        before = self.state()
        for name, stop in {
            "interrupt": lambda process: process.send_signal(signal.SIGINT),
            "hang-up": lambda process: process.send_signal(signal.SIGHUP),
            "end of input": lambda process: process.stdin.close(),
            "word": lambda process: print('"cancel"', file=process.stdin, flush=True),
        }.items():

            def meddle(_, process, stop=stop):
                self.assertEqual(self.sim.get("T 1", "test-pattern"), "white")
                return stop(process) or True

            with self.subTest(name):
                _, results = self.converse(*self.wall, "calibrate", status=1, meddle=meddle)
                self.assertEqual([r["ok"] for r in results], [False, False])
                self.assertEqual(self.state(), before)

    def test_a_script_that_dies_leaves_no_pattern(self):
        self.start()
        process = self.spawn("--json", *self.wall, "measure")
        process.stdout.close()
        self.assertEqual(process.wait(PATIENCE_S), 1)
        self.assertEqual(self.sim.get("T 1", "test-pattern"), "off")

    def test_what_is_missing_is_said_before_any_display_is_asked(self):
        self.start()
        without_program = {**self.env, "PATH": str(self.sim.folder)}
        self.assertIn("argyll", ctl(*self.wall, "measure", status=1, env=without_program).stderr)
        without_instrument = {"MULLION_TEST_PORTS": self.sim.address}
        results = lines(*self.wall, "calibrate", status=1, env=without_instrument)
        self.assertIn("No colorimeter", results[1]["error"]["message"])
        for words, cause in {
            ("--white", "warm"): "is no white",
            ("--white", "0.6,0.3"): "too far from white",
            ("--luminance", "0"): "--luminance",
            ("--like", "T 9"): "T 9",
            ("--like", "T 1", "--white", "6500"): "not both",
            ("--correction", "missing.ccmx"): "missing.ccmx",
            ("--undo",): "no calibration",
            ("--undo", "--white", "6500"): "no target",
        }.items():
            self.assertIn(cause, ctl(*self.wall, "calibrate", *words, status=2, env=self.env).stderr)
        one = ("--site", self.sim.site, "--display", "T 1")
        self.assertIn("--like", ctl(*one, "calibrate", status=2, env=self.env).stderr)
        self.assertEqual(self.sim.stats()["bytes-in"], 0)

    def test_a_dry_run_needs_no_instrument_and_writes_nothing(self):
        self.start()
        results = lines(*self.wall, "--dry-run", "calibrate", env={"PATH": str(self.sim.folder)})
        self.assertEqual(results[0]["values"]["test-pattern"], "off")
        self.assertEqual(self.sim.stats()["sets"], 0)


class SiteTest(unittest.TestCase):
    def setUp(self):
        self.site = Path(self.enterContext(tempfile.TemporaryDirectory())) / "site.json"
        shutil.copyfile(SAMPLE, self.site)

    def test_a_record_follows_its_display_whole(self):
        self.assertEqual(ctl("--site", self.site, "rename", "Left", "Port").stderr, "")
        self.assertEqual(records(self.site), records(SAMPLE))
        self.assertIn('"x": 0.3127,', self.site.read_text().replace(" :", ":"))

    def test_a_key_that_is_no_record_is_kept_and_pointed_out(self):
        self.site.write_text(SAMPLE.read_text().replace('"y": 0.3355', '"y": 0'))
        kept = records(self.site)
        warning = ctl("--site", self.site, "rename", "Left", "Port").stderr
        self.assertIn("calibration.before.y: This must be a number", warning)
        self.assertEqual(records(self.site), kept)
        ctl("--site", self.site, "--wall", "Lobby", "calibrate", "--undo", status=2)
