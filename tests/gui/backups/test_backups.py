"""Backups, replaced panels and cloning, through the real window."""

import json
import re

from driver import WindowTest
from fleet import describe, display, written
from simulator import wait_until


class Backups(WindowTest):
    description = describe(
        display("A", "philips-sicp1", brightness=11, tile_position=1, red_gain=200),
        display("B", "philips-sicp1", brightness=12),
        display("C", "agneovo-smq", brightness=13),
    )

    def backups(self):
        return sorted((self.app.home / "data/mullion/backups").glob("*/*.json"))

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
        app.screenshot("compare")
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

    def test_the_backup_of_another_site_needs_consent(self):
        app, sim = self.app, self.sim
        entry = {"name": "B", "address": "127.0.0.1:9", "profile": "philips-sicp1"}
        entry["values"] = {"power": "on", "serial": "OTHER000000001", "volume": 77}
        path = sim.folder / "theirs.json"
        backup = {"format": 1, "kind": "backup", "site": "Theirs", "displays": [entry]}
        path.write_text(json.dumps(backup))
        before = sim.get("B", "volume")
        app.select("Backups")
        app.press(re.compile("Open Another File"))
        app.choose_file("Compare with a Backup", path)
        app.dialog("Changes Since the Backup").press("Restore B")
        question = app.dialog("Another Site's Backup?")
        app.screenshot("foreign-backup")
        self.assertEqual(sim.get("B", "volume"), before)
        question.press("Restore Anyway")
        sim.wait_for("B", "volume", 77)
        sim.set("B", volume=before)
        app.key("Escape")
        app.wait_closed()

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
