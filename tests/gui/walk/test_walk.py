"""Seeded walks through the real window, which must neither complain, leak nor damage its site.

MULLION_WALKS=FIRST-LAST gives the seeds of a long run, each of MULLION_WALK_STEPS steps.
"""

import os
import re
import shutil
import subprocess
import time
import unittest
from pathlib import Path

from driver import drop_foreign_leaks, make_environment
from simulator import Simulator

BUILD = Path(os.environ["G_TEST_BUILDDIR"]).parent
WALK = BUILD / "tests/gui/walk/walk"
# GTK 4.8 says the first of a list that has just been emptied; later versions pass over that. The
# others are what the window rightly prints when it is closing and can show nothing more.
EXPECTED = re.compile(
    r"^.*(GtkListView failed to scroll to given position"
    r"|\.json: Another program has changed the file).*"
    r"|^(Tile|Screen|Hall|Desk|Gone|Renamed|New)[ \d]*: .*",
    re.MULTILINE,
)
TILES = [f"Tile {number}" for number in range(1, 5)]
DESCRIPTION = {
    "connections": [
        {
            "serial": True,
            "timeout-ms": 100,
            "displays": [{"name": "Tile", "profile": "philips-sicp2", "count": 4, "delay-ms": 3}],
        },
        {"timeout-ms": 100, "displays": [{"name": "Hall", "profile": "a6-signage", "delay-ms": 3}]},
        {"timeout-ms": 100, "displays": [{"name": "Desk", "profile": "agneovo-smq", "delay-ms": 3}]},
        {
            "timeout-ms": 100,
            "displays": [
                {"name": "Gone", "profile": "agneovo-smq", "mac": "02:00:00:00:00:01", "dead": True}
            ],
        },
    ],
    "walls": [
        {
            "name": "Wall",
            "columns": 2,
            "rows": 2,
            "tiles": TILES,
            "layouts": [{"name": "Split", "zones": [{"columns": 2, "source": "hdmi2"}]}],
        }
    ],
    "presets": [
        {
            "name": "Day",
            "entries": [{"all": True, "values": {"power": "on", "brightness": 70, "volume": 9}}],
        }
    ],
}


class Walk(unittest.TestCase):
    def walk(self, seed, steps, *more):
        # A timer comes due in each of the walk's first minutes.
        times = (time.strftime("%H:%M", time.localtime(time.time() + 60 * n)) for n in range(10))
        timers = [{"preset": "Day", "at": at} for at in times]
        with Simulator({**DESCRIPTION, "timers": timers}) as sim:
            shutil.copy(sim.site, sim.folder / "other.json")
            # The demo finds its simulator there, and no other program can be started.
            path = Path(os.environ["MULLION_SIM"]).parent
            env = {**make_environment(sim.folder / "home"), "GTK_A11Y": "test", "PATH": str(path)}
            env["GSETTINGS_SCHEMA_DIR"] = str(BUILD / "data")
            result = subprocess.run(
                [WALK, sim.folder, sim.address_of("Desk"), str(seed), str(steps), *more],
                capture_output=True,
                env=env,
                errors="replace",
                timeout=1800,
            )
            last = "\n".join(result.stdout.splitlines()[-25:])
            complaints = drop_foreign_leaks(EXPECTED.sub("", result.stderr), False).strip()
            self.assertFalse(result.returncode or complaints, f"seed {seed}:\n{last}\n{complaints}")
            for name in ("site.json", "other.json"):
                command = [os.environ["MULLIONCTL"], "--site", sim.folder / name, "list"]
                subprocess.run(command, capture_output=True, check=True)
            counts = [result.stdout.count(text) for text in ("  job: ", "  left the site")]
            print("# seed {}: {} jobs, site left {} times".format(seed, *counts), flush=True)

    def test_every_kind_of_job(self):
        first, _, last = os.environ.get("MULLION_WALKS", "1-1").partition("-")
        for seed in range(int(first), int(last) + 1):
            with self.subTest(seed=seed):
                self.walk(seed, os.environ.get("MULLION_WALK_STEPS", 150), "every")

    def test_closing_early(self):
        for seed in range(4):
            with self.subTest(seed=seed):
                self.walk(seed, 10)
