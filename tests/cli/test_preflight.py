"""What mullionctl says before a write, and what it leaves free while it works."""

import json
import subprocess
import unittest

from ctl import command, ctl
from simulator import PATIENCE_S, Simulator, wait_until

NIGHT = {"name": "Night", "entries": [{"all": True, "values": {"power": "off"}}]}
WARNING = "cannot then be switched on over LAN"


class Preflight(unittest.TestCase):
    def test_every_way_to_switch_off_warns(self):
        hall = {"name": "Hall", "profile": "a6-signage"}
        with Simulator({"connections": [{"displays": [hall]}], "presets": [NIGHT]}) as sim:
            for words in (("preset", "Night"), ("do", "remote-key=power"), ("set", "power=off")):
                sim.set("Hall", power="on")
                self.assertIn(WARNING, ctl("--site", sim.site, *words).stderr, words)
            sim.set("Hall", power="on")
            self.assertEqual(ctl("--site", sim.site, "--yes", "preset", "Night").stderr, "")

    def test_others_can_save_the_site_during_a_scan(self):
        with Simulator.of({"name": "A", "profile": "agneovo-smq", "unlisted": True}) as sim:
            words = ("--site", sim.site, "--connect", sim.address, "scan", "--add", "--thorough")
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            with subprocess.Popen(command(*words), **quiet) as scan:
                wait_until(lambda: sim.stats()["gets"] > 3)
                ctl("--site", sim.site, "--connect", "127.0.0.1:1", "add", "Meanwhile")
                self.assertIsNone(scan.poll())
                scan.terminate()
                scan.wait(PATIENCE_S)
            connections = json.loads(sim.site.read_text())["connections"]
            self.assertIn("Meanwhile", [d["name"] for c in connections for d in c["displays"]])
