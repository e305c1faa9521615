"""Scanning, detecting, the warning of a wrong profile, and the traffic pane, in the real window."""

import json
import re
import unittest

from driver import App, WindowTest
from simulator import Simulator, wait_until
from stand_in import MODE_FIRST, TableDisplay

ASLEEP = {"power": "off"}


def saved_displays(path):
    site = json.loads(path.read_text()) if path.exists() else {"connections": []}
    return [display for connection in site["connections"] for display in connection["displays"]]


class FromEmpty(unittest.TestCase):
    def start(self, *displays, **connection):
        self.sim = self.enterContext(Simulator.of(*displays, **connection))
        self.app = self.enterContext(App(home=self.sim.folder / "home"))
        self.site = self.sim.folder / "home/data/mullion/site.json"

    def open_scan(self, where):
        dialog = self.app.dialog("Scan for Displays")
        dialog.fill("Serial port, address or range of addresses", where)
        return dialog

    def test_scan_tick_and_add(self):
        sleeper = {"profile": "agneovo-smq", "values": ASLEEP}
        self.start({"profile": "philips-sicp2", "count": 3}, "iiyama-prolite", sleeper, serial=True)
        self.app.screenshot("finding-empty")
        self.app.press("Scan for Displays…")
        dialog = self.open_scan("127.0.0.0/8")
        dialog.press("Scan")
        dialog.find_text("more than 4096")
        self.open_scan(self.sim.address)
        self.assertEqual(self.sim.stats()["bytes-in"], 0)
        dialog.press("Scan")
        dialog.find_text("Standby")
        self.app.screenshot("finding-scan")
        self.app.tab_to(dialog.find("list item", "Display 2"))
        self.app.key("space")
        self.assertEqual(self.app.unnamed_controls(), [])
        dialog.press("Add 4 Displays")
        self.app.wait_closed()
        self.app.wait_status("Brightness", "Confirmed")
        wait_until(lambda: saved_displays(self.site))
        self.assertEqual(
            [(display["id"], display["profile"]) for display in saved_displays(self.site)],
            [(1, "philips-sicp2"), (3, "philips-sicp2"), (4, "iiyama-prolite"), (5, "auto")],
        )

        # The port is now the site's, and a second scan borrows it.
        self.app.pick("Add", "Scan for Displays…")
        dialog = self.open_scan(self.sim.address)
        dialog.press("Scan")
        dialog.find_text("Standby")
        dialog.press("Stop")
        dialog.find_text("stopped")
        dialog.find("push button", "Add 1 Display")
        self.app.screenshot("finding-rescan")
        dialog.press("Scan")
        dialog.press("Cancel")
        self.app.wait_closed()

        self.app.select("Display 5")
        self.app.wait(lambda: "Standby" in self.app.row("Display 5").description, "standby shows")
        self.app.screenshot("finding-standby")
        self.app.press("Switch On")
        self.app.wait_status("Brightness", "Confirmed")
        wait_until(lambda: saved_displays(self.site)[-1]["profile"] == "agneovo-smq")

    def test_a_display_that_no_profile_fits(self):
        self.start("agneovo-smq")
        display = self.enterContext(TableDisplay(MODE_FIRST))
        self.app.press("Scan for Displays…")
        dialog = self.open_scan(display.address)
        dialog.press("Scan")
        dialog.find_text("The nearest is “Planar Simplicity 4K”")
        self.app.screenshot("finding-unknown-scan")
        dialog.press("Add 1 Display")
        self.app.wait_closed()
        self.app.find_text("Unknown family")
        self.app.find_text("77")
        self.app.screenshot("finding-unknown")
        self.assertEqual(list(self.app.matching(name="Brightness")), [])
        path = self.sim.folder / "recording.json"
        self.app.pick("Selection Menu", "Record Replies…")
        self.app.choose_file("Record the Display's Replies", path, saving=True)
        wait_until(path.exists)
        self.assertEqual(json.loads(path.read_text())["nearest"], "planar-simplicity")
        self.assertEqual(saved_displays(self.site)[0]["profile"], "auto")

    def test_detect_button(self):
        display = {"profile": "iiyama-prolite", "values": ASLEEP}
        self.start(display, serial=True, baud=115200, strict_baud=True)
        self.app.press("Add a Display…")
        dialog = self.app.dialog("Add Display")
        dialog.press("Detect")
        dialog.find_text("address is empty")
        dialog.fill("Network address or serial port", self.sim.address)
        dialog.press("Detect")
        dialog.find_text("Standby hides the profile")
        self.app.screenshot("finding-candidates")
        self.sim.set("all", power="on")
        dialog.press("Detect")
        dialog.find_text("Found: LH5552UHS-B1")
        self.app.screenshot("finding-detected")
        dialog.press("Add")
        self.app.wait_status("Brightness", "Confirmed")
        wait_until(lambda: saved_displays(self.site))
        self.assertEqual(saved_displays(self.site)[0]["profile"], "iiyama-prolite")
        self.assertEqual(json.loads(self.site.read_text())["connections"][0]["baud"], 115200)


class WrongProfile(unittest.TestCase):
    def test_cancel_write_anyway_and_switch(self):
        sim = self.enterContext(Simulator.of({"profile": "a6-signage", "count": 2}))
        sim.site.write_text(sim.site.read_text().replace("a6-signage", "agneovo-smq"))
        app = self.enterContext(App(sim.site, home=sim.folder / "home"))

        def move_volume(name, answer):
            app.select(name)
            app.wait_status("Volume", "Confirmed")
            app.find("slider", "Volume").set_value(9)
            dialog = app.dialog("Wrong Profile?")
            app.screenshot("finding-warning")
            self.assertEqual(sim.log(name, "set"), [])
            dialog.press(answer)
            app.wait_closed()

        move_volume("Display 1", "Cancel")
        move_volume("Display 1", "Write Anyway")
        sim.wait_for("Display 1", "volume", 9)
        app.find("slider", "Volume").set_value(10)
        sim.wait_for("Display 1", "volume", 10)
        move_volume("Display 2", "Switch Profile")
        sim.wait_for("Display 2", "volume", 9)
        profiles = ["agneovo-smq", "a6-signage"]
        wait_until(lambda: [display["profile"] for display in saved_displays(sim.site)] == profiles)


class Stranger(unittest.TestCase):
    def test_from_the_notice_to_a_profile(self):
        sim = self.enterContext(Simulator.of("philips-sicp2"))
        display = self.enterContext(TableDisplay({**MODE_FIRST, "45": "4D 01 02 03", "3B": "4F"}, sicp=True))
        sim.site.write_text(sim.site.read_text().replace(sim.address, display.address))
        app = self.enterContext(App(sim.site, home=sim.folder / "home"))
        app.find_text("The profile does not fit")
        app.screenshot("finding-misfit")
        app.press("Choose Profile…")
        dialog = app.dialog("Edit Display")
        dialog.press("Detect")
        dialog.find_text("No profile fits")
        app.screenshot("finding-misfit-detect")
        self.assertNotIn("32", display.get_opcodes())


class Traffic(WindowTest):
    description = {"connections": [{"displays": [{"name": "Hall", "profile": "philips-sicp1"}]}]}

    def setUp(self):
        self.app.wait_status("Brightness", "Confirmed")
        self.app.key("F12")
        self.log = self.app.find("list", "Traffic")

    def tearDown(self):
        self.app.find(None, "Filter the log").set_text("")
        self.app.press("Close the Log")
        self.app.wait_gone("list", "Traffic")
        super().tearDown()

    def send(self, text):
        self.app.fill("Bytes to send", text)
        self.app.press("Send")

    def test_send_filter_save_and_clear(self):
        self.send("4G")
        self.app.find_text("is not hex")
        self.app.find(None, "Filter the log").set_text("set volume")
        self.send("0x44, 0x17")
        self.sim.wait_for("Hall", "volume", 23)
        self.log.find("label", "05 01 44 17 57")
        self.log.wait_gone("label", re.compile("get"))
        self.app.press("Copy the Log")
        self.app.find_text("Copied 1 line")
        self.app.press("Save the Log")
        path = self.sim.folder / "log.txt"
        self.app.choose_file("Save Traffic Log", path, saving=True)
        wait_until(path.exists)
        self.assertRegex(path.read_text(), r"^\S+ \S+ > 05 01 44 17 57 +ID 1: set volume=23\n$")
        self.app.press("Clear the Log")
        self.app.find_text("No traffic to show")

    def test_follows_the_newest_entry(self):
        before = self.sim.stats()["requests"]
        wait_until(lambda: self.sim.stats()["requests"] > before + 12)
        self.send("A2 00")
        sent = self.log.find("label", "05 01 A2 00 A6")
        self.app.wait(lambda: sent.box[1] < self.log.box[1] + self.log.box[3], "it is in view")
        self.assertEqual(self.app.unnamed_controls(), [])
        self.app.screenshot("finding-traffic")

    def test_a_destructive_frame_asks_first(self):
        self.send("56")
        self.app.dialog("Send These Bytes?").press("Cancel")
        self.app.wait_closed()
        self.assertNotIn("factory-reset", self.sim.stats()["done"])
        self.send("56")
        self.app.dialog("Send These Bytes?").press("Send")
        self.app.wait_closed()
        wait_until(lambda: self.sim.stats()["done"].get("factory-reset") == 1)
