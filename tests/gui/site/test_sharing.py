"""The window and mullionctl on one serial port, which is the simulator's pseudo-terminal."""

import unittest

from ctl import ctl
from driver import App
from simulator import Simulator


class Sharing(unittest.TestCase):
    def test_the_window_and_a_set_take_turns(self):
        chain = {"profile": "agneovo-smq", "count": 2, "delay-ms": 50}
        with (
            Simulator.of(chain, serial=True) as sim,
            App(sim.site, home=sim.folder / "home") as app,
        ):
            app.select("Display 1")
            for brightness in (40, 41):
                app.find("slider", "Brightness").set_value(brightness)
                ctl("--site", sim.site, "--display", "Display 2", "set", f"volume={brightness}")
                self.assertEqual(sim.get("Display 2", "volume"), brightness)
                sim.wait_for("Display 1", "brightness", brightness)
                app.wait_status("Brightness", "Confirmed")
            app.check()
