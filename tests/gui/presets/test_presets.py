"""Capturing, recalling and managing presets, through the real window."""

import json

from driver import WindowTest
from fleet import MARKUP, describe, display
from simulator import wait_until


class Presets(WindowTest):
    description = describe(
        {**display("A", "agneovo-smq", brightness=11, volume=5), "groups": ["Rooms"]},
        {**display("B", "philips-sicp1", brightness=12, volume=5), "groups": ["Rooms"]},
        display("C", "agneovo-smq"),
        presets=[{"name": "Close", "entries": [{"display": "C", "values": {"power": "off"}}]}],
    )

    def saved(self):
        return json.loads(self.sim.site.read_text()).get("presets", [])

    def wait_for_presets(self, *names):
        wait_until(lambda: [p["name"] for p in self.saved()] == ["Close", *names])

    def get_saved_brightness(self, name):
        (entry,) = [e for e in self.saved()[1]["entries"] if e.get("display") == name]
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
        self.assertEqual(self.saved()[1]["entries"][0]["group"], "Rooms")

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
        warning = dialog.find_text("may not come back").name
        self.assertEqual(warning.splitlines()[0], "C may not come back on from here.")
        dialog.press("Switch Off")
        self.sim.wait_for("C", "power", "off")
