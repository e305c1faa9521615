"""mullionctl with few descriptors, hostile peers and monstrous profiles, under caps."""

import resource
import tempfile
import unittest
from pathlib import Path

from ctl import ctl, lines
from simulator import Simulator

CPU_SECONDS = 60
# A sanitizer maps terabytes, so it has to keep the cap on memory itself.
MEMORY_CAP = {"ASAN_OPTIONS": "hard_rss_limit_mb=400:quarantine_size_mb=32"}


def capped(files=1024, **env):
    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, files))

    return {"preexec_fn": limit, "env": {**MEMORY_CAP, **env}}


def connection(name, copies, timeout_ms, *faults):
    display = {"name": name, "profile": "agneovo-smq", "faults": faults}
    return {"copies": copies, "timeout-ms": timeout_ms, "displays": [display]}


class Limits(unittest.TestCase):
    def test_connections_queue_for_descriptors(self):
        with Simulator({"connections": [connection("Shop", 300, 60000)]}) as sim:
            results = lines("--site", sim.site, "--all", "set", "volume=7", **capped(files=40))
            self.assertEqual([result["ok"] for result in results], [True] * 300)
            self.assertEqual({sim.get(shown["name"], "volume") for shown in sim.displays}, {7})

    def test_endless_peers_cost_only_their_own_connections(self):
        connections = [
            connection("Flood", 20, 250, "flood"),
            connection("Dribble", 20, 250, "dribble"),
            connection("Sound", 20, 60000),
        ]
        with Simulator({"connections": connections}) as sim:
            results = lines(
                "--site", sim.site, "--all", "get", "volume", status=1, **capped(files=40)
            )
        self.assertEqual(len(results), 60)
        for result in results:
            self.assertEqual(result["ok"], result["display"].startswith("Sound"), result)

    def test_monstrous_profiles_are_refused_and_the_others_load(self):
        head = '{"format":1,"name":"m","framing":"a6","status":{"done":"00","unknown-opcode":"01"}'
        actions = ",".join(f'{{"action":"a{i}","set":"01"}}' for i in range(20_000))
        monsters = {
            "large": ("{}" + " " * 2**21, "at most"),
            "deep": ('{"a":' + "[" * 500_000, "more than 32 deep"),
            "many": (head + ',"commands":[' + actions + "]}", "1000"),
        }
        with tempfile.TemporaryDirectory() as home:
            folder = Path(home, "mullion/profiles")
            folder.mkdir(parents=True)
            for name, (text, _) in monsters.items():
                (folder / f"{name}.json").write_text(text)
            done = ctl("profiles", **capped(XDG_DATA_HOME=home))
        self.assertIn("agneovo-smq", done.stdout)
        for name, (_, words) in monsters.items():
            self.assertRegex(done.stderr, f"{name}.json.*{words}")
