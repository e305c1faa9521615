"""Editing a site, its file, and how the program starts."""

import json
import os
import subprocess
import unittest

from driver import App
from simulator import Simulator, wait_until

ODD_NAME = "<b>Bar</b> & _grill"


def read_displays(path):
    """Each display's keys and address, by name."""
    connections = json.loads(path.read_text())["connections"] if path.exists() else []
    return {d["name"]: {**d, "address": c["address"]} for c in connections for d in c["displays"]}


class Site(unittest.TestCase):
    def setUp(self):
        chain = {"serial": True, "displays": [{"name": "A", "profile": "a6-signage", "count": 2}]}
        spare = {"serial": True, "displays": [{**chain["displays"][0], "name": "B"}]}
        spare["displays"][0].update(unlisted=True, values={"brightness": 13})
        hall = {"displays": [{"name": "Hall", "profile": "agneovo-smq"}]}
        self.sim = self.enterContext(Simulator({"connections": [chain, spare, hall]}))
        self.home = self.sim.folder / "home"

    def start(self, *arguments):
        return App(*arguments, home=self.home)

    def test_add_edit_remove_and_undo_from_empty(self):
        path = self.home / "data" / "mullion" / "site.json"
        address = self.sim.address_of("Hall")
        with self.start() as app:
            app.find("label", "No Displays Yet")
            app.screenshot("empty")
            app.press("Add a Display…")
            dialog = app.dialog("Add Display")
            dialog.fill("Name", ODD_NAME)
            dialog.fill("Network address or serial port", "127.0.0.1:99999")
            dialog.press("Add")
            dialog.find_text("65535")
            app.screenshot("add")
            self.assertFalse(path.exists())
            dialog.fill("Network address or serial port", address)
            app.key("Return")
            app.wait_closed()
            wait_until(lambda: ODD_NAME in read_displays(path))
            self.assertEqual(read_displays(path)[ODD_NAME]["address"], address)
            app.wait_status("Backlight", "Confirmed")
            wait_until(lambda: read_displays(path)[ODD_NAME]["profile"] == "agneovo-smq")

            app.key("F2")
            dialog = app.dialog("Edit Display")
            dialog.unfold("Groups, Waking and Notes")
            dialog.fill("Groups, separated by commas", "Food, Floor 1")
            dialog.fill("MAC address, for Wake-on-LAN", "00-11-22-aa-bb-cc")
            dialog.fill("Wake-on-LAN address (optional)", self.sim.wake_address)
            dialog.press("Save")
            saved = wait_until(lambda: (d := read_displays(path)[ODD_NAME]).get("mac") and d)
            self.assertEqual(saved["mac"], "00:11:22:AA:BB:CC")
            self.assertEqual(saved["groups"], ["Food", "Floor 1"])
            app.row("Food")

            app.wait_closed()
            app.key("ctrl+l", "Delete")
            app.find("label", f"“{ODD_NAME}” removed")
            wait_until(lambda: not read_displays(path))
            app.press("Undo")
            wait_until(lambda: read_displays(path))
            self.assertEqual(read_displays(path)[ODD_NAME]["mac"], saved["mac"])
            app.row(ODD_NAME)

            app.key("ctrl+l", "Delete")
            app.press("Try the Demo")
            app.row("Lobby")
        self.assertEqual(read_displays(path), {})
        remembered = (self.home / "config" / "glib-2.0" / "settings" / "keyfile").read_text()
        self.assertNotIn("mullion-demo", remembered)
        self.assertRegex(remembered, r"window-size=\(12\d\d, 7\d\d\)")

    def test_chain_moves_in_one_edit_and_the_site_is_remembered(self):
        spare = self.sim.address_of("B 1")
        copy = self.sim.folder / "copy.json"
        with self.start(self.sim.site) as app:
            self.assertTrue(app.row("A 1").has("selected"))
            app.pick("Selection Menu", "Edit Connection…")
            dialog = app.dialog("Edit Connection")
            dialog.fill("Network address or serial port", spare)
            dialog.find("list item", "Switch all displays at once").find("check box").activate()
            app.screenshot("edit-connection")
            dialog.press("Save")
            wait_until(lambda: '"broadcast"' in self.sim.site.read_text())
            app.wait(lambda: app.find("slider", "Brightness").value == 13, "the new chain is read")
            wait_until(lambda: read_displays(self.sim.site)["A 2"]["address"] == spare)

            app.select("A 2", "Hall")
            app.pick("Selection Menu", "Groups…")
            app.dialog("Groups").fill("New group", "Both")
            app.dialog("Groups").press("Save")
            wait_until(lambda: read_displays(self.sim.site)["Hall"].get("groups") == ["Both"])
            self.assertNotIn("groups", read_displays(self.sim.site)["A 1"])

            app.wait_closed()
            app.key("ctrl+shift+s")
            app.choose_file("Save Site As", copy, saving=True)
            app.find("label", "copy.json")
            app.select("Hall")
        self.assertEqual(read_displays(copy), read_displays(self.sim.site))
        with self.start() as app:
            app.find("label", "copy.json")
            self.assertTrue(app.row("Hall").has("selected"))
            app.pick("Main Menu", "Open Recent", f"site.json in {self.sim.folder.name}")
            app.find("label", "site.json")

    def test_damaged_files_are_named_and_left_alone(self):
        damaged = self.sim.folder / "damaged.json"
        damaged.write_text('{"format": 1,\n "connections": [}')
        profiles = self.home / "data" / "mullion" / "profiles"
        profiles.mkdir(parents=True)
        (profiles / "mine.json").write_text('{"format": 1}')
        with self.start(damaged) as app:
            app.dialog("Some of Your Profiles Were Refused").find_text("mine.json")
            app.dialog("Some of Your Profiles Were Refused").press("Close")
            app.dialog("Cannot Open the Site").find_text("damaged.json")
            app.dialog("Cannot Open the Site").press("Close")
            app.wait_closed()

            app.key("ctrl+o")
            app.choose_file("Open Site", self.sim.site)
            app.select("Hall")
            self.sim.site.write_text("spoilt by another program")
            app.key("ctrl+l", "Delete")
            app.find("push button", "Save As…")
            app.screenshot("conflict")
            app.key("ctrl+q")
            app.dialog("Discard the Changes?").press("Discard")
            self.assertEqual(app.process.wait(90), 0)
        self.assertEqual(self.sim.site.read_text(), "spoilt by another program")
        self.assertEqual(damaged.read_text(), '{"format": 1,\n "connections": [}')

    def test_failed_save_stays_in_sight_until_it_works(self):
        folder = self.sim.folder / "stick"
        with self.start(self.sim.site) as app:
            folder.mkdir()
            app.key("ctrl+shift+n")
            app.choose_file("New Site", folder / "new.json", saving=True)
            app.find("label", "No Displays Yet")
            folder.rename(folder.with_name("away"))
            folder.write_text("in the way")
            app.key("ctrl+n")
            app.dialog("Add Display").fill("Network address or serial port", self.sim.address)
            app.dialog("Add Display").press("Add")
            app.find("push button", "Save As…")
            app.find_text(str(folder))
            app.wait_closed()
            app.press("Save As…")
            app.choose_file("Save Site As", self.sim.folder / "rescued.json", saving=True)
            app.wait_gone("push button", "Save As…")
            self.assertEqual(list(read_displays(self.sim.folder / "rescued.json")), ["Display"])

    def test_demo_leaves_nothing_behind(self):
        scratch = self.sim.folder / "tmp"
        scratch.mkdir()
        with App("--demo", home=self.home, env={"TMPDIR": str(scratch)}) as app:
            app.wait_status("Brightness", "Confirmed")
            app.screenshot("demo")
            self.assertEqual(len(list(scratch.glob("mullion-demo-*/site.json"))), 1)
            app.key("ctrl+l", "Delete")
            app.find("label", "“Boardroom” removed")
        self.assertEqual(list(scratch.iterdir()), [])
        self.assertEqual([p.name for p in self.home.rglob("*") if p.is_file()], ["settings.ini"])


class CommandLine(unittest.TestCase):
    def run_headless(self, *arguments):
        env = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
        env.update(GDK_BACKEND="x11", DBUS_SESSION_BUS_ADDRESS="disabled:")
        command = [os.environ["MULLION"], *arguments]
        return subprocess.run(command, env=env, capture_output=True, text=True, timeout=90)

    def test_version(self):
        self.assertRegex(self.run_headless("--version").stdout, r"^mullion \d+\.\d+\.\d+\n$")

    def test_no_display_server(self):
        result = self.run_headless("/sites/head office.json")
        self.assertEqual(result.returncode, 1)
        self.assertIn("mullionctl --site '/sites/head office.json' --all get", result.stderr)

    def test_two_sites_are_refused(self):
        result = self.run_headless("a.json", "b.json")
        self.assertEqual(result.returncode, 2)
        self.assertIn("one site file", result.stderr)
