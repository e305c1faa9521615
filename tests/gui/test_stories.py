"""Four jobs from start to end, as someone who is new to the window would do them.

Each step checks that every control has a name. MULLION_DARK=1 walks in the dark style.
"""

import json
import os
import re
import unittest

from driver import BUTTONS, MENU_ITEMS, App
from fleet import display, site
from simulator import Simulator, wait_until

DARK = bool(os.environ.get("MULLION_DARK"))


class Walk(unittest.TestCase):
    def start(self, sim, *arguments):
        self.sim, self.steps = self.enterContext(sim), 0
        self.app = self.enterContext(App(*arguments, home=sim.folder / "home", dark=DARK))
        return self.app, sim

    def look(self, name):
        self.steps += 1
        self.app.screenshot(f"{type(self).__name__.lower()}-{self.steps:02}-{name}")
        self.assertEqual(self.app.unnamed_controls(), [], name)

    def wait_held(self, names, setting, values):
        self.app.wait(
            lambda: [self.sim.get(name, setting) for name in names] == values,
            f"{setting} is {values}",
        )


class Installer(Walk):
    def tile(self, position, saying=""):
        return self.app.find("push button", re.compile(f"^Position {position},.*{saying}"))

    def test_from_an_empty_site_to_the_report(self):
        chain = {"name": "P", "profile": "philips-sicp2", "count": 9, "values": {"red-gain": 240}}
        app, sim = self.start(Simulator.of(chain, serial=True))
        panels = [f"P {number}" for number in range(1, 10)]
        self.look("empty")
        app.press("Scan for Displays…")
        dialog = app.dialog("Scan for Displays")
        self.look("scan")
        dialog.fill("Serial port, address or range of addresses", sim.address)
        dialog.press("Scan")
        dialog.find(BUTTONS, "Add 9 Displays")
        self.look("found")
        dialog.press("Add 9 Displays")
        app.wait_closed()
        app.wait_status("Brightness", "Confirmed")
        self.look("added")

        app.pick("Add", "New Wall…")
        app.dialog("New Wall").fill("Name", "Foyer")
        self.look("new-wall")
        app.dialog("New Wall").press("Create")
        app.wait_closed()
        self.tile(4, "ID 6, Tiling off")
        self.look("layout")
        app.press("Apply")
        app.find_text("Every display holds the plan.")
        self.wait_held(panels, "tile-position", [1, 2, 3, 6, 5, 4, 7, 8, 9])
        self.wait_held(panels, "tiling", ["on"] * 9)
        self.look("applied")

        app.key("ctrl+Page_Down", "ctrl+Page_Down")
        self.tile(4, "R 240").click()
        app.find("label", "Right")
        app.find("label", "Above")
        app.find("spin button", "Red gain").set_value(232)
        self.wait_held(panels, "red-gain", [240] * 5 + [232] + [240] * 3)
        self.look("matched")

        app.open_tab("Operate")
        app.press("Lock")
        self.wait_held(panels, "keypad-lock", ["locked"] * 9)
        self.wait_held(panels, "remote-lock", ["locked"] * 9)
        self.tile(9, "Locked")
        self.look("locked")
        app.open_tab("All Settings")
        app.wait_status("Brightness", "Confirmed")
        self.look("all-settings")

        app.row("Backups").click()
        app.find(BUTTONS, "Back Up Now")
        self.look("no-backups")
        app.press("Back Up Now")
        app.find(BUTTONS, "Compare…")
        self.look("backed-up")
        (backup,) = (app.home / "data/mullion/backups").glob("*/*.json")
        saved = [each["values"] for each in json.loads(backup.read_text())["displays"]]
        self.assertEqual([values["red-gain"] for values in saved].count(232), 1)
        self.assertEqual([values["keypad-lock"] for values in saved], ["locked"] * 9)

        report = sim.folder / "report.html"
        app.pick("Main Menu", "Hand-Over Report…")
        app.choose_file("Save the Hand-Over Report", report, saving=True)
        app.find(BUTTONS, "Open to Print")
        self.look("report")
        for text in ("Foyer", *(sim.get(name, "serial") for name in panels)):
            self.assertIn(text, report.read_text())


class Spreadsheet(Walk):
    def test_forty_displays_three_dead_and_a_night_preset(self):
        families = ("philips-sicp2", "agneovo-smq", "iiyama-prolite", "a6-signage", "agneovo-ifp")
        rooms = [display(f"Room {n + 1}", families[n % 5], brightness=70) for n in range(40)]
        dead = ["Room 7", "Room 19", "Room 33"]
        alive = [room["name"] for room in rooms if room["name"] not in dead]
        app, sim = self.start(site(*rooms))
        sim.run("unplug", dead[0])
        sim.run("unplug", dead[1])
        sim.fault(dead[2], "lost")
        sheet = sim.folder / "rooms.csv"
        rows = [
            f"{room['name']};{address};{room['profile'] if n % 2 else ''};Floor {n // 20 + 1}"
            for n, (room, address) in enumerate(zip(rooms, sim.addresses))
        ]
        sheet.write_text("\n".join(["Name;IP Address;Profile;Group", *rows]))

        app.press("Import a List…")
        app.choose_file("Import a List", sheet)
        app.find_text("40 displays in rooms.csv")
        self.look("preview")
        app.dialog("Import Displays").press("Import")
        app.wait_closed()
        app.find(BUTTONS, "Not Answering (3)")
        self.look("imported")
        app.press("Not Answering (3)")
        table = app.find(("tree table", "table"), "Overview")
        app.wait(
            lambda: sorted(n.name for n in table.matching("label", re.compile(r"^Room \d+$")))
            == sorted(dead),
            "the table lists the dead",
        )
        self.look("dead")
        table.find("label", dead[2]).click()
        app.find_text("No reply from monitor ID 1")
        self.look("why")

        app.select("Floor 1", "Floor 2")
        app.find("label", "3 displays do not answer")
        app.find("slider", "Brightness").set_value(15)
        app.find("label", "Failed on 3 of 40 displays")
        app.find("label", "Sending “Brightness”")
        self.look("dimmed")
        app.press("New Preset")
        app.dialog("New Preset").fill("Name", "Night")
        self.look("new-preset")
        app.dialog("New Preset").press("Save")
        app.find(BUTTONS, "Night")
        self.look("saved")

        sim.set("all", brightness=70)
        app.press("Night")
        self.wait_held(alive, "brightness", [15] * 37)
        self.look("recalled")


class Staff(Walk):
    def setUp(self):
        sim = Simulator.demo()
        sim.set("Boardroom", source="hdmi1", brightness=70)
        self.start(sim, sim.site)

    def test_the_boardroom_takes_four_clicks_and_drags(self):
        app, sim = self.app, self.sim
        app.focus()
        self.look("opened")
        row, (_, top, _, height) = app.row("Boardroom"), app.find("list", "Displays").box
        self.assertTrue(top <= row.box[1] <= top + height - row.box[3], "it needs no scrolling")

        app.gestures = 0
        row.click()
        app.wait_status("Brightness", "Confirmed")
        app.find("push button", "Source").click()
        app.find(MENU_ITEMS, "HDMI 2")
        self.look("sources")
        app.click_item("HDMI 2")
        sim.wait_for("Boardroom", "source", "hdmi2")
        app.wait_gone(MENU_ITEMS)
        app.find("slider", "Brightness").drag(0.69, 0.3)
        wait_until(lambda: sim.get("Boardroom", "brightness") < 35)
        self.assertEqual(app.gestures, 4)
        app.wait(lambda: row.description == "On · HDMI 2", "the list follows")
        self.look("dimmed")

    def test_the_keyboard_alone_does_the_same(self):
        app, sim = self.app, self.sim
        self.steps = 10
        app.key("ctrl+f")
        app.type("board")
        app.key("Return")
        app.wait_status("Brightness", "Confirmed")
        self.look("found")
        app.key("Return")
        app.tab_to(app.find("push button", "Source"), limit=4)
        app.key("space")
        app.pick_open("HDMI 2")
        sim.wait_for("Boardroom", "source", "hdmi2")
        app.tab_to(app.find("slider", "Brightness"), limit=2)
        app.key("Page_Down", "Left")
        sim.wait_for("Boardroom", "brightness", 59)
        self.assertEqual(app.gestures, 0)
        self.look("dimmed")

    def test_every_state_is_told_in_words(self):
        app = self.app
        self.sim.run("unplug", "Reception")
        for name, words in (
            ("Boardroom", "On · HDMI 1"),
            ("Training room", "Standby"),
            ("Car park", "No reply"),
            ("Reception", "Unreachable"),
        ):
            app.select(name)
            app.wait(lambda: app.row(name).description == words, f"{name} says {words}")
