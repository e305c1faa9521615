"""The window with a large site: processor time to its first frame, its longest stalls, idle load."""

import json
import os
import subprocess
import time

from driver import desktop
from simulator import Simulator, wait_until

LARGE, IDLE = 5000, 100
IDLE_S = 20
SETTLE_S = 2
OVERVIEW_FILTER = (1000, 80)  # on the screen, in a window of the default size


class TimedWindow:
    """Driven by input alone, because reading the accessibility tree is work for the main loop."""

    def __init__(self, site):
        self.turns = site.with_suffix(".turns")
        self.turns.write_text("")
        env = {
            **desktop().env,
            "LD_PRELOAD": os.environ["MULLION_TURN_TIMER"],
            "MULLION_TURNS": str(self.turns),
            "GSETTINGS_BACKEND": "memory",
            "GSK_RENDERER": "cairo",
            "GDK_DEBUG": "gl-disable",
            "ADW_DISABLE_PORTAL": "1",
        }
        self.process = subprocess.Popen([os.environ["MULLION"], site], env=env)
        self.opening_ms = wait_until(self.read)[0][1]
        self.seen = 0

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.terminate()
        self.process.wait()

    def read(self):
        return [tuple(map(float, line.split())) for line in self.turns.read_text().split("\n")[:-1]]

    def press(self, *keys):
        search = ("search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name", ".")
        desktop().run("xdotool", *search, "windowfocus")
        desktop().run("xdotool", "key", "--delay", 400, *keys)
        time.sleep(SETTLE_S)

    def take_longest_turn(self):
        turns = self.read()[self.seen :]
        self.seen += len(turns) - 1
        return max(b[0] - a[0] for a, b in zip(turns, turns[1:]))


def simulate(count):
    """Chains of ten, so that the sidebar has connections too."""
    chain = {"copies": count // 10, "displays": [{"profile": "agneovo-smq", "count": 10}]}
    return Simulator({"connections": [chain]})


def measure_opening(site):
    with TimedWindow(site) as window:
        return window.opening_ms


def main():
    with simulate(LARGE) as sim:
        empty = sim.folder / "empty.json"
        empty.write_text(json.dumps({"format": 1, "connections": []}))
        base = min(measure_opening(empty) for _ in range(3))
        large = min(measure_opening(sim.site) for _ in range(3))
        print(f"first frame: {large:.0f} ms with {LARGE} displays, {base:.0f} ms with none")
        print(f"  {large / base:.2f} x (target 2)", flush=True)
        sim.run("forget", "all")
        with TimedWindow(sim.site) as window:
            wait_until(lambda: time.sleep(1) or sim.stats()["gets"] >= 2 * LARGE, "all are polled")
            print(f"longest turn, polling: {window.take_longest_turn():.0f} ms (target 50)")
            window.press("ctrl+f", "4", "2", "1", "BackSpace", "BackSpace", "BackSpace")
            print(f"longest turn, searching: {window.take_longest_turn():.0f} ms (target 50)")
            window.press("ctrl+l", "Delete", "ctrl+z")
            print(f"longest turn, editing and saving: {window.take_longest_turn():.0f} ms (target 50)")
            sim.site.write_text(json.dumps({**json.loads(sim.site.read_text()), "name": "Edited"}))
            time.sleep(2 * SETTLE_S)
            print(f"longest turn, another program's edit: {window.take_longest_turn():.0f} ms")
            window.press("ctrl+l", "ctrl+a")
            print(f"longest turn, selecting all: {window.take_longest_turn():.0f} ms")
            window.press("ctrl+l", "Home")
            print(f"longest turn, opening the overview: {window.take_longest_turn():.0f} ms")
            gets = sim.stats()["gets"]
            wait_until(lambda: time.sleep(1) or sim.stats()["gets"] >= gets + 4 * LARGE, "it fills")
            print(f"longest turn, overview: {window.take_longest_turn():.0f} ms (target 50)")
            desktop().run("xdotool", "mousemove", *OVERVIEW_FILTER, "click", 1)
            window.press("4", "2", "1", "BackSpace", "BackSpace", "BackSpace")
            print(f"longest turn, filtering it: {window.take_longest_turn():.0f} ms (target 50)")
    with simulate(IDLE) as sim, TimedWindow(sim.site) as window:
        wait_until(lambda: sim.stats()["gets"] >= 2 * IDLE, "all are polled")
        time.sleep(2 * SETTLE_S)
        before = window.read()[-1][1]
        time.sleep(IDLE_S)
        load = (window.read()[-1][1] - before) / IDLE_S / 10
        print(f"idle with {IDLE} displays: {load:.2f} % of a core (target 1)")


main()
