"""Slips in a site file, and a failure that many displays share."""

import json
import re
import unittest

from driver import App
from simulator import Simulator


class Warnings(unittest.TestCase):
    def test_a_misspelt_key_and_a_shared_failure(self):
        with Simulator.of({"profile": "agneovo-smq", "count": 9}) as sim:
            site = json.loads(sim.site.read_text())
            site["connections"][0]["baudrate"] = 19200
            for display in site["connections"][0]["displays"]:
                display["group"] = "Hall"
            entries = [{"all": True, "values": {"volume": 3}}]
            site["presets"] = [{"name": "Quiet", "entries": entries}]
            sim.site.write_text(json.dumps(site))
            sim.run("unplug", sim.address)
            with App(sim.site, home=sim.folder / "home") as app:
                app.find_text("“baudrate” has no effect. Did you mean “baud”?")
                app.screenshot("site-warning")
                app.press("Show All")
                dialog = app.dialog("Check the Site File")
                dialog.find_text("8 other places")
                app.key("Escape")
                app.wait_closed()

                app.press("Quiet")
                app.find("label", "Failed on 9 of 9 displays")
                app.press("Details")
                app.wait(lambda: len(app.children) == 2, "the results open")
                app.children[-1].find("label", re.compile(r"9 displays \(Display 1, .*Display 9\)"))
                app.screenshot("shared-failure")
