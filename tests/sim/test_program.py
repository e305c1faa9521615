"""mullion-sim's flags, description, commands, site file and demo."""

import json
import signal
import subprocess
import tempfile
from pathlib import Path

from simulator import SimulatorError
from wire import *


class Program(WireTest):
    def refuses(self, message, *arguments):
        done = subprocess.run(
            [os.environ["MULLION_SIM"], "--until-eof", *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn(message, done.stderr)

    def test_flags(self):
        flags = ["--profile=agneovo-smq", "--id=4", "--count=2", "--set=brightness=50"]
        sim = self.enterContext(Simulator(arguments=[*flags, "--fault=echo count=1"]))
        self.assertEqual([display["id"] for display in sim.displays], [4, 5])
        request = a6("C1", 5)
        self.exchange(request, request, a6_reply("C1 32", 5), wire=self.connect(sim.address))

    def test_bad_flags(self):
        self.refuses("--profile")
        self.refuses("agneovo-smq", "--profile=nonesuch")
        self.refuses("not a loopback address", "--profile=agneovo-smq", "--host=192.0.2.1")
        self.refuses("not a loopback address", "--profile=agneovo-smq", "--host=0.0.0.0")
        self.refuses("count", "--profile=agneovo-smq", "--id=255", "--count=2")
        self.refuses("ack-first", "--profile=agneovo-smq", "--fault=nonesuch")

    def test_a_bad_description_is_named_with_the_place(self):
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "bad.json"
        path.write_text('{"connections": [{}, {"displays": [{"profile": "agneovo-smq", "id": 0}]}]}')
        self.refuses(f"{path}: connections[1]: displays[0]: ", path)

    def test_a_link_replaces_no_file(self):
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "precious"
        path.write_text("kept")
        self.refuses(str(path), "--profile=agneovo-smq", f"--link={path}")
        self.assertEqual(path.read_text(), "kept")

    def test_a_bad_command_changes_nothing(self):
        self.serve("agneovo-smq")
        for words in [
            ("dance",),
            ("get", "Nobody"),
            ("set", "all", "brightness=5", "contrast=dim"),
            ("fault", "all", "lost", "count=x"),
            ("delay", "all"),
        ]:
            self.assertRaises(SimulatorError, self.sim.run, *words)
        self.assertEqual(self.sim.get("all", "brightness"), 70)
        self.exchange(GET_POWER, POWER_ON)

    def test_ways_to_end(self):
        for end in [signal.SIGTERM, signal.SIGINT, "quit"]:
            with Simulator.of("agneovo-smq") as sim:
                sim.run(end) if end == "quit" else sim.process.send_signal(end)
                self.assertEqual(sim.process.wait(PATIENCE_S), 0)

    def test_site_file(self):
        self.serve(
            {"name": "Hall", "profile": "agneovo-smq", "groups": ["A"], "dead": True},
            {"profile": "agneovo-smq", "unlisted": True},
            timeout_ms=80,
            pace=True,
        )
        display = {"name": "Hall", "id": 1, "profile": "agneovo-smq", "groups": ["A"]}
        connection = {"address": self.sim.address, "timeout-ms": 80, "displays": [display]}
        site = json.loads(self.sim.site.read_text())
        self.assertEqual(site, {"format": 1, "connections": [connection]})

    def test_demo(self):
        sim = self.enterContext(Simulator.demo())
        site = json.loads(sim.site.read_text())
        profiles = Path(__file__).parents[2].glob("data/profiles/*.json")
        self.assertEqual({d["profile"] for d in sim.displays}, {path.stem for path in profiles})
        self.assertEqual([c["address"] for c in site["connections"]], sim.addresses)
        tiles = site["walls"][0]["tiles"]
        self.assertEqual([sim.get(name, "tile-position") for name in tiles], list(range(1, 10)))
        chain = self.connect(sim.address_of("Lobby 6"))
        self.exchange(sicp("00 23", 6), sicp("01 23 01 01 04 21", 6), wire=chain)
