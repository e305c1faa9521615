"""Closing the window, or opening another site, in the middle of a job."""

import fcntl
import json
import os
import unittest

from driver import App
from simulator import PATIENCE_S, Simulator, wait_until

NIGHT = {"name": "Night", "entries": [{"all": True, "values": {"power": "on", "volume": 3}}]}


class Leaving(unittest.TestCase):
    def setUp(self):
        hall = {"name": "Hall", "profile": "agneovo-smq", "mac": "02:00:00:00:00:01"}
        self.sim = self.enterContext(
            Simulator({"connections": [{"displays": [hall]}], "presets": [NIGHT]})
        )
        self.app = self.enterContext(App(self.sim.site, home=self.sim.folder / "home"))

    def start_waking(self):
        self.sim.run("unplug", "Hall")
        self.app.press("Night")
        self.app.wait(lambda: "Waking" in self.app.row("Hall").description, "it is being woken")

    def test_opening_another_site_asks_and_stops(self):
        other = self.sim.folder / "other.json"
        other.write_text(json.dumps({"format": 1, "name": "Other", "connections": []}))
        self.start_waking()
        self.app.key("ctrl+o")
        self.app.choose_file("Open Site", other)
        dialog = self.app.dialog("Stop Halfway?")
        dialog.find_text("Recalling “Night”")
        self.app.screenshot("stop-halfway")
        dialog.press("Stop")
        self.app.find("label", "No Displays Yet")

    def test_closing_asks_and_cancel_lets_the_job_finish(self):
        self.start_waking()
        self.app.window.press("Close")
        self.app.dialog("Stop Halfway?").press("Cancel")
        self.sim.run("replug", "Hall")
        self.sim.wait_for("Hall", "volume", 3)
        self.app.wait_status("Volume", "Confirmed")
        self.app.window.press("Close")
        self.assertEqual(self.app.process.wait(PATIENCE_S), 0)

    def test_window_works_while_another_program_holds_the_lock(self):
        folder = os.open(self.sim.folder, os.O_RDONLY)
        self.addCleanup(os.close, folder)
        fcntl.flock(folder, fcntl.LOCK_EX)
        self.app.select("Hall")
        self.app.key("F2")
        self.app.dialog("Edit Display").fill("Name", "Foyer")
        self.app.dialog("Edit Display").press("Save")
        self.app.wait_closed()
        self.app.window.press("Close")
        self.app.find("slider", "Brightness").set_value(12)
        self.sim.wait_for("Hall", "brightness", 12)
        self.assertNotIn("Foyer", self.sim.site.read_text())
        fcntl.flock(folder, fcntl.LOCK_UN)
        wait_until(lambda: "Foyer" in self.sim.site.read_text())
