"""mullion-sim as a child of a test. docs/simulator.md has the keys, commands and faults.

    with Simulator.of({"name": "Hall", "profile": "agneovo-smq"}, serial=True) as sim:
        run("--connect", sim.address, "set", "brightness=40")
        assert sim.get("Hall", "brightness") == 40

A target is a display's name, an address, or "all".
"""

import json
import os
import shlex
import subprocess
import tempfile
import time
from pathlib import Path

PATIENCE_S = 90
RECHECK_S = 0.01


class SimulatorError(Exception):
    pass


def wait_until(condition, what="the condition holds"):
    """Returns the condition's first true result."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited in vain until {what}")
        time.sleep(RECHECK_S)
    return result


class Simulator:
    """`folder` is the test's to use, and goes with the simulator. `site` is a site file in it."""

    def __init__(self, description=None, arguments=()):
        self._folder = tempfile.TemporaryDirectory(prefix="mullion-test-")
        self.folder = Path(self._folder.name)
        self.site = self.folder / "site.json"
        command = [os.environ["MULLION_SIM"], "--until-eof", "--site", self.site, *arguments]
        if description is not None:
            command.append(self.folder / "description.json")
            command[-1].write_text(json.dumps(description))
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )
        self.ready = self._read()
        self.address = self.ready.get("address")
        self.addresses = self.ready["addresses"]
        self.wake_address = self.ready["wake-address"]
        self.displays = self.ready["displays"]
        self.sensor = self.ready["sensor"]

    @classmethod
    def of(cls, *displays, **connection):
        """One connection. A display is its description, or just a profile's name."""
        keys = {key.replace("_", "-"): value for key, value in connection.items()}
        keys["displays"] = [{"profile": d} if isinstance(d, str) else d for d in displays]
        return cls({"connections": [keys]})

    @classmethod
    def demo(cls):
        return cls(arguments=["--demo"])

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.process.stdin.close()
        status = self.process.wait(PATIENCE_S)
        self.process.stdout.close()
        self._folder.cleanup()
        if status != 0:
            raise SimulatorError(f"mullion-sim ended with status {status}")

    def _read(self):
        line = self.process.stdout.readline()
        if not line:
            raise SimulatorError("mullion-sim has ended")
        reply = json.loads(line)
        if not reply["ok"]:
            raise SimulatorError(reply["error"])
        return reply

    def run(self, *words):
        """Any command, with its reply: run("unplug", "Lobby 1")"""
        print(shlex.join(str(word) for word in words), file=self.process.stdin, flush=True)
        return self._read()

    def address_of(self, target):
        return self.run("list", target)["address"]

    def get(self, display, setting):
        return self.values(display, setting)[setting]

    def values(self, display, *settings):
        """Those settings, or all. Numbers are numbers."""
        return self.run("get", display, *settings)["values"]

    def set(self, target, values=None, **more):
        """As the display's own remote would: set("Hall", {"red-gain": 3}, source="vga")"""
        values = {**(values or {}), **{k.replace("_", "-"): v for k, v in more.items()}}
        self.run("set", target, *(f"{name}={value}" for name, value in values.items()))

    def fault(self, target, kinds, **options):
        """fault("Hall", "lost,late", share=0.1)"""
        self.run("fault", target, kinds, *(f"{name}={value}" for name, value in options.items()))

    def place(self, display):
        """Puts the colorimeter on the display, or with None on none. For spotread to see it, the
        description has "sensor": true, and MULLION_TEST_PORTS has `self.sensor`."""
        self.run("sensor", *(("place", display) if display else ("lift",)))

    def light(self, display):
        """What the display gives off, without noise: X, Y, Z, x, y, u and v."""
        return self.run("light", display)

    def stats(self, target="all"):
        return self.run("stats", target)

    def log(self, target="all", kind=None):
        """The requests so far, or only those of kind "get" or "set"."""
        return [r for r in self.run("log", target)["requests"] if kind in (None, r["kind"])]

    def wait_for(self, display, setting, value):
        wait_until(lambda: self.get(display, setting) == value, f"{display} has {setting}={value}")
