"""What surrounds the pages: the list's headings, the save bar, the job bar, and what is kept."""

import json
import re
import unittest
from pathlib import Path

from driver import BUTTONS, App, WindowTest
from fleet import PATIENT_MS, display, site
from simulator import Simulator, wait_until

SOURCES = Path(__file__).parents[2]


def read(path):
    return json.loads(path.read_text())


class Headings(WindowTest):
    description = {
        "connections": [
            {"displays": [display("Hall", "agneovo-smq")]},
            {"serial": True, "displays": [display("Shop", "agneovo-smq")]},
            {"displays": [{"name": "Pair", "profile": "agneovo-smq", "count": 2}]},
            {"displays": [display("Porch", "agneovo-smq")]},
        ]
    }

    def expect(self, *names):
        rows = self.app.find("list", "Displays")
        self.app.wait(
            lambda: tuple(row.name for row in rows.matching("list item")) == names,
            f"the list is {names}",
        )

    def test_lone_network_displays_share_one(self):
        app, sim = self.app, self.sim
        _, port, shared, porch = sim.addresses
        lone = ("Network displays", "Hall", "Porch")
        self.expect("Overview", "Backups", *lone, port, "Shop", shared, "Pair 1", "Pair 2")
        app.row("Network displays").click()
        app.find("label", "Group of 2 displays")
        app.find("slider", "Volume").set_value(7)
        app.find("label", "Done on 2 displays")
        self.assertEqual({request["display"] for request in sim.log(kind="set")}, {"Hall", "Porch"})

        app.key("ctrl+f")
        app.type(porch)
        self.expect("Network displays", "Porch")
        app.key("Return")
        app.pick("Selection Menu", "Edit Connection…")
        form = app.dialog("Edit Connection")
        self.assertEqual(form.find("text", "Network address or serial port").text, porch)
        form.press("Cancel")
        app.wait_closed()

        app.select("Pair 2")
        app.key("ctrl+l", "Delete")
        self.expect("Overview", "Backups", *lone[:2], "Pair 1", "Porch", port, "Shop")


class Window(unittest.TestCase):
    def start(self, sim):
        self.sim = self.enterContext(sim)
        self.app = self.enterContext(App(sim.site, home=sim.folder / "home"))
        return self.app, sim

    def look(self, name):
        self.app.screenshot(f"window-{name}")
        self.assertEqual(self.app.unnamed_controls(), [], name)

    def rename_site(self, name):
        self.app.pick("Main Menu", "Rename Site…")
        self.app.dialog("Rename Site").fill("Name", name)
        self.look("rename")
        self.app.dialog("Rename Site").press("Rename")
        self.app.wait_closed()
        self.app.find("label", name)

    def test_a_new_connection_asks_for_its_displays(self):
        spare = {**display("Spare", "agneovo-smq", brightness=13), "unlisted": True}
        chains = [{"displays": [display("Hall")]}, {"serial": True, "displays": [spare]}]
        app, sim = self.start(Simulator({"connections": chains}))
        port = sim.address_of("Spare")
        listed = read(sim.site)
        del listed["connections"][1:]
        sim.site.write_text(json.dumps(listed))
        app.wait_gone("list item", port)

        app.pick("Add", "Add Connection…")
        app.dialog("Add Connection").fill("Network address or serial port", port)
        self.look("add-connection")
        app.dialog("Add Connection").press("Add")
        app.wait_closed()
        app.find("label", "Connection with 0 displays")
        self.look("empty-connection")
        app.press("Add a Display…")
        app.dialog("Add Display")
        self.look("add-display")
        app.dialog("Add Display").press("Add")
        app.wait(lambda: app.find("slider", "Brightness").value == 13, "the display is read")
        wait_until(lambda: read(sim.site)["connections"][-1]["address"] == port)

    def test_try_again_saves_and_reload_drops_the_changes(self):
        sim = self.enterContext(site(display("Hall")))
        folder, away = sim.folder / "stick", sim.folder / "away"
        folder.mkdir()
        path = sim.site.rename(folder / "site.json")
        app = self.app = self.enterContext(App(path, home=sim.folder / "home"))
        app.row("Hall")
        folder.rename(away)
        folder.write_text("in the way")
        self.rename_site("Annex")
        app.find(BUTTONS, "Try Again")
        self.look("try-again")
        folder.unlink()
        away.rename(folder)
        app.press("Try Again")
        app.wait_gone(BUTTONS, "Save As…")
        self.assertEqual(read(path)["name"], "Annex")

        theirs = json.dumps({**read(path), "name": "Theirs"})
        path.write_text("half written")
        app.find(BUTTONS, "Reload")
        self.rename_site("Ours")
        path.write_text(theirs)
        self.look("reload")
        app.press("Reload")
        app.find("label", "Theirs")
        app.wait_gone(BUTTONS, "Reload")
        self.assertEqual(path.read_text(), theirs)

    def test_a_cancelled_job_sends_no_more(self):
        tiles = [display(name, power="off") for name in "AB"]
        wall = {"name": "W", "columns": 2, "rows": 1, "tiles": ["A", "B"]}
        app, sim = self.start(site(*tiles, walls=[wall]))
        app.row("W").click()
        app.open_tab("Operate")
        app.find("spin button", "Seconds apart").set_value(60)
        app.press("Switch On in Turn")
        app.find("label", "1 of 2 displays")
        app.press("Cancel")
        app.find("label", "Stopped; done on 1 of 2 displays")
        self.look("cancelled")
        self.assertEqual([sim.get(name, "power") for name in "AB"], ["on", "off"])
        app.press("Retry Failed")
        sim.wait_for("B", "power", "on")

    def test_a_retry_warns_before_it_switches_off(self):
        app, sim = self.start(site(display("A", power_save_mode="mode3"), display("B")))
        app.select("B")
        app.wait_status("Power", "Confirmed")
        sim.set("B", power_save_mode="mode1")
        sim.run("unplug", "B")
        app.key("ctrl+l", "ctrl+a")
        app.find("label", "2 Displays")
        app.key("F5")
        app.find("label", "1 display does not answer")
        app.press("Power: Off")
        app.find("label", "Failed on 1 of 2 displays")
        sim.run("replug", "B")
        app.key("F5")
        app.wait_gone("label", "1 display does not answer")
        app.press("Details")
        app.wait(lambda: len(app.children) == 2, "the results open")
        app.children[-1].press("Retry Failed")
        dialog = app.dialog("Switch Off?")
        self.assertEqual(sim.get("B", "power"), "on")
        dialog.press("Switch Off")
        sim.wait_for("B", "power", "off")

    def test_switching_off_can_set_the_standby_mode_first(self):
        app, sim = self.start(site(display("Hall", power_save_mode="mode1")))
        app.wait_status("Power", "Confirmed")
        for takes_it in (False, True):
            sim.run("heal", "all")
            if not takes_it:
                sim.fault("Hall", "ignored", on="set")
            app.press("Power: Off")
            app.dialog("Switch Off?").find("label", re.compile("set “Power.*” to “Mode 3”"))
            self.look("power-off")
            app.dialog("Switch Off?").press("Set the Mode, Then Switch Off")
            app.wait_closed()
            if not takes_it:
                app.find("label", "Failed on 1 of 1 display")
                self.assertNotIn("power", [each["command"] for each in sim.log(kind="set")])
        sim.wait_for("Hall", "power", "off")
        self.assertEqual(sim.get("Hall", "power-save-mode"), "mode3")

    def test_select_all_takes_every_display_that_the_search_leaves(self):
        chain = {"copies": 30, "displays": [{"profile": "agneovo-smq", "count": 10}]}
        app, sim = self.start(Simulator({"connections": [{**chain, "timeout-ms": PATIENT_MS}]}))
        app.key("ctrl+l", "ctrl+a")
        app.find("label", "300 Displays")
        app.key("ctrl+f")
        app.type("display 29")
        app.key("Return", "ctrl+a")
        app.find("label", "11 Displays")

    def test_size_and_selection_are_remembered(self):
        sim = self.enterContext(site(display("A"), display("B"), display("C")))
        with App(sim.site, home=sim.folder / "home") as app:
            app.row("Network displays").click()
            app.find("label", "Group of 3 displays")
            app.input("windowsize", app.id, 1000, 600)
            size = app.wait(lambda: (box := app.window.box)[2] <= 1000 and box[2:], "it shrinks")
        with App(home=sim.folder / "home", fill_screen=False) as app:
            app.wait(lambda: app.window.box[2:] == size, f"the window is {size}")
            app.find("label", "Group of 3 displays")

    def test_the_shortcuts_window_lists_every_shortcut(self):
        listed = (SOURCES / "ui/help/shortcuts-dialog.ui").read_text().replace("&lt;", "<")
        listed = " ".join(re.findall(r'"accelerator">(.*)</', listed)).replace("&gt;", ">").split()
        code = "".join(path.read_text() for path in (SOURCES / "src/gui").rglob("*.c"))
        keys = re.findall(r'mln_window_add_shortcut\(window, "(.*?)"', code)
        layout = (SOURCES / "ui/window.ui").read_text().replace("&lt;", "<").replace("&gt;", ">")
        keys += re.findall(r'"trigger">(.*?)(?:\||</)', layout)
        self.assertGreater(len(keys), 10)
        self.assertEqual(set(keys) - set(listed), set())
