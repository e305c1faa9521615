"""The overview, presets, backups, spreadsheets and the report, through the real window."""

import csv
import json
import re
import tempfile
import unittest
from pathlib import Path

from driver import BUTTONS, App, WindowTest
from fleet import PATIENT_MS, display, written
from simulator import wait_until

MARKUP = "<b>R&D_1</b>"


def describe(*displays, **keys):
    connections = [{"timeout-ms": PATIENT_MS, "displays": [each]} for each in displays]
    return {"connections": connections, **keys}


class FleetTest(WindowTest):
    def saved(self, key):
        return json.loads(self.sim.site.read_text()).get(key, [])

    def backups(self):
        return sorted((self.app.home / "data/mullion/backups").glob("*/*.json"))

    def assert_all_named(self):
        self.assertEqual(self.app.unnamed_controls(), [])


class Overview(FleetTest):
    description = describe(
        display("Hall 10", hours=900),
        display("Hall 9", hours=10000, signal="absent"),
        display(MARKUP, "a6-signage", temperature=80, hours=5),
        display("Asleep", power="off"),
        display("Gone"),
    )

    def names(self):
        known = ("Hall 10", "Hall 9", MARKUP, "Asleep", "Gone")
        return [node.name for node in self.table.matching(None, known)]

    def expect(self, *names):
        self.app.wait(lambda: self.names() == list(names), f"the table lists {names}")

    def test_trouble_comes_first_and_filters_sort_and_open(self):
        app = self.app
        self.sim.run("unplug", "Gone")
        app.select("Overview")
        self.table = app.find(("tree table", "table"), "Overview")
        self.expect("Gone", MARKUP, "Hall 10", "Hall 9", "Asleep")
        for text in ("Unreachable", "80 °C, hot", self.sim.get("Hall 9", "serial")):
            self.table.find(None, text)
        self.assert_all_named()

        for button, name in [("Hot", MARKUP), ("No Signal", "Hall 9"), ("Not Answering", "Gone")]:
            app.press(f"{button} (1)")
            self.expect(name)
        app.press("All (5)")
        app.find(None, "Filter the overview").set_text("hall")
        self.table.find("label", "Display").click()
        self.expect("Hall 9", "Hall 10")
        self.table.find("label", "Hours").click()
        self.expect("Hall 10", "Hall 9")
        self.sim.set("Hall 10", hours=20000)
        self.expect("Hall 9", "Hall 10")

        self.table.find(None, "Hall 9").click()
        app.wait(lambda: app.row("Hall 9").has("selected"), "the display opens")


class Presets(FleetTest):
    description = describe(
        {**display("A", "agneovo-smq", brightness=11, volume=5), "groups": ["Rooms"]},
        {**display("B", "philips-sicp1", brightness=12, volume=5), "groups": ["Rooms"]},
        display("C", "agneovo-smq"),
        presets=[{"name": "Close", "entries": [{"display": "C", "values": {"power": "off"}}]}],
    )

    def wait_for_presets(self, *names):
        wait_until(lambda: [p["name"] for p in self.saved("presets")] == ["Close", *names])

    def get_saved_brightness(self, name):
        (entry,) = [e for e in self.saved("presets")[1]["entries"] if e.get("display") == name]
        return entry["values"]["brightness"]

    def test_capture_recall_update_rename_remove(self):
        app, sim = self.app, self.sim
        app.select("Rooms")
        app.press("New Preset")
        dialog = app.dialog("New Preset")
        dialog.fill("Name", "Close")
        dialog.press("Save")
        dialog.find_text("already")
        self.assert_all_named()
        dialog.fill("Name", MARKUP)
        app.tab_to(dialog.find("check box", "Volume and mute"))
        app.key("space")
        app.screenshot("preset-form")
        dialog.press("Save")
        self.wait_for_presets(MARKUP)
        self.assertEqual(self.saved("presets")[1]["entries"][0]["group"], "Rooms")

        sim.set("all", brightness=90, volume=9)
        app.press(MARKUP)
        wait_until(lambda: [sim.get(name, "brightness") for name in "ABC"] == [11, 12, 90])
        self.assertEqual((sim.get("A", "volume"), sim.stats()["sets"]), (9, 2))

        app.pick("Manage Presets", MARKUP, "Rename…")
        app.dialog("Rename Preset").fill("Name", "Day")
        app.dialog("Rename Preset").press("Rename")
        self.wait_for_presets("Day")
        sim.set("A", brightness=33)
        app.pick("Manage Presets", "Day", "Update from the Displays…")
        app.dialog("Update “Day”?").press("Update")
        app.wait(lambda: self.get_saved_brightness("A") == 33, "the preset is updated")
        app.pick("Manage Presets", "Day", "Remove")
        self.wait_for_presets()
        app.press("Undo")
        self.wait_for_presets("Day")

    def test_switching_off_warns_of_those_displays_alone(self):
        self.app.press("Close")
        dialog = self.app.dialog("Switch Off?")
        dialog.find_text("C may not come back")
        dialog.press("Switch Off")
        self.sim.wait_for("C", "power", "off")


class Backups(FleetTest):
    description = describe(
        display("A", "philips-sicp1", brightness=11, tile_position=1, red_gain=200),
        display("B", "philips-sicp1", brightness=12),
        display("C", "agneovo-smq", brightness=13),
    )

    def back_up(self):
        before = len(self.backups())
        self.app.select("Backups")
        self.app.press("Back Up Now")
        self.app.wait(
            lambda: len(self.app.find_all("push button", "Compare…")) == before + 1, "it is listed"
        )
        self.sim.run("forget")

    def test_compare_and_restore(self):
        app, sim = self.app, self.sim
        self.back_up()
        self.assert_all_named()
        app.press("Compare…")
        app.dialog("Changes Since the Backup").find_text("Nothing Has Changed")
        app.key("Escape")
        app.wait_closed()

        before = {name: sim.values(name) for name in "ABC"}
        sim.set("all", volume=41)
        app.press("Compare…")
        dialog = app.dialog("Changes Since the Backup")
        dialog.find_text("3 displays differ")
        self.assertEqual(len(dialog.find_all("label", "41")), 3)
        dialog.press("Restore B")
        sim.wait_for("B", "volume", 20)
        self.assertEqual(sim.get("A", "volume"), 41)
        dialog.press("Restore All")
        wait_until(lambda: {name: sim.values(name) for name in "ABC"} == before)
        self.assertEqual(len(written(sim)), 3)

    def test_a_replaced_panel_is_noticed_and_restored(self):
        app, sim = self.app, self.sim
        self.back_up()
        before, count = sim.values("A", "red-gain", "brightness"), len(self.backups())
        app.select("A")
        sim.run("unplug", "A")
        app.wait(lambda: "Unreachable" in app.row("A").description, "it is missed")
        sim.set("A", serial="NEW00000000001", red_gain=1, brightness=2)
        sim.run("replug", "A")
        app.find_text("A: The panel was replaced")
        app.press("Restore This Place")
        wait_until(lambda: len(self.backups()) > count)
        self.assertEqual(sim.values("A", *before), before)
        self.assertIn("NEW00000000001", self.backups()[-1].read_text())
        app.wait_gone("push button", "Restore This Place")

    def test_clone(self):
        app, sim = self.app, self.sim
        app.select("A", "B", "C")
        app.pick("Selection Menu", "Clone Settings from…")
        dialog = app.dialog("Clone Settings")
        dialog.find_text("agneovo-smq cannot take")
        self.assert_all_named()
        app.screenshot("clone-form")
        dialog.press("Clone")
        app.find_text("Done on 2 displays")
        self.assertEqual([sim.get(name, "brightness") for name in "BC"], [11, 11])
        self.assertNotEqual(sim.get("B", "red-gain"), 200)

    def test_the_reset_waits_for_its_backup(self):
        app, sim = self.app, self.sim
        sim.set("B", brightness=17)
        app.select("B")
        app.open_tab("Set-Up")
        app.press(re.compile("Factory reset"))
        app.dialog("Factory reset?").press("Send")
        sim.wait_for("B", "brightness", 70)
        (entry,) = json.loads(self.backups()[-1].read_text())["displays"]
        self.assertEqual(entry["values"]["brightness"], 17)
        app.press("Show")
        app.find_text("Taken before a factory reset")
        app.press("Restore…")
        app.dialog("Restore This Backup?").press("Restore")
        sim.wait_for("B", "brightness", 17)


class Files(FleetTest):
    description = describe(display("A", "agneovo-smq", hours=4321))

    def test_report(self):
        path = self.sim.folder / "r.html"
        self.app.pick("Main Menu", "Hand-Over Report…")
        self.app.choose_file("Save the Hand-Over Report", path, saving=True)
        self.app.find("push button", "Open to Print")
        self.assertIn("4321 h", path.read_text())

    def test_import_into_an_empty_site_and_export(self):
        folder, address = self.sim.folder, self.sim.address
        sheet, site = folder / "list.csv", folder / "new.json"
        head = f"Name;IP;Set ID;Profile\n{MARKUP};{address};01;agneovo-smq\n"
        sheet.write_text(f"{head}Spare;{address};700;agneovo-smq\n")
        with App(site, home=folder / "other") as app:
            app.press("Import a List…")
            app.choose_file("Import a List", sheet)
            dialog = app.dialog("Import Displays")
            dialog.find_text("Line 3:")
            app.screenshot("import-form")
            sheet.write_text(head)
            dialog.press("Read Again")
            app.find_text("1 display in list.csv")
            self.assertFalse(site.exists())
            app.dialog("Import Displays").press("Import")
            app.find(None, "4321 h")

            app.pick("Main Menu", "Export the List…")
            app.choose_file("Export the List", folder / "out.csv", saving=True)
            app.find_text("List exported")
        with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            self.assertEqual([row["name"] for row in csv.DictReader(file)], [MARKUP])


class Demo(unittest.TestCase):
    def test_it_shows_all_this_and_leaves_no_file(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "tmp").mkdir()
        with App("--demo", home=folder / "home", env={"TMPDIR": str(folder / "tmp")}) as app:
            app.select("Overview")
            app.find(BUTTONS, "Hot (1)")
            app.find(BUTTONS, "Not Answering (1)")
            app.screenshot("overview")
            app.select("Backups")
            app.find_text("Lobby 5: The panel was replaced")
            app.screenshot("backups")
            app.press("Compare…")
            app.find_text("3 displays differ")
            app.screenshot("drift")
        self.assertEqual(list((folder / "tmp").iterdir()), [])
        self.assertFalse((folder / "home/data/mullion").exists())
